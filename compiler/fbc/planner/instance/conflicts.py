"""What stands in the way of the required traffic, and the proofs that need no search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fbc.planner.instance.instance import Instance
from fbc.planner.topology.c1 import c1_rows
from fbc.planner.topology.cliques import is_clique
from fbc.planner.topology.orders import hard_core
from fbc.planner.topology.rings import overloaded_rings

Cause = Literal[
    "clique",  # cells that all hear each other need more pairs than there are
    "c1-row",  # `--require-c1`: a row that is no clique is too heavy
    "ring",  # an odd ring needs more than it can get
    "station",  # one radio needs more grants than there are slots
    "radios",  # a cell needs more channels than it has radios
    "deadline",  # a flow's deadline is out of reach, even alone
    "pins",  # pins tie too much of a clique to one channel
    "clock",  # without a common clock, a clique needs more channels than there are
    "layout",  # an exact search found that the loads cannot be laid out
    "channels",  # ... that the stations cannot be packed into the channels
    "slots",  # ... that no choice of slots serves the radios and deadlines
    "undecided",
]


@dataclass(frozen=True, slots=True)
class Conflict:
    cause: Cause
    cells: Sequence[int]
    load: int = 0
    capacity: int = 0
    flows: Sequence[int] = ()
    """The flows at fault, where that is not all that the cells require."""
    station: int | None = None
    lane: int | None = None

    @property
    def proven(self) -> bool:
        return self.cause not in ("undecided", "c1-row")


def evident_obstacles(problem: Instance) -> list[Conflict]:
    found = _overloaded_cliques(problem) or [*_pinned_cliques(problem), *_unclocked(problem)]
    found += [obstacle for cell in problem.cells for obstacle in _within_cell(problem, cell)]
    if problem.plant.options.require_c1:
        found += c1_obstacles(problem, problem.traffic.required_loads, found)
    return found or _rings(problem)


def c1_obstacles(
    problem: Instance, loads: Sequence[int], known: Sequence[Conflict] = ()
) -> list[Conflict]:
    """The rows that fail C1 in the order listed, other than those within a known clique."""
    capacity = problem.plant.superframe.capacity
    cliques = [set(obstacle.cells) for obstacle in known if obstacle.cause == "clique"]
    return [
        Conflict("c1-row", cells, sum(loads[cell] for cell in cells), capacity)
        for cells in _overloaded(c1_rows(problem.graph), loads, capacity)
        if not (is_clique(problem.graph, cells) and any(c.issuperset(cells) for c in cliques))
    ]


def _overloaded(
    groups: Sequence[Sequence[int]], loads: Sequence[int], capacity: int
) -> list[tuple[int, ...]]:
    """Without their idle cells, and without those that another of them contains."""
    heavy = {
        tuple(cell for cell in group if loads[cell])
        for group in groups
        if sum(loads[cell] for cell in group) > capacity
    }
    kept: dict[int, list[set[int]]] = {}
    found = []
    for group in sorted(heavy, key=lambda group: (-len(group), group)):
        if not any(larger.issuperset(group) for larger in kept.get(group[0], ())):
            found.append(group)
            members = set(group)
            for cell in group:
                kept.setdefault(cell, []).append(members)
    return sorted(found)


def _cliques_over(
    problem: Instance, cause: Cause, loads: Sequence[int], capacity: int, lane: int | None = None
) -> list[Conflict]:
    return [
        Conflict(cause, cells, sum(loads[cell] for cell in cells), capacity, lane=lane)
        for cells in _overloaded(problem.topology.cliques, loads, capacity)
    ]


def _overloaded_cliques(problem: Instance) -> list[Conflict]:
    capacity = problem.plant.superframe.capacity
    return _cliques_over(problem, "clique", problem.traffic.required_loads, capacity)


def _pinned_cliques(problem: Instance) -> Iterator[Conflict]:
    room = problem.in_units(problem.plant.superframe.usable_slots)
    for lane in sorted({lane for loads in problem.pinned_loads for lane in loads}):
        tied = [loads.get(lane, 0) for loads in problem.pinned_loads]
        yield from _cliques_over(problem, "pins", [problem.in_units(n) for n in tied], room, lane)


def _unclocked(problem: Instance) -> list[Conflict]:
    if problem.plant.synchronised:
        return []
    return _cliques_over(problem, "clock", problem.required_units, problem.units)


def _within_cell(problem: Instance, cell: int) -> Iterator[Conflict]:
    traffic, frame = problem.traffic, problem.plant.superframe
    slots = frame.usable_slots
    claims = traffic.claims(cell, traffic.required_in[cell])
    by_station: dict[int, int] = {}
    for claim in claims:
        if claim.hopeless:
            yield Conflict("deadline", [cell], flows=claim.flows)
        if (station := claim.queue.station) is not None:
            by_station[station] = by_station.get(station, 0) + claim.count
    room = slots - problem.plant.rules.upkeep
    for station, load in by_station.items():
        if load > room and (len(frame.channels) > 1 or load <= slots):
            flows = [f for claim in claims if claim.queue.station == station for f in claim.flows]
            yield Conflict("station", [cell], load, room, flows, station)
    load, radios = traffic.required_loads[cell], traffic.radios(cell)
    needed = max(
        -(-load // max(1, slots)), len(problem.pinned_loads[cell]), traffic.least_upkeep(cell)
    )
    if needed > radios and load <= frame.capacity:
        yield Conflict("radios", [cell], needed, radios)


def _rings(problem: Instance) -> list[Conflict]:
    loads, units = problem.required_units, problem.units
    if problem.topology.layout not in ("ring", "general") or not hard_core(
        problem.graph, loads, units
    ):
        return []
    return [
        Conflict("ring", ring, sum(loads[cell] for cell in ring), len(ring) // 2 * units)
        for ring in overloaded_rings(problem.graph, loads, units)
    ]
