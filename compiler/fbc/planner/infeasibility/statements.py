"""Puts each kind of obstacle into words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fbc.model.codes import Code
from fbc.model.codes import planning as codes
from fbc.model.plant import Plant
from fbc.model.source import Position
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.instance.conflicts import Cause, Conflict
from fbc.planner.instance.demands import rate_grants
from fbc.planner.instance.instance import Instance
from fbc.planner.result.reasons import least_delay

_MOST_EFFORT = 1_000_000
_SEARCHED = "Proved impossible: an exact search has ruled out every way to serve these cells."


@dataclass(frozen=True)
class Statement:
    code: Code
    message: str
    grounds: str
    """What has been proved, or that nothing has."""
    hint: str
    position: Position | None = None
    """Where to point, if not at the heaviest cell."""
    capacity: int | None = None
    """What the cells' grants add up against, if they do."""
    data: Mapping[str, Any] = field(default_factory=dict)


def statement(problem: Instance, obstacle: Conflict) -> Statement:
    return _BY_CAUSE[obstacle.cause](problem, obstacle)


def _names(plant: Plant, cells: Sequence[int]) -> str:
    return listed([plant.cells[cell].name for cell in cells])


def _capacity(plant: Plant) -> str:
    frame = plant.superframe
    slots = counted(frame.usable_slots, "usable slot" if frame.reserved else "slot")
    return f"{frame.capacity:,} ({counted(len(frame.channels), 'channel')} x {slots})"


def _required(problem: Instance, obstacle: Conflict) -> list[int]:
    return [flow for cell in obstacle.cells for flow in problem.traffic.required_in[cell]]


def _clique(problem: Instance, obstacle: Conflict) -> Statement:
    plant, traffic, alone = problem.plant, problem.traffic, len(obstacle.cells) == 1
    needs = f"{_names(plant, obstacle.cells)} {'needs' if alone else 'interfere and need'}"
    message = f"{needs} {counted(obstacle.load, 'grant')}, but capacity is {_capacity(plant)}"
    grounds = "Proved impossible: " + (
        "a cell cannot use a pair twice." if alone else "no two of these cells can share a pair."
    )
    slots = plant.superframe.slots
    raised = {
        claim: claim.count - sum(rate_grants(plant.flows[flow], slots) for flow in claim.flows)
        for cell in obstacle.cells
        for claim in traffic.claims(cell, traffic.required_in[cell])
        if claim.deadline is not None
    }
    if obstacle.load - sum(raised.values()) > obstacle.capacity:
        hint = "`fbc size SPEC` shows which superframes and channel counts carry this plant"
        return Statement(codes.C1_VIOLATION, message, grounds, hint, capacity=obstacle.capacity)
    flows = [
        next(plant.flows[f] for f in claim.flows if plant.flows[f].deadline == claim.deadline)
        for claim in sorted(raised, key=lambda claim: -raised[claim])
        if raised[claim]
    ]
    return Statement(
        codes.DEADLINE_UNMET,
        f"to meet their deadlines, {message}",
        f"{grounds} The rates alone would fit: deadlines add {sum(raised.values()):,}.",
        f"relax the deadline of {listed([flow.name for flow in flows], 4)}",
        flows[0].origin.of("deadline"),
        obstacle.capacity,
        {"flows": [flow.name for flow in flows]},
    )


def _c1_row(problem: Instance, obstacle: Conflict) -> Statement:
    plant = problem.plant
    return Statement(
        codes.C1_VIOLATION,
        f"{_names(plant, obstacle.cells[-1:])} and its earlier neighbours need "
        f"{counted(obstacle.load, 'grant')}, but capacity is {_capacity(plant)}",
        "Not proved impossible: this fails only the C1 test that --require-c1 asks for.",
        "compile without --require-c1, or list the cells in the order in which they stand",
        plant.cells[obstacle.cells[-1]].origin.of("name"),
        obstacle.capacity,
    )


def _ring(problem: Instance, obstacle: Conflict) -> Statement:
    plant, size = problem.plant, len(obstacle.cells)
    unit, shared = ("grant", "pair") if plant.synchronised else ("channel", "channel")
    return Statement(
        codes.RING_OVERLOADED,
        f"the ring of {_names(plant, obstacle.cells)} needs {counted(obstacle.load, unit)}, "
        f"but can get only {obstacle.capacity:,}",
        f"Proved impossible: at most {size // 2} of a ring's {size} cells can share a {shared}, "
        f"and there are {counted(problem.units, shared)}.",
        "check that the ring really closes: without one link it would fit more",
        capacity=obstacle.capacity if plant.synchronised else None,
    )


def _station(problem: Instance, obstacle: Conflict) -> Statement:
    assert obstacle.station is not None
    station = problem.plant.stations[obstacle.station]
    return Statement(
        codes.STATION_OVERLOADED,
        f"{station.name} needs {counted(obstacle.load, 'grant')}, "
        f"but its one radio has only {counted(obstacle.capacity, 'slot')}"
        + (" beside the access point's upkeep" if problem.plant.rules.upkeep else ""),
        "Proved impossible: a station sends or receives once per slot, however many channels "
        "there are.",
        "lengthen its flows' periods, or move a flow to another station",
        station.origin.of("name"),
        data={"station": station.name},
    )


