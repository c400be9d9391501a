"""Groups of cells that all hear each other, and groups of which no two do."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fbc.planner.topology.c1 import c1_rows
from fbc.planner.topology.graph import Graph

Group = tuple[int, ...]

# More cliques tighten the bound, and slow down every step that reads them.
_CLIQUES_PER_CELL = 25
_SPARE_CLIQUES = 5000


def chordal_cliques(graph: Graph, order: Sequence[int]) -> list[Group]:
    """The maximal cliques, given an order in which every C1 row is a clique."""
    rows = c1_rows(graph, order)
    extended = {row[:-1] for row in rows}
    return [tuple(sorted(row)) for row in rows if row not in extended]


def maximal_cliques(graph: Graph) -> list[Group] | None:
    """The maximal cliques of any graph, unless there are too many to be of use."""
    return _at_most(_SPARE_CLIQUES + _CLIQUES_PER_CELL * len(graph), _enumerate(graph))


def independent_sets(graph: Graph, most: int) -> list[Group] | None:
    """The maximal sets of cells that can share a pair, unless there are more than `most`."""
    everyone = set(range(len(graph)))
    complement = [sorted(everyone - {cell, *others}) for cell, others in enumerate(graph)]
    return _at_most(most, _enumerate(complement))


def greedy_cliques(graph: Graph, loads: Sequence[int]) -> list[Group]:
    """A heavy clique around each cell, for graphs with too many cliques to list."""
    found = set()
    for cell, others in enumerate(graph):
        clique, common = [cell], set(others)
        for other in sorted(others, key=lambda other: (-loads[other], -len(graph[other]))):
            if other in common:
                clique.append(other)
                common.intersection_update(graph[other])
        found.add(tuple(sorted(clique)))
    return sorted(found)


def is_clique(graph: Graph, cells: Sequence[int]) -> bool:
    """Whether these cells all hear each other."""
    members = set(cells)
    return all(len(members.intersection(graph[cell])) == len(members) - 1 for cell in cells)


def _enumerate(graph: Graph) -> Iterator[list[int]]:
    import networkx  # Slow to import, and chains and trees never need it.

    neighbours: dict[int, Iterable[int]] = dict(enumerate(graph))
    return networkx.find_cliques(networkx.Graph(neighbours))


def _at_most(most: int, groups: Iterator[list[int]]) -> list[Group] | None:
    found = [tuple(sorted(group)) for group in islice(groups, most + 1)]
    return sorted(found) if len(found) <= most else None
