"""Orders in which G-schedule does well."""

import heapq
from collections.abc import Sequence

from fbc.planner.topology.c1 import c1_rows
from fbc.planner.topology.graph import Graph, components, distances


def chain_order(graph: Graph) -> list[int] | None:
    """The cells from end to end, if each hears an unbroken stretch on either side of it."""
    listed = list(range(len(graph)))
    if _is_chain_order(graph, listed):
        return listed
    order = [cell for cells in components(graph) for cell in _from_one_end(graph, cells[0])]
    return order if _is_chain_order(graph, order) else None


def _from_one_end(graph: Graph, start: int) -> list[int]:
    hops = distances(graph, [start])
    end = min(hops, key=lambda cell: (-hops[cell], len(graph[cell]), cell))
    hops = distances(graph, [end])

    def progress(cell: int) -> tuple[int, int, int]:
        ahead_less_behind = sum(hops[other] - hops[cell] for other in graph[cell])
        return hops[cell], ahead_less_behind, cell

    return sorted(hops, key=progress)


def _is_chain_order(graph: Graph, order: Sequence[int]) -> bool:
    place = {cell: index for index, cell in enumerate(order)}
    stretches = ([place[cell], *(place[other] for other in graph[cell])] for cell in order)
    return all(max(stretch) - min(stretch) < len(stretch) for stretch in stretches)


def cardinality_order(graph: Graph) -> list[int]:
    """Maximum cardinality search: next comes the cell with the most neighbours before it."""
    before = [0] * len(graph)
    waiting: list[dict[int, None]] = [dict.fromkeys(reversed(range(len(graph))))]
    order: dict[int, None] = {}
    while len(order) < len(graph):
        while not waiting[-1]:
            waiting.pop()
        cell, _ = waiting[-1].popitem()
        order[cell] = None
        waiting.append({})
        for other in graph[cell]:
            if other not in order:
                del waiting[before[other]][other]
                before[other] += 1
                waiting[before[other]][other] = None
    return list(order)


def rows_are_cliques(graph: Graph, order: Sequence[int]) -> bool:
    """Whether C1 is exact in this order. Cardinality order makes it so on any chordal graph."""
    rows = {row[-1]: row for row in c1_rows(graph, order)}
    return all(len(row) < 3 or set(row[:-2]).issubset(rows[row[-2]]) for row in rows.values())


def ring_order(graph: Graph) -> list[int] | None:
    """The cells going round, if the graph is one ring of four cells or more."""
    if len(graph) < 4 or any(len(others) != 2 for others in graph):
        return None
    order = [0, graph[0][0]]
    while (following := sum(graph[order[-1]]) - order[-2]) != 0:
        order.append(following)
    return order if len(order) == len(graph) else None


def lightest_row_last(graph: Graph, loads: Sequence[int]) -> list[int]:
    """The order that makes the heaviest C1 row lightest: smallest-last order, with weights."""
    return [cell for cell, _ in _peeled(graph, loads)]


def _peeled(graph: Graph, loads: Sequence[int]) -> list[tuple[int, int]]:
    """Each cell with its row's load, in the order of `lightest_row_last`."""
    rows = [load + sum(loads[other] for other in graph[cell]) for cell, load in enumerate(loads)]
    heap = [(row, -cell) for cell, row in enumerate(rows)]
    heapq.heapify(heap)
    removed: dict[int, int] = {}
    while heap:
        row, negated = heapq.heappop(heap)
        if (cell := -negated) in removed:
            continue
        removed[cell] = row
        for other in graph[cell]:
            if other not in removed:
                rows[other] -= loads[cell]
                heapq.heappush(heap, (rows[other], -other))
    return list(reversed(removed.items()))


def hard_core(graph: Graph, loads: Sequence[int], capacity: int) -> list[int]:
    """What remains after peeling off every cell whose row fits: the rest can always follow."""
    rows = _peeled(graph, loads)
    last = max((index for index, (_, row) in enumerate(rows) if row > capacity), default=-1)
    return sorted(cell for cell, _ in rows[: last + 1] if loads[cell])
