"""Chooses the neighbour from which each cell takes its time."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fbc.model.plant import Cell, Plant
from fbc.model.schedule import ScheduledCell

if TYPE_CHECKING:
    import networkx as nx

Parents = dict[int, int | None]
"""Each cell's parent; None for a coordinator."""

_KEPT, _NEW, _MOVED = range(3)
"""What a link from a parent is to the baseline, best first."""


class Tree(NamedTuple):
    """The cells that one coordinator's time reaches."""

    root: int
    parents: Parents
    hops: int
    """The most beacons between the coordinator and any device."""
    deepest: int
    """The cell of that device."""


def hearing_graph(cells: Sequence[Cell]) -> "nx.Graph[int]":
    """The cells by their numbers, with an edge between neighbours."""
    import networkx as nx

    return nx.from_dict_of_lists({number: cell.neighbours for number, cell in enumerate(cells)})


class Forest:
    """Grows a tree for each piece of a plant: each group of cells that no other cell hears.

    Every `clock_from` must name a neighbour, and none may close a cycle.
    """

    def __init__(self, plant: Plant, running: Mapping[str, ScheduledCell] | None = None) -> None:
        import networkx as nx  # Slow to import, and most platforms have no tree.

        self._cells, self._limit = plant.cells, plant.rules.clock_hops or 0
        numbers = {cell.name: number for number, cell in enumerate(plant.cells)}
        self._may_follow: nx.DiGraph[int] = nx.DiGraph()
        self._may_follow.add_nodes_from(numbers.values())
        for number, cell in enumerate(plant.cells):
            sources = cell.neighbours if cell.clock_from is None else [numbers[cell.clock_from]]
            self._may_follow.add_edges_from((source, number) for source in sources)
        # A cell's stations and other radios are one beacon further off than its first radio.
        self._with_followers = {station.cell for station in plant.stations}
        self._with_followers |= {n for n, cell in enumerate(plant.cells) if cell.macs[1:]}
        self._old = {
            numbers[name]: old
            for name, old in (running or {}).items()
            if name in numbers and old.beacon_slot is not None
        }
        self._kept = {
            cell: parent
            for cell, old in self._old.items()
            if (parent := numbers.get(old.clock_from or "")) is not None
            and self._may_follow.has_edge(parent, cell)
        }

    def pieces(self) -> list[list[int]]:
        """Lists the pieces, in the plant's order."""
        import networkx as nx

        return sorted(map(sorted, nx.connected_components(hearing_graph(self._cells))))

    def tree(self, piece: list[int]) -> Tree:
        """The baseline's tree, mended as little as will do, or else the shallowest.

        If the piece can have none, the result lacks cells or has too many hops.
        """
        for tree in self._like_the_old(piece):
            if len(tree.parents) == len(piece) and tree.hops <= self._limit:
                return tree
        return self._shallowest(piece)

    def _like_the_old(self, piece: list[int]) -> Iterator[Tree]:
        """Tries the old coordinators, then the cells whose parent is gone, then the centre."""
        if not (known := [cell for cell in piece if cell in self._old]):
            return
        heads = [n for n in known if n not in self._kept and self._cells[n].clock_from is None]
        for root in sorted(heads, key=lambda cell: self._old[cell].clock_from is not None):
            yield self._grown(root, keeping=True)
            yield self._grown(root, keeping=False)
        yield self._grown(self._shallowest(piece).root, keeping=True)

    def _shallowest(self, piece: list[int]) -> Tree:
        """Finds the centre. No root's tree is shallower than its way to another's deepest cell."""
        import networkx as nx

        bounds = {cell: 0 for cell in piece if self._cells[cell].clock_from is None}
        best, most = None, len(piece)
        while bounds:
            tree = self._grown(min(bounds, key=bounds.__getitem__), keeping=False)
            unreached = next((cell for cell in piece if cell not in tree.parents), None)
            if best is None or (unreached is None and tree.hops <= most):
                best = tree
            if unreached is None:
                most = min(most, tree.hops - 1, self._limit)
            far = tree.deepest if unreached is None else unreached
            ways = nx.single_source_shortest_path_length(self._may_follow.reverse(copy=False), far)
            last = far in self._with_followers
            bounds = {
                cell: least
                for cell, bound in bounds.items()
                if cell in ways and (least := max(bound, ways[cell] + last)) <= most
            }
        assert best is not None
        return best

    def _grown(self, root: int, *, keeping: bool) -> Tree:
        """Adds cell after cell by the best link from the tree so far, and then by the shortest."""
        parents: Parents = {root: None}
        hops = {root: 0}
        links: list[tuple[tuple[int, bool], int, int, int]] = []
        cell = root
        while True:
            for child in self._may_follow[cell]:
                if child not in parents:
                    cost = self._cost(cell, child) if keeping else (_NEW, False)
                    heapq.heappush(links, (cost, hops[cell] + 1, cell, child))
            while links and links[0][-1] in parents:
                heapq.heappop(links)
            if not links:
                break
            _, depth, parent, cell = heapq.heappop(links)
            parents[cell], hops[cell] = parent, depth
        reach = {cell: depth + (cell in self._with_followers) for cell, depth in hops.items()}
        deepest = max(reach, key=reach.__getitem__)
        return Tree(root, parents, reach[deepest], deepest)

    def _cost(self, parent: int, child: int) -> tuple[int, bool]:
        """Ranks a link, and says whether some running beacon would have to move for it."""
        if child in self._kept:
            return _KEPT if self._kept[child] == parent else _MOVED, False
        heard = [self._old[n].beacon_slot for n in self._cells[child].neighbours if n in self._old]
        return _NEW, parent in self._old and heard.count(self._old[parent].beacon_slot) > 1
