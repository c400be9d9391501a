"""Walks over the conflict graph. A cell is its index; `graph[cell]` is its neighbours."""

from collections.abc import Iterable, Sequence

Graph = Sequence[Sequence[int]]


def distances(graph: Graph, sources: Iterable[int], most: int | None = None) -> dict[int, int]:
    """Hops from the nearest source, nearest cell first, for the `most` nearest cells."""
    hops = dict.fromkeys(sources, 0)
    queue = list(hops)
    for cell in queue:
        for other in graph[cell]:
            if other not in hops:
                if most is not None and len(hops) >= most:
                    return hops
                hops[other] = hops[cell] + 1
                queue.append(other)
    return hops


def components(graph: Graph) -> list[list[int]]:
    """The sets of cells that can be planned apart, each in the order listed."""
    seen: set[int] = set()
    found = []
    for cell in range(len(graph)):
        if cell not in seen:
            found.append(sorted(distances(graph, [cell])))
            seen.update(found[-1])
    return found


def induced(graph: Graph, cells: Sequence[int]) -> Graph:
    """The graph among `cells`, numbered by their place in that list."""
    place = {cell: index for index, cell in enumerate(cells)}
    return [tuple(place[other] for other in graph[cell] if other in place) for cell in cells]


def two_sides(graph: Graph) -> list[int] | None:
    """0 or 1 for each cell so that neighbours differ, if the graph is bipartite."""
    sides = [0] * len(graph)
    for cells in components(graph):
        for cell, hops in distances(graph, cells[:1]).items():
            sides[cell] = hops % 2
    if any(sides[cell] == sides[other] for cell, others in enumerate(graph) for other in others):
        return None
    return sides
