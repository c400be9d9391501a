"""Odd rings. Of 2k + 1 cells in a ring at most k can share a pair, so they get k * capacity."""

import heapq
from collections.abc import Iterator, Sequence

from fbc.planner.topology.graph import Graph

# More visits find more rings on a large graph, and take longer where there is none.
_VISITS_PER_CELL = 300
_SPARE_VISITS = 200_000
_ROUNDING = 1e-6


def overloaded_rings(graph: Graph, loads: Sequence[float], capacity: int) -> list[list[int]]:
    """Odd rings, each going round, whose load is more than they can get.

    Let an edge be as long as the capacity that its two cells leave. A ring is overloaded
    exactly when it is shorter than the capacity. The search is budgeted, so it may miss some.
    """
    visits = _SPARE_VISITS + _VISITS_PER_CELL * len(graph)
    rings: list[list[int]] = []
    on_a_ring: set[int] = set()
    for start in range(len(graph)):
        if start in on_a_ring or visits < 0:
            continue
        walk, spent = _short_odd_walk(graph, loads, capacity, start)
        visits -= spent
        ring = _odd_cycle_within(walk)
        overloaded = sum(loads[cell] for cell in ring) > len(ring) // 2 * capacity + _ROUNDING
        if overloaded and not on_a_ring.issuperset(ring):
            rings.append(ring)
            on_a_ring.update(ring)
    return rings


def _short_odd_walk(
    graph: Graph, loads: Sequence[float], capacity: int, start: int
) -> tuple[list[int], int]:
    """Dijkstra over (cell, parity) from `start` back to it, and the edges looked at."""
    came_from: dict[tuple[int, int], tuple[int, int] | None] = {}
    heap: list[tuple[float, int, int, tuple[int, int] | None]] = [(0, 0, start, None)]
    spent = 0
    while heap:
        length, hops, cell, previous = heapq.heappop(heap)
        here = cell, hops % 2
        if here in came_from:
            continue
        came_from[here] = previous
        if here == (start, 1):
            return list(_trace(came_from, here)), spent
        spent += len(graph[cell])
        for other in graph[cell]:
            further = length + max(0, capacity - loads[cell] - loads[other])
            if other >= start and further < capacity - _ROUNDING:
                heapq.heappush(heap, (further, hops + 1, other, here))
    return [], spent


def _trace(
    came_from: dict[tuple[int, int], tuple[int, int] | None], step: tuple[int, int] | None
) -> Iterator[int]:
    while step is not None:
        yield step[0]
        step = came_from[step]


def _odd_cycle_within(walk: Sequence[int]) -> list[int]:
    """The cycle up to the first repeat. It is odd: a shortest walk meets no cell twice alike."""
    place: dict[int, int] = {}
    for index, cell in enumerate(walk):
        if cell in place:
            return list(walk[place[cell] : index])
        place[cell] = index
    return []
