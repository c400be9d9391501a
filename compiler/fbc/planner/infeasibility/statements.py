"""Puts each kind of conflict into words."""

from collections.abc import Callable
from dataclasses import replace

from fbc.model.codes import planning as codes
from fbc.model.plant import Rules
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.infeasibility.channel_statements import (
    UNPACKED,
    channels_too_few,
    channels_unpacked,
    pins_overloaded,
    radios_overloaded,
)
from fbc.planner.infeasibility.statement import SEARCHED, Statement, deadline_key, required_flows
from fbc.planner.infeasibility.timing_statements import loop_too_long, window_overloaded
from fbc.planner.instance.conflicts import Cause, Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.result.groups import group_of

_MOST_EFFORT = 1_000_000


def statement(instance: Instance, conflict: Conflict, rules: Rules) -> Statement:
    """The words for this conflict."""
    said = _BY_CAUSE[conflict.cause](instance, conflict)
    may_hop = not (rules.upkeep or rules.stations_per_radio or rules.clock_hops)
    if said.hint == UNPACKED and said.data["stations"] and may_hop:
        return replace(said, hint=f"let a station hop, {UNPACKED}")
    return said


def _capacity(instance: Instance) -> str:
    frame = instance.frame
    slots = counted(frame.usable_slots, "usable slot" if frame.reserved else "slot")
    return f"{frame.capacity:,} ({counted(len(frame.channels), 'channel')} x {slots})"


def _clique(instance: Instance, conflict: Conflict) -> Statement:
    moving = any(instance.cells[cell].route for cell in conflict.cells)
    alone = group_of(instance, conflict.cells).is_one
    needs = f"{group_of(instance, conflict.cells)} {'needs' if alone else 'interfere and need'}"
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


def _layout(instance: Instance, conflict: Conflict) -> Statement:
    return Statement(
        codes.NO_SCHEDULE,
        f"{group_of(instance, conflict.cells)} cannot all be served "
        f"from a capacity of {_capacity(instance)}",
        SEARCHED,
        "no one group is too full: the way in which the groups overlap is",
    )


def _slots(instance: Instance, conflict: Conflict) -> Statement:
    flows = [instance.flows[flow] for flow in required_flows(instance, conflict)]
    flows.sort(key=lambda flow: flow.deadline or 0)
    urgent = [flow.source for flow in flows if flow.deadline is not None]
    if not urgent:
        fixed = instance.channels_matter
        return channels_unpacked(instance, conflict) if fixed else _layout(instance, conflict)
    names = [flow.name for flow in urgent]
    return Statement(
        codes.DEADLINE_UNMET,
        f"no choice of slots serves {group_of(instance, conflict.cells)} "
        f"within the deadline{'s' * (len(names) > 1)} of {listed(names, 4)}",
        SEARCHED,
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
        f"no schedule was found; the tightest spot is {group_of(instance, conflict.cells)}, with "
        f"{counted(conflict.load, 'grant')} against a capacity of {_capacity(instance)}",
        "Not proved impossible: the search ran out of steps.",
        f"`--effort {effort:.12g}` searches ten times as long, for a schedule and for a proof",
    )


_BY_CAUSE: dict[Cause, Callable[[Instance, Conflict], Statement]] = {
    "clique": _clique,
    "c1-row": _c1_row,
    "ring": _ring,
    "station": _station,
    "radios": radios_overloaded,
    "deadline": _deadline,
    "loop": loop_too_long,
    "window": window_overloaded,
    "pins": pins_overloaded,
    "clock": channels_too_few,
    "layout": _layout,
    "channels": channels_unpacked,
    "slots": _slots,
    "undecided": _undecided,
}
