"""Exact search for territories, in integers: it finds them, proves there are none, or gives up."""

from collections.abc import Sequence
from typing import Literal

from fbc.planner.bitsets import first_n
from fbc.planner.topology.cliques import Group
from fbc.planner.topology.graph import Graph


def search_exactly(
    graph: Graph, cliques: Sequence[Group], loads: Sequence[int], capacity: int, steps: int
) -> list[int] | Literal["impossible", "undecided"]:
    """A step is one cell looked at."""
    return _Backtracker(graph, cliques, loads, capacity).run(steps)


class _Backtracker:
    """Depth first: the cell with the least choice takes a pair, or else none like that pair."""

    def __init__(
        self, graph: Graph, cliques: Sequence[Group], loads: Sequence[int], capacity: int
    ) -> None:
        self.graph, self.capacity, self.spent = graph, capacity, 0
        self.lacking = list(loads)
        self.held = [0] * len(graph)
        self.open = [first_n(capacity) if load else 0 for load in loads]
        self.failures = [1 + len(others) / len(graph) for others in graph]
        self.cliques_of: list[list[Group]] = [[] for _ in graph]
        for clique in cliques:
            # Only a clique that needs most of the pairs is likely to run out of them.
            if len(clique) > 2 and 4 * sum(loads[cell] for cell in clique) > 3 * capacity:
                for cell in clique:
                    self.cliques_of[cell].append(clique)

    def run(self, steps: int) -> list[int] | Literal["impossible", "undecided"]:
        trail: list[tuple[list[int], list[int], list[int], int, int]] = []
        consistent = self._propagate(list(range(len(self.graph))))
        while self.spent < steps:
            self.spent += len(self.graph)
            if consistent:
                if (cell := self._least_choice()) is None:
                    return self.held
                pair = self.open[cell] & -self.open[cell]
                trail.append((self.lacking[:], self.held[:], self.open[:], cell, pair))
                consistent = self._propagate(self._give(cell, pair))
            elif trail:
                self.lacking, self.held, self.open, cell, pair = trail.pop()
                self.open[cell] &= ~self._alike(pair)
                consistent = self._propagate([cell])
            else:
                return "impossible"
        return "undecided"

    def _least_choice(self) -> int | None:
        scores = [
            ((pairs.bit_count() - lacking + 1) / failures, cell)
            for cell, (pairs, lacking, failures) in enumerate(
                zip(self.open, self.lacking, self.failures, strict=True)
            )
            if lacking
        ]
        return min(scores)[1] if scores else None

    def _alike(self, pair: int) -> int:
        """The pairs open to exactly the same cells, which could be swapped for it."""
        alike = first_n(self.capacity)
        for pairs in self.open:
            alike &= pairs if pairs & pair else ~pairs
        return alike

    def _give(self, cell: int, pairs: int) -> list[int]:
        """Returns the cells whose choice has narrowed."""
        self.held[cell] |= pairs
        self.lacking[cell] -= pairs.bit_count()
        self.open[cell] = self.open[cell] & ~pairs if self.lacking[cell] > 0 else 0
        narrowed = [other for other in self.graph[cell] if self.open[other] & pairs]
        for other in narrowed:
            self.open[other] &= ~pairs
        self.spent += len(self.graph[cell])
        return [cell, *narrowed]

    def _propagate(self, narrowed: list[int]) -> bool:
        cliques: dict[Group, None] = {}
        while narrowed or cliques:
            if not narrowed:
                if not self._check_clique(cliques.popitem()[0], narrowed):
                    return False
                continue
            cell = narrowed.pop()
            choice = self.open[cell].bit_count() - self.lacking[cell]
            if choice < 0 or self.lacking[cell] < 0:
                self.failures[cell] += 1
                return False
            if choice == 0 and self.lacking[cell]:
                narrowed += self._give(cell, self.open[cell])
            cliques.update(dict.fromkeys(self.cliques_of[cell]))
        return True

    def _check_clique(self, clique: Group, narrowed: list[int]) -> bool:
        """If it needs every pair open to it, a pair open to one cell alone goes to that cell."""
        once = twice = lacking = 0
        for cell in clique:
            twice |= once & self.open[cell]
            once |= self.open[cell]
            lacking += self.lacking[cell]
        self.spent += len(clique)
        if once.bit_count() < lacking:
            for cell in clique:
                self.failures[cell] += 1
            return False
        if once.bit_count() == lacking and (sole := once & ~twice):
            cell = next(cell for cell in clique if self.open[cell] & sole)
            narrowed += self._give(cell, self.open[cell] & sole)
        return True
