"""`admission: exhaustive`, the paper's Exhst: every set of flows, against every schedule.

It never consults C1, so it can serve as an oracle for the methods that do.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from fbc.planner.admission.paper.too_slow import TooSlowError
from fbc.planner.instance.instance import Instance
from fbc.planner.topology.graph import Graph

_MOST_OPTIONAL_FLOWS = 16
_MOST_CELLS = 200
_STEPS = 6_000_000

Pairs = tuple[int, ...]


def exhaustive(instance: Instance) -> list[int] | None:
    """The optional flows to admit, or None if not even the required ones fit."""
    optional = [index for index, flow in enumerate(instance.flows) if flow.reward]
    if len(optional) > _MOST_OPTIONAL_FLOWS or len(instance.cells) > _MOST_CELLS:
        raise TooSlowError(instance)
    search = _Enumerator(instance)
    subsets = [list(s) for size in range(len(optional) + 1) for s in combinations(optional, size)]
    for flows in sorted(subsets, key=instance.reward, reverse=True):
        loads = _loads(instance, flows)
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


def _loads(instance: Instance, optional: Sequence[int]) -> tuple[int, ...] | None:
    loads = list(instance.required_loads)
    for cell in {instance.flows[flow].cell for flow in optional}:
        here = [flow for flow in optional if instance.flows[flow].cell == cell]
        flows = [*instance.required_in[cell], *here]
        if any(demand.service.hopeless for demand in instance.demands(cell, flows)):
            return None
        loads[cell] = instance.load(cell, flows)
    return tuple(loads)


class _Enumerator:
    """Tries every schedule for given loads, until its steps run out."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.graph, self.capacity = instance, instance.graph, instance.frame.capacity
        self.steps = int(_STEPS * instance.options.effort)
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
            raise TooSlowError(self.instance)
        for pairs in combinations(range(self.capacity), load):
            self.steps -= len(loads) + load
            if self.steps < 0:
                raise TooSlowError(self.instance)
            if partial_validate_schedule([*schedule, pairs], self.graph, loads):
                yield from self._completions([*schedule, pairs], loads)