def _radios(problem: Instance, obstacle: Conflict) -> Statement:
    cell = problem.plant.cells[obstacle.cells[0]]
    enough = obstacle.load <= len(problem.plant.superframe.channels)
    return Statement(
        codes.RADIOS_OVERLOADED,
        f"{cell.name} needs {counted(obstacle.load, 'channel')}, "
        f"but has {counted(obstacle.capacity, 'radio')}",
        "Proved impossible: its grants, pinned stations or number of stations need that many.",
        f"write `radios: {obstacle.load}`" if enough else "add channels, and radios to use them",
        cell.origin.of("radios"),
    )


def _deadline(problem: Instance, obstacle: Conflict) -> Statement:
    plant, claim = problem.plant, problem.traffic.claim(tuple(obstacle.flows))
    flow = next(plant.flows[f] for f in claim.flows if plant.flows[f].deadline == claim.deadline)
    least = least_delay(problem.traffic, claim)
    sharing = [plant.flows[f].name for f in claim.flows if plant.flows[f] is not flow]
    best = slots_text(least, plant.superframe)
    allowed = slots_text(claim.deadline, plant.superframe) if claim.deadline else "less than a slot"
    return Statement(
        codes.DEADLINE_UNMET,
        f"{flow.name} cannot meet its deadline of {allowed}",
        f"Proved impossible: even with every slot, its delay is {best}."
        + (f" It shares its queue with {listed(sharing)}." if sharing else ""),
        "a delay counts the wait for the next slot to start, and every fragment of a burst",
        flow.origin.of("deadline"),
        data={"flow": flow.name, "flows": [flow.name], "least_delay": least},
    )


def _pins(problem: Instance, obstacle: Conflict) -> Statement:
    assert obstacle.lane is not None
    plant = problem.plant
    channel = plant.superframe.channels[obstacle.lane]
    stations = [s for s in plant.stations if s.channel == channel and s.cell in obstacle.cells]
    tied = sum(problem.pinned_loads[cell][obstacle.lane] for cell in obstacle.cells)
    slots = plant.superframe.usable_slots
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"pins tie {counted(tied, 'grant')} of {_names(plant, obstacle.cells)} to channel {channel}"
        + (
            f", which has {counted(slots, 'slot')}" if tied > slots else ", which they cannot share"
        ),
        "Proved impossible: "
        + ("neighbours cannot share a pair." if tied > slots else "they have no common clock."),
        f"change or remove the `channel` of {listed([station.name for station in stations], 4)}",
        stations[-1].origin.of("channel"),
        data={"channel": channel, "stations": [station.name for station in stations]},
    )


def _clock(problem: Instance, obstacle: Conflict) -> Statement:
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"{_names(problem.plant, obstacle.cells)} interfere and need "
        f"{counted(obstacle.load, 'channel')} between them, but the plant has {obstacle.capacity}",
        "Proved impossible: without a common clock, neighbours cannot share a channel.",
        "if the base stations do share a clock, write `synchronised: true`",
    )


def _layout(problem: Instance, obstacle: Conflict) -> Statement:
    return Statement(
        codes.NO_SCHEDULE,
        f"{_names(problem.plant, obstacle.cells)} cannot all be served "
        f"from a capacity of {_capacity(problem.plant)}",
        _SEARCHED,
        "no one group is too full: the way in which the groups overlap is",
    )


def _channels(problem: Instance, obstacle: Conflict) -> Statement:
    plant = problem.plant
    senders = {plant.flows[flow].station for flow in _required(problem, obstacle)}
    stations = [
        station
        for index, station in enumerate(plant.stations)
        if station.cell in obstacle.cells and (index in senders or plant.rules.upkeep)
    ]
    names = [station.name for station in stations if station.tuning == "fixed"]
    what = f"the fixed stations {listed(names, 4)}" if names else "the radios"
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"{what} of {_names(plant, obstacle.cells)} cannot be packed into "
        f"{counted(len(plant.superframe.channels), 'channel')} of "
        f"{counted(plant.superframe.usable_slots, 'slot')}",
        _SEARCHED,
        "unpin a station, let it hop, or raise a cell's `radios`",
        data={"stations": names},
    )


def _slots(problem: Instance, obstacle: Conflict) -> Statement:
    plant = problem.plant
    flows = [plant.flows[flow] for flow in _required(problem, obstacle)]
    urgent = sorted((f for f in flows if f.deadline is not None), key=lambda f: f.deadline or 0)
    if not urgent:
        fixed = problem.lanes_matter
        return _channels(problem, obstacle) if fixed else _layout(problem, obstacle)
    names = [flow.name for flow in urgent]
    return Statement(
        codes.DEADLINE_UNMET,
        f"no choice of slots serves {_names(plant, obstacle.cells)} "
        f"within the deadline{'s' * (len(names) > 1)} of {listed(names, 4)}",
        _SEARCHED,
        "relax a deadline; those one slot above a divisor of the superframe pack best",
        urgent[0].origin.of("deadline"),
        data={"flows": names},
    )


def _undecided(problem: Instance, obstacle: Conflict) -> Statement:
    plant = problem.plant
    effort = min(10 * float(plant.options.effort), _MOST_EFFORT)
    return Statement(
        codes.UNDECIDED,
        f"no schedule was found; the tightest spot is {_names(plant, obstacle.cells)}, with "
        f"{counted(obstacle.load, 'grant')} against a capacity of {_capacity(plant)}",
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
    "pins": _pins,
    "clock": _clock,
    "layout": _layout,
    "channels": _channels,
    "slots": _slots,
    "undecided": _undecided,
}
