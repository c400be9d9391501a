"""Finds changes that make the required traffic fit, and tries each before it is offered."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from fbc.model.plant import MOST_CHANNELS, Plant
from fbc.planner.instance.conflicts import Conflict, evident_obstacles
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.parts import with_required
from fbc.planner.result.reasons import least_delay
from fbc.planner.search.driver import Search

_SHEDDING_ROUNDS = 10
_CHANNEL_TRIES = 4


@dataclass
class Shedding:
    """Flows to make optional, and a lower `load` for some cells."""

    flows: set[int] = field(default_factory=set)
    loads: dict[int, int] = field(default_factory=dict)

    def applied_to(self, plant: Plant) -> Plant:
        required = {n for n, flow in enumerate(plant.flows) if flow.required} - self.flows
        cells = (
            replace(cell, load=self.loads.get(n, cell.load)) for n, cell in enumerate(plant.cells)
        )
        return replace(with_required(plant, required), cells=tuple(cells))


def _obstacles_to(problem: Instance) -> list[Conflict]:
    """Empty if a quick look shows that the required traffic fits."""
    found = evident_obstacles(problem)
    if found or (problem.only_counts_matter and problem.topology.chordal):
        return found
    stuck = Search(problem, ()).glance()
    return [Conflict("undecided", [cell, *problem.graph[cell]]) for cell in stuck]


def hidden_obstacle(problem: Instance) -> Conflict | None:
    """What a search finds in the way of a part that has no evident obstacle."""
    return Search(problem, ()).run().obstacle if _obstacles_to(problem) else None


def channels_to_add(problems: Sequence[Instance], obstacles: Sequence[Conflict]) -> int | None:
    """So many more channels make all of these parts fit."""
    if any(obstacle.cause in ("station", "pins") for obstacle in obstacles):
        return None
    frame = problems[0].plant.superframe
    heaviest = max((o.load for o in obstacles if o.cause in ("clique", "c1-row")), default=0)
    least = max(1, -(-heaviest // max(1, frame.usable_slots)) - len(frame.channels))
    for more in range(least, least + _CHANNEL_TRIES):
        if len(frame.channels) + more > MOST_CHANNELS:
            break
        wider = frame.widened(more)
        trials = (Instance(replace(p.plant, superframe=wider), p.topology) for p in problems)
        if not any(map(_obstacles_to, trials)):
            return more
    return None


def shedding_for(problem: Instance, obstacles: Sequence[Conflict]) -> Shedding | None:
    shedding, plant = Shedding(), problem.plant
    for attempt in range(_SHEDDING_ROUNDS):
        blame = Counter(cell for obstacle in obstacles for cell in obstacle.cells)
        shed: Counter[int] = Counter()
        for obstacle in obstacles:
            excess = _excess(problem, obstacle, attempt) - sum(shed[c] for c in obstacle.cells)
            _shed(problem, obstacle, excess, blame, shedding, shed)
        if not shed:
            return None
        problem = Instance(shedding.applied_to(plant), problem.topology)
        if not (obstacles := _obstacles_to(problem)):
            return shedding
    return None


def _excess(problem: Instance, obstacle: Conflict, attempt: int) -> int:
    """The grants to take out; where no count is known, a guess that grows with each attempt."""
    counted_in_grants = obstacle.cause in ("clique", "c1-row", "station") or (
        obstacle.cause in ("ring", "pins") and problem.plant.synchronised
    )
    if counted_in_grants:
        return obstacle.load - obstacle.capacity
    load = sum(problem.traffic.required_loads[cell] for cell in obstacle.cells)
    return max(1, load * attempt**2 // 60)


def _shed(
    problem: Instance,
    obstacle: Conflict,
    excess: int,
    blame: Counter[int],
    shedding: Shedding,
    shed: Counter[int],
) -> None:
    """Takes out few flows, from the cells that are in most overloaded groups; then own load."""
    plant, traffic = problem.plant, problem.traffic
    flows = [f for f in _suspect_flows(problem, obstacle) if f not in shedding.flows]
    for level in sorted({blame[plant.flows[flow].cell] for flow in flows}, reverse=True):
        sized = sorted(
            (traffic.claim((flow,)).count, flow)
            for flow in flows
            if blame[plant.flows[flow].cell] == level
        )
        while excess > 0 and sized:
            count, flow = sized.pop(min(len(sized) - 1, bisect_left(sized, (excess, 0))))
            shedding.flows.add(flow)
            shed[plant.flows[flow].cell] += count
            excess -= count
    own = {cell: shedding.loads.get(cell, plant.cells[cell].load) for cell in obstacle.cells}
    for cell in sorted(own, key=lambda cell: (-blame[cell], -own[cell])):
        if not obstacle.flows and (less := min(excess, own[cell])) > 0:
            shedding.loads[cell] = own[cell] - less
            shed[cell] += less
            excess -= less


def _suspect_flows(problem: Instance, obstacle: Conflict) -> Sequence[int]:
    plant = problem.plant
    flows = obstacle.flows or [f for c in obstacle.cells for f in problem.traffic.required_in[c]]
    if obstacle.lane is None:
        return flows
    channel = plant.superframe.channels[obstacle.lane]
    stations = (plant.flows[flow].station for flow in flows)
    return [
        flow
        for flow, station in zip(flows, stations, strict=True)
        if station is not None and plant.stations[station].channel == channel
    ]


def later_deadlines(problem: Instance, obstacles: Sequence[Conflict]) -> dict[int, int]:
    """New deadlines for some flows, where nothing but deadlines out of reach is in the way."""
    if any(obstacle.cause != "deadline" for obstacle in obstacles):
        return {}
    flows, slots = problem.plant.flows, problem.plant.superframe.slots
    soonest = {
        flow: least_delay(problem.traffic, problem.traffic.claim(tuple(obstacle.flows)))
        for obstacle in obstacles
        for flow in obstacle.flows
    }
    for slack in (0, *(1 << power for power in range(slots.bit_length() + 1))):
        later = {
            flow: delay + slack
            for flow, delay in soonest.items()
            if (deadline := flows[flow].deadline) is not None and deadline < delay + slack
        }
        relaxed = (replace(f, deadline=later.get(n, f.deadline)) for n, f in enumerate(flows))
        if not _obstacles_to(
            Instance(replace(problem.plant, flows=tuple(relaxed)), problem.topology)
        ):
            return later
    return {}
