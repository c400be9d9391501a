"""G-schedule, the paper's Fig. 1: each cell in turn takes the first pairs that are left."""

from collections.abc import Iterable, Sequence

from fbc.planner.bitsets import first_n, lowest
from fbc.planner.topology.graph import Graph


def g_schedule(
    graph: Graph, loads: Sequence[int], capacity: int, order: Iterable[int] | None = None
) -> list[int] | None:
    """Each cell's pairs as a bit mask, or None for "claim failure".

    Pair number t * F + f is slot t on channel f, so taking the lowest bits is the T-loop
    around the F-loop. The comments give the figure's lines.
    """
    reserved = [0] * len(graph)  # 2-3: where s is 1
    forbidden = [0] * len(graph)  # where s is -1
    for cell in range(len(graph)) if order is None else order:  # 4
        idle = first_n(capacity) & ~forbidden[cell]  # 10
        reserved[cell] = lowest(idle, loads[cell])  # 5-12
        for neighbour in graph[cell]:  # 13
            forbidden[neighbour] |= reserved[cell]  # 14
        if reserved[cell].bit_count() < loads[cell]:  # 18
            return None  # 19
    return reserved  # 22
