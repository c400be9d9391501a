"""Colours the graph by the best construction that its layout has, or else by tabu search."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from fbc.planner.bitsets import first_n, lowest, mask_of, members, union
from fbc.planner.colouring.g_schedule import g_schedule
from fbc.planner.colouring.tabu import tabu_search
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.topology.graph import Graph, induced, two_sides
from fbc.planner.topology.layout import Topology
from fbc.planner.topology.orders import hard_core, lightest_row_last

_FINEST_SEARCH = 600
"""With more colours than this, the search first moves them in bundles, which is quicker."""


def find_shares(topology: Topology, loads: Sequence[int], colours: int, meter: Meter) -> list[int]:
    """A share for each load, with no colour common to neighbours. Some may fall short."""
    graph = topology.graph
    if topology.chordal:
        return topped_up(graph, loads, colours, [0] * len(graph), topology.order)
    if (sides := two_sides(graph)) is not None:
        return _from_both_ends(graph, sides, loads, colours)
    if topology.layout == "ring" and (found := _round_a_ring(topology.order, loads, colours)):
        return found
    order = lightest_row_last(graph, loads)
    if found := g_schedule(graph, loads, colours, order):
        return found
    core = hard_core(graph, loads, colours)
    held = _search(induced(graph, core), [loads[cell] for cell in core], colours, meter)
    return around_core(graph, loads, colours, dict(zip(core, held, strict=True)))


def around_core(
    graph: Graph, loads: Sequence[int], colours: int, core: dict[int, int]
) -> list[int]:
    """Extends shares of the hard core to the cells that were peeled off it."""
    held = [core.get(cell, 0) for cell in range(len(graph))]
    return topped_up(graph, loads, colours, held, lightest_row_last(graph, loads))


def topped_up(
    graph: Graph, loads: Sequence[int], colours: int, held: Sequence[int], order: Iterable[int]
) -> list[int]:
    """G-schedule from these shares on. A cell that finds too few colours takes those there are."""
    held = list(held)
    for cell in order:
        free = first_n(colours) & ~held[cell] & ~union(held[other] for other in graph[cell])
        held[cell] |= lowest(free, loads[cell] - held[cell].bit_count())
    return held


def falls_short(shares: Sequence[int], loads: Sequence[int]) -> list[int]:
    """The cells whose share is smaller than their load."""
    return [cell for cell, load in enumerate(loads) if shares[cell].bit_count() < load]


def _search(graph: Graph, loads: Sequence[int], colours: int, meter: Meter) -> list[int]:
    held = [0] * len(graph)
    if (bundle := -(-colours // _FINEST_SEARCH)) > 1:
        bundles = _search(graph, [load // bundle for load in loads], colours // bundle, meter)
        held = [mask_of(n * bundle for n in members(mask)) * first_n(bundle) for mask in bundles]
    held = topped_up(graph, loads, colours, held, lightest_row_last(graph, loads))
    budget = meter.scaled(Fraction(1, bundle)).budget(Parameters.tabu_search)
    return tabu_search(graph, loads, colours, held, budget)


def _from_both_ends(
    graph: Graph, sides: Sequence[int], loads: Sequence[int], colours: int
) -> list[int]:
    """On a bipartite graph, one side takes the first colours and the other the last."""
    fronts = [0 if side else min(load, colours) for side, load in zip(sides, loads, strict=True)]
    held = [first_n(count) for count in fronts]
    for cell, side in enumerate(sides):
        if side:
            count = min(loads[cell], colours - max(fronts[other] for other in graph[cell]))
            held[cell] = first_n(count) << (colours - count)
    return held


def _round_a_ring(order: Sequence[int], loads: Sequence[int], colours: int) -> list[int] | None:
    """Arcs that wind k times round the circle for 2k + 1 cells, padded to close exactly."""
    padding = len(order) // 2 * colours - sum(loads)
    held, start = [0] * len(order), 0
    for cell, following in zip(order, [*order[1:], order[0]], strict=True):
        gap = min(padding, colours - loads[cell] - loads[following])
        if gap < 0:
            return None
        arc = first_n(loads[cell]) << start
        held[cell] = (arc | arc >> colours) & first_n(colours)
        start, padding = (start + loads[cell] + gap) % colours, padding - gap
    return held
