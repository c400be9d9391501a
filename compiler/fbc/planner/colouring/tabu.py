"""Tabu search over shares that never collide but may fall short, after PartialCol."""

import random
from collections.abc import Sequence

import numpy as np

from fbc.planner.bitsets import members
from fbc.planner.meter import Budget
from fbc.planner.topology.graph import Graph

_CELLS_PER_STEP = 12
"""Looking at more of the cells that fall short makes a step better, and slower."""
_NEVER = 1 << 20


def tabu_search(
    graph: Graph,
    loads: Sequence[int],
    colours: int,
    start: Sequence[int],
    budget: Budget,
) -> list[int]:
    """The shares with the least shortfall that were seen.

    In each step a cell that falls short takes the colour that fewest of its neighbours hold,
    and those that lose it may not take it back for a while.
    """
    search = _Tabu(graph, loads, colours, start)
    best, least = list(start), search.shortfall
    for step in range(budget.left):
        if not least:
            break
        budget.spend()
        search.move(step)
        if search.shortfall < least:
            best, least = list(search.held), search.shortfall
    return best


class _Tabu:
    def __init__(
        self, graph: Graph, loads: Sequence[int], colours: int, start: Sequence[int]
    ) -> None:
        self.graph, self.held, self.colours = graph, list(start), colours
        self.random = random.Random(0)
        self.neighbours = [np.array(others, dtype=np.intp) for others in graph]
        self.lacking = [load - mask.bit_count() for load, mask in zip(loads, start, strict=True)]
        self.short = [cell for cell, count in enumerate(self.lacking) if count > 0]
        self.shortfall = sum(self.lacking[cell] for cell in self.short)
        # How many neighbours would lose the colour, plus _NEVER while it is held or barred.
        self.cost = np.zeros((len(graph), colours), dtype=np.int32)
        self.barred_until: dict[int, list[tuple[int, int]]] = {}
        for cell, mask in enumerate(start):
            self.cost[cell, members(mask)] += _NEVER
            self.cost[np.ix_(graph[cell], members(mask))] += 1

    def move(self, step: int) -> None:
        for cell, colour in self.barred_until.pop(step, ()):
            self.cost[cell, colour] -= _NEVER
        cells = self.short
        if len(cells) > _CELLS_PER_STEP:
            cells = self.random.sample(cells, _CELLS_PER_STEP)
        costs = self.cost.take(cells, axis=0).ravel()
        if (least := costs[costs.argmin()]) >= _NEVER:
            return
        ties = (costs == least).nonzero()[0]
        row, colour = divmod(int(ties[int(self.random.random() * len(ties))]), self.colours)
        self._give(cells[row], colour, step)

    def _give(self, cell: int, colour: int, step: int) -> None:
        bit, column = 1 << colour, self.cost[:, colour]
        for other in self.graph[cell]:
            if self.held[other] & bit:
                self.held[other] ^= bit
                column[self.neighbours[other]] -= 1
                self._count(other, +1)
                tenure = 1 + int(self.random.random() * 10 + 0.6 * self.shortfall)
                self.barred_until.setdefault(step + tenure, []).append((other, colour))
        self.held[cell] |= bit
        column[self.neighbours[cell]] += 1
        column[cell] += _NEVER
        self._count(cell, -1)

    def _count(self, cell: int, change: int) -> None:
        before = max(0, self.lacking[cell])
        self.lacking[cell] += change
        after = max(0, self.lacking[cell])
        self.shortfall += after - before
        if after and not before:
            self.short.append(cell)
        elif before and not after:
            self.short.remove(cell)
