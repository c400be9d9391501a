"""`admission: exhaustive`, the paper's Exhst: every set of flows, against every schedule.

It never consults C1, so it can serve as an oracle for the methods that do.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from fbc.planner.admission.paper.too_slow import TooSlowError
from fbc.planner.instance.demands import Traffic
from fbc.planner.topology.graph import Graph, graph_of

_MOST_OPTIONAL_FLOWS = 16
_MOST_CELLS = 200
_STEPS = 6_000_000

Pairs = tuple[int, ...]


def exhaustive(traffic: Traffic) -> list[int] | None:
    """The optional flows to admit, or None if not even the required ones fit."""
    plant = traffic.plant
    optional = [index for index, flow in enumerate(plant.flows) if flow.reward]
    if len(optional) > _MOST_OPTIONAL_FLOWS or len(plant.cells) > _MOST_CELLS:
        raise TooSlowError
    search = _Enumerator(
        graph_of(plant), plant.superframe.capacity, int(_STEPS * plant.options.effort)
    )
    subsets = [list(s) for size in range(len(optional) + 1) for s in combinations(optional, size)]
    for flows in sorted(subsets, key=traffic.reward, reverse=True):
        loads = _loads(traffic, flows)
        if loads is not None and search.schedulable(loads):
            return flows
    return None


def partial_validate_schedule(
    schedule: Sequence[Pairs], graph: Graph, loads: Sequence[int]
) -> bool:
    """The paper's Fig. 4, over the cells that the schedule has so far."""
    forbidden: list[set[int]] = [set() for _ in graph]  # 3-4: where s' is -1
    for cell, told_to_transmit in enumerate(schedule):  # 5
        taken = told_to_transmit[: loads[cell]]  # 6-12
        if not forbidden[cell].isdisjoint(taken):  # 13
            return False  # 14
        for neighbour in graph[cell]:  # 18
            forbidden[neighbour].update(taken)  # 19
        if len(taken) < loads[cell]:  # 23
            return False  # 24
    return True


def _loads(traffic: Traffic, optional: Sequence[int]) -> tuple[int, ...] | None:
    loads = list(traffic.required_loads)
    for cell in {traffic.plant.flows[flow].cell for flow in optional}:
        here = [flow for flow in optional if traffic.plant.flows[flow].cell == cell]
        flows = [*traffic.required_in[cell], *here]
        if any(claim.hopeless for claim in traffic.claims(cell, flows)):
            return None
        loads[cell] = traffic.load(cell, flows)
    return tuple(loads)


class _Enumerator:
    def __init__(self, graph: Graph, capacity: int, steps: int) -> None:
        self.graph, self.capacity, self.steps = graph, capacity, steps
        self.tried: set[tuple[int, ...]] = set()

    def schedulable(self, loads: tuple[int, ...]) -> bool:
        if loads in self.tried or max(loads) > self.capacity:
            return False
        self.tried.add(loads)
        return next(self._completions([], loads), None) is not None

    def _completions(self, schedule: list[Pairs], loads: Sequence[int]) -> Iterator[list[Pairs]]:
        if len(schedule) == len(loads):
            yield schedule
            return
        load = loads[len(schedule)]
        if min(load, self.capacity - load) > 64 or math.comb(self.capacity, load) > self.steps:
            raise TooSlowError
        for pairs in combinations(range(self.capacity), load):
            self.steps -= len(loads) + load
            if self.steps < 0:
                raise TooSlowError
            if partial_validate_schedule([*schedule, pairs], self.graph, loads):
                yield from self._completions([*schedule, pairs], loads)
