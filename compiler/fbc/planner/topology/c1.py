"""The paper's claim C1: every cell's load, with its earlier neighbours', fits the capacity."""

from collections.abc import Sequence

from fbc.planner.topology.graph import Graph


def c1_rows(graph: Graph, order: Sequence[int] | None = None) -> list[tuple[int, ...]]:
    """Each cell's row: its earlier neighbours, and then itself. The default order is as listed."""
    order = range(len(graph)) if order is None else order
    earlier: list[list[int]] = [[] for _ in graph]
    rows = []
    for cell in order:
        rows.append((*earlier[cell], cell))
        for other in graph[cell]:
            earlier[other].append(cell)
    return rows


def passes_c1(graph: Graph, loads: Sequence[int], capacity: int) -> bool:
    """Whether every row fits, in the order listed."""
    return all(sum(loads[cell] for cell in row) <= capacity for row in c1_rows(graph))
