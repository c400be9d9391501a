"""Backtracking with propagation, after DSATUR: finds shares, or proves that there are none."""

from collections.abc import Sequence
from typing import Literal

from fbc.planner.bitsets import first_n
from fbc.planner.meter import Budget
from fbc.planner.topology.cliques import Group
from fbc.planner.topology.graph import Graph

_CELLS_FOR_FULL_BUDGET = 150
"""A smaller graph gets a smaller part, since the independent-set program can take it over."""


def backtrack(
    graph: Graph, cliques: Sequence[Group], loads: Sequence[int], colours: int, budget: Budget
) -> list[int] | Literal["impossible", "undecided"]:
    """Each cell's share, unless there are none or the budget runs out first."""
    search = _Backtracker(graph, cliques, loads, colours)
    found = search.run(min(budget.left, budget.left * len(graph) // _CELLS_FOR_FULL_BUDGET))
    budget.spend(search.spent)
    return found


class _Backtracker:
    """Depth first: the cell with the least choice takes a colour, or else none like that colour."""

    def __init__(
        self, graph: Graph, cliques: Sequence[Group], loads: Sequence[int], colours: int
    ) -> None:
        self.graph, self.colours, self.spent = graph, colours, 0
        self.lacking = list(loads)
        self.held = [0] * len(graph)
        self.open = [first_n(colours) if load else 0 for load in loads]
        self.failures = [1 + len(others) / len(graph) for others in graph]
        self.cliques_of: list[list[Group]] = [[] for _ in graph]
        for clique in cliques:
            # Only a clique that needs most of the colours is likely to run out of them.
            if len(clique) > 2 and 4 * sum(loads[cell] for cell in clique) > 3 * colours:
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
                colour = self.open[cell] & -self.open[cell]
                trail.append((self.lacking[:], self.held[:], self.open[:], cell, colour))
                consistent = self._propagate(self._give(cell, colour))
            elif trail:
                self.lacking, self.held, self.open, cell, colour = trail.pop()
                self.open[cell] &= ~self._alike(colour)
                consistent = self._propagate([cell])
            else:
                return "impossible"
        return "undecided"

    def _least_choice(self) -> int | None:
        scores = [
            ((some.bit_count() - lacking + 1) / failures, cell)
            for cell, (some, lacking, failures) in enumerate(
                zip(self.open, self.lacking, self.failures, strict=True)
            )
            if lacking
        ]
        return min(scores)[1] if scores else None

    def _alike(self, colour: int) -> int:
        """The colours open to exactly the same cells, which could be swapped for it."""
        alike = first_n(self.colours)
        for some in self.open:
            alike &= some if some & colour else ~some
        return alike

    def _give(self, cell: int, some: int) -> list[int]:
        """Returns the cells whose choice has narrowed."""
        self.held[cell] |= some
        self.lacking[cell] -= some.bit_count()
        self.open[cell] = self.open[cell] & ~some if self.lacking[cell] > 0 else 0
        narrowed = [other for other in self.graph[cell] if self.open[other] & some]
        for other in narrowed:
            self.open[other] &= ~some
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
        """If it needs every colour open to it, a colour open to one cell alone goes to it."""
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
