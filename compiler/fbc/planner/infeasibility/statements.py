"""Puts each kind of conflict into words."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from fbc.model.codes import planning as codes
from fbc.model.plant import Rules
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.infeasibility.statement import Statement, deadline_key
from fbc.planner.infeasibility.timing_statements import loop_too_long, window_overloaded
from fbc.planner.instance.conflicts import Cause, Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.result.groups import group_of, where

_MOST_EFFORT = 1_000_000
_UNPACKED = "remove a station's `channel`, or give a cell more radios"
_SEARCHED = "Proved impossible: an exact search has ruled out every way to serve these cells."


def statement(instance: Instance, conflict: Conflict, rules: Rules) -> Statement:
    """The words for this conflict."""
    said = _BY_CAUSE[conflict.cause](instance, conflict)
    may_hop = not (rules.upkeep or rules.stations_per_radio or rules.clock_hops)
    if said.hint == _UNPACKED and said.data["stations"] and may_hop:
        return replace(said, hint=f"let a station hop, {_UNPACKED}")
    return said


def _names(instance: Instance, cells: Sequence[int]) -> str:
    return str(group_of(instance, cells))


def _capacity(instance: Instance) -> str:
    frame = instance.frame
    slots = counted(frame.usable_slots, "usable slot" if frame.reserved else "slot")
    return f"{frame.capacity:,} ({counted(len(frame.channels), 'channel')} x {slots})"


def _required(instance: Instance, conflict: Conflict) -> list[int]:
    return [flow for cell in conflict.cells for flow in instance.required_in[cell]]


def _clique(instance: Instance, conflict: Conflict) -> Statement:
    moving = any(instance.cells[cell].route for cell in conflict.cells)
    alone = group_of(instance, conflict.cells).is_one
    needs = f"{_names(instance, conflict.cells)} {'needs' if alone else 'interfere and need'}"
    message = f"{needs} {counted(conflict.load, 'grant')}, but capacity is {_capacity(instance)}"
    why = "a cell cannot use a pair twice" if alone else "no two of these cells can share a pair"
    if moving:
        why = "a vehicle keeps its pairs all along its route, and nobody there can share them"
    grounds = f"Proved impossible: {why}."
    raised = {
        demand: demand.count - sum(instance.flows[flow].least for flow in demand.flows)
        for cell in conflict.cells
        for demand in instance.demands(cell, instance.required_in[cell])
        if demand.service.has_deadline
    }
    hint = "`fbc size SPEC` shows which superframes and channel counts carry this plant"
    hint = "vehicles on routes that lie apart can share pairs; " * moving + hint
    if conflict.load - sum(raised.values()) > conflict.capacity:
        return Statement(codes.C1_VIOLATION, message, grounds, hint, capacity=conflict.capacity)
    flows = [
        instance.flows[instance.most_urgent(demand)].source
        for demand in sorted(raised, key=lambda demand: -raised[demand])
        if raised[demand]
    ]
    return Statement(
        codes.DEADLINE_UNMET,
        f"to meet their deadlines, {message}",
        grounds,
        hint,
        flows[0].origin.of(deadline_key(flows[0], instance.frame.slots)),
        conflict.capacity,
        {"flows": [flow.name for flow in flows]},
    )


def _c1_row(instance: Instance, conflict: Conflict) -> Statement:
    return Statement(
        codes.C1_VIOLATION,
        f"{instance.cells[conflict.cells[-1]].source.name} and its earlier neighbours need "
        f"{counted(conflict.load, 'grant')}, but capacity is {_capacity(instance)}",
        "Not proved impossible: this fails only the C1 test that --require-c1 asks for.",
        "compile without --require-c1, or list the cells in the order in which they stand",
        instance.cells[conflict.cells[-1]].source.origin.of("name"),
        conflict.capacity,
    )


def _ring(instance: Instance, conflict: Conflict) -> Statement:
    size = len(conflict.cells)
    unit, shared = ("grant", "pair") if instance.synchronised else ("channel", "channel")
    return Statement(
        codes.RING_OVERLOADED,
        f"the ring of {group_of(instance, conflict.cells)} needs {counted(conflict.load, unit)}, "
        f"but can get only {conflict.capacity:,}",
        f"Proved impossible: at most {size // 2} of a ring's {size} cells can share a {shared}, "
        f"and there are {counted(instance.colours, shared)}.",
        "check that the ring really closes: without one link it would fit more",
        capacity=conflict.capacity if instance.synchronised else None,
    )


def _station(instance: Instance, conflict: Conflict) -> Statement:
    assert conflict.station is not None
    station = instance.stations[conflict.station].source
    return Statement(
        codes.STATION_OVERLOADED,
        f"{station.name} needs {counted(conflict.load, 'grant')}, "
        f"but its one radio has only {counted(conflict.capacity, 'slot')}"
        + (
            " beside the access point's upkeep"
            if instance.cells[conflict.cells[0]].own_per_radio
            else ""
        ),
        "Proved impossible: a station sends or receives once per slot, however many channels "
        "there are.",
        "lengthen its flows' periods, or move a flow to another station",
        station.origin.of("name"),
        data={"station": station.name},
    )


def _radios(instance: Instance, conflict: Conflict) -> Statement:
    cell = instance.cells[conflict.cells[0]].source
    serving = f" with {group_of(instance, conflict.cells[1:])}" if conflict.cells[1:] else ""
    enough = conflict.load <= len(instance.frame.channels)
    hint, key = f"write `radios: {conflict.load}`", "radios"
    if 0 < len(cell.macs) < conflict.load:
        hint, key = f"list {conflict.load} radios in its `mac`, and raise any `radios`", "mac"
    return Statement(
        codes.RADIOS_OVERLOADED,
        f"{cell.name} needs {counted(conflict.load, 'channel')}{serving}, "
        f"but has {counted(conflict.capacity, 'radio')}",
        "Proved impossible: its grants, pinned stations or number of stations need that many.",
        hint if enough else "add channels, and radios to use them",
        cell.origin.of(key),
    )


def _deadline(instance: Instance, conflict: Conflict) -> Statement:
    demand = instance.demand(tuple(conflict.flows))
    flow = instance.flows[instance.most_urgent(demand)].source
    least = instance.least_delay(demand)
    sharing = [
        instance.flows[f].source.name for f in demand.flows if instance.flows[f].source is not flow
    ]
    best = slots_text(least, instance.frame)
    allowed = slots_text(flow.deadline, instance.frame) if flow.deadline else "less than a slot"
    key = deadline_key(flow, instance.frame.slots)
    whose = "its watchdog's" if key == "watchdog" else "its"
    return Statement(
        codes.DEADLINE_UNMET,
        f"{flow.name} cannot meet {whose} deadline of {allowed}",
        f"Proved impossible: even with every slot, its delay is {best}."
        + (f" It shares its queue with {listed(sharing)}." if sharing else ""),
        "a delay counts the wait for the next slot to start, and every fragment of a burst"
        + " with its retries" * bool(flow.retries),
        flow.origin.of(key),
        data={"flow": flow.name, "flows": [flow.name], "least_delay": least},
    )


def _pins(instance: Instance, conflict: Conflict) -> Statement:
    assert conflict.channel is not None
    channel = instance.frame.channels[conflict.channel]
    stations = [
        s.source
        for s in instance.stations
        if s.pin == conflict.channel and s.cell in conflict.cells
    ]
    tied = sum(instance.pinned_loads[cell][conflict.channel] for cell in conflict.cells)
    slots = instance.frame.usable_slots
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"pins tie {counted(tied, 'grant')} of {_names(instance, conflict.cells)} "
        f"to channel {channel}"
        + (
            f", which has {counted(slots, 'slot')}" if tied > slots else ", which they cannot share"
        ),
        "Proved impossible: "
        + ("neighbours cannot share a pair." if tied > slots else "they have no common clock."),
        f"change or remove the `channel` of {listed([station.name for station in stations], 4)}",
        stations[-1].origin.of("channel"),
        data={"channel": channel, "stations": [station.name for station in stations]},
    )


def _clock(instance: Instance, conflict: Conflict) -> Statement:
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"{_names(instance, conflict.cells)} interfere and need "
        f"{counted(conflict.load, 'channel')} between them, but the plant has {conflict.capacity}",
        "Proved impossible: without a common clock, neighbours cannot share a channel.",
        "if the base stations do share a clock, write `synchronised: true`",
    )


def _layout(instance: Instance, conflict: Conflict) -> Statement:
    return Statement(
        codes.NO_SCHEDULE,
        f"{_names(instance, conflict.cells)} cannot all be served "
        f"from a capacity of {_capacity(instance)}",
        _SEARCHED,
        "no one group is too full: the way in which the groups overlap is",
    )


def _channels(instance: Instance, conflict: Conflict) -> Statement:
    senders = {instance.flows[flow].station for flow in _required(instance, conflict)}
    stations = [
        station.source
        for index, station in enumerate(instance.stations)
        if station.cell in conflict.cells and (index in senders or station.idle_uplink)
    ]
    names = [station.name for station in stations if station.tuning == "fixed"]
    what = f"the fixed stations {listed(names, 4)}" if names else "the radios"
    places = listed(where(instance, conflict.cells))
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"{what} of {places} cannot be packed into "
        f"{counted(len(instance.frame.channels), 'channel')} of "
        f"{counted(instance.frame.usable_slots, 'slot')}",
        _SEARCHED,
        _UNPACKED,
        data={"stations": names},
    )


def _slots(instance: Instance, conflict: Conflict) -> Statement:
    flows = [instance.flows[flow] for flow in _required(instance, conflict)]
    flows.sort(key=lambda flow: flow.deadline or 0)
    urgent = [flow.source for flow in flows if flow.deadline is not None]
    if not urgent:
        fixed = instance.channels_matter
        return _channels(instance, conflict) if fixed else _layout(instance, conflict)
    names = [flow.name for flow in urgent]
    return Statement(
        codes.DEADLINE_UNMET,
        f"no choice of slots serves {_names(instance, conflict.cells)} "
        f"within the deadline{'s' * (len(names) > 1)} of {listed(names, 4)}",
        _SEARCHED,
        "periods that divide each other pack best, with `release: auto` and some jitter"
        if urgent[0].timed
        else "relax a deadline; those one slot above a divisor of the superframe pack best",
        urgent[0].origin.of(deadline_key(urgent[0], instance.frame.slots)),
        data={"flows": names},
    )


def _undecided(instance: Instance, conflict: Conflict) -> Statement:
    effort = min(10 * float(instance.options.effort), _MOST_EFFORT)
    return Statement(
        codes.UNDECIDED,
        f"no schedule was found; the tightest spot is {_names(instance, conflict.cells)}, with "
        f"{counted(conflict.load, 'grant')} against a capacity of {_capacity(instance)}",
        "Not proved impossible: the search ran out of steps.",
        f"`--effort {effort:.12g}` searches ten times as long, for a schedule and for a proof",
    )


_BY_CAUSE: dict[Cause, Callable[[Instance, Conflict], Statement]] = {
    "clique": _clique,
    "c1-row": _c1_row,
    "ring": _ring,
    "station": _station,
    "radios": _radios,
    "deadline": _deadline,
    "loop": loop_too_long,
    "window": window_overloaded,
    "pins": _pins,
    "clock": _clock,
    "layout": _layout,
    "channels": _channels,
    "slots": _slots,
    "undecided": _undecided,
}
