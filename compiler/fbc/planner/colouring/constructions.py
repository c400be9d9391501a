"""Territories: which pairs each cell gets, before any flow does. This is multi-colouring.

Pairs are interchangeable here, and numbered from 0 to `capacity`. A territory is a bit mask.
"""

from collections.abc import Iterable, Sequence

from fbc.planner.bitsets import first_n, lowest, mask_of, members, union
from fbc.planner.colouring.g_schedule import g_schedule
from fbc.planner.colouring.tabu import tabu_search
from fbc.planner.topology.graph import Graph, induced, two_sides
from fbc.planner.topology.layout import Topology
from fbc.planner.topology.orders import hard_core, lightest_row_last

_FINEST_SEARCH = 600
"""Beyond this capacity, the search first moves pairs in bundles."""


def find_territories(
    topology: Topology, loads: Sequence[int], capacity: int, steps: int
) -> list[int]:
    """Territories that neighbours do not share. Some fall short if no better were found."""
    graph = topology.graph
    if topology.chordal:
        return _arcs(graph, topology.order, loads, capacity)
    if (sides := two_sides(graph)) is not None:
        return _from_both_ends(graph, sides, loads, capacity)
    if topology.layout == "ring" and (found := _round_a_ring(topology.order, loads, capacity)):
        return found
    order = lightest_row_last(graph, loads)
    if found := g_schedule(graph, loads, capacity, order):
        return found
    core = hard_core(graph, loads, capacity)
    held = _search(induced(graph, core), [loads[cell] for cell in core], capacity, steps)
    return around_core(graph, loads, capacity, dict(zip(core, held, strict=True)))


def around_core(
    graph: Graph, loads: Sequence[int], capacity: int, core: dict[int, int]
) -> list[int]:
    """Extends territories of the hard core to the cells that were peeled off it."""
    held = [core.get(cell, 0) for cell in range(len(graph))]
    return topped_up(graph, loads, capacity, held, lightest_row_last(graph, loads))


def topped_up(
    graph: Graph, loads: Sequence[int], capacity: int, held: Sequence[int], order: Iterable[int]
) -> list[int]:
    """Each cell in turn takes the first free pairs that it lacks, as far as there are any."""
    held = list(held)
    for cell in order:
        free = first_n(capacity) & ~held[cell] & ~union(held[other] for other in graph[cell])
        held[cell] |= lowest(free, loads[cell] - held[cell].bit_count())
    return held


def falls_short(territories: Sequence[int], loads: Sequence[int]) -> list[int]:
    return [cell for cell, load in enumerate(loads) if territories[cell].bit_count() < load]


def _search(graph: Graph, loads: Sequence[int], capacity: int, steps: int) -> list[int]:
    held = [0] * len(graph)
    if (bundle := -(-capacity // _FINEST_SEARCH)) > 1:
        bundles = _search(graph, [load // bundle for load in loads], capacity // bundle, steps)
        held = [mask_of(n * bundle for n in members(mask)) * first_n(bundle) for mask in bundles]
    held = topped_up(graph, loads, capacity, held, lightest_row_last(graph, loads))
    return tabu_search(graph, loads, capacity, held, steps // bundle)


def _arcs(graph: Graph, order: Sequence[int], loads: Sequence[int], capacity: int) -> list[int]:
    """Each cell goes on from where its latest neighbour stopped, round a circle of all pairs.

    Along a chain that gives every cell one arc, which uses all slots about equally.
    """
    held, starts = [0] * len(graph), [0] * len(graph)
    for cell in order:
        free = first_n(capacity) & ~union(held[other] for other in graph[cell])
        ahead = lowest(free >> starts[cell] << starts[cell], loads[cell])
        wrapped = lowest(free & ~ahead, loads[cell] - ahead.bit_count())
        held[cell] = ahead | wrapped
        for other in graph[cell]:
            starts[other] = (wrapped or ahead).bit_length() if held[cell] else starts[cell]
    return held


def _from_both_ends(
    graph: Graph, sides: Sequence[int], loads: Sequence[int], capacity: int
) -> list[int]:
    fronts = [0 if side else min(load, capacity) for side, load in zip(sides, loads, strict=True)]
    held = [first_n(count) for count in fronts]
    for cell, side in enumerate(sides):
        if side:
            count = min(loads[cell], capacity - max(fronts[other] for other in graph[cell]))
            held[cell] = first_n(count) << (capacity - count)
    return held


def _round_a_ring(order: Sequence[int], loads: Sequence[int], capacity: int) -> list[int] | None:
    """Arcs that wind k times round the circle for 2k + 1 cells, padded to close exactly."""
    padding = len(order) // 2 * capacity - sum(loads)
    held, start = [0] * len(order), 0
    for cell, following in zip(order, [*order[1:], order[0]], strict=True):
        gap = min(padding, capacity - loads[cell] - loads[following])
        if gap < 0:
            return None
        arc = first_n(loads[cell]) << start
        held[cell] = (arc | arc >> capacity) & first_n(capacity)
        start, padding = (start + loads[cell] + gap) % capacity, padding - gap
    return held
