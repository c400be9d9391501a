"""Decides how much of each channel each cell uses, where stations or radios make that matter.

Territories here number their pairs lane by lane, with no thought yet of which slots they are.
"""

import random
from collections.abc import Sequence

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.bitsets import first_n, lowest, union
from fbc.planner.channels.packing import Packing, pack_cell
from fbc.planner.instance.instance import Instance

_RETRIES = 60
_RETRIES_FOR_REQUIRED = 300
_RETRY_STEPS = 3000, 3
_LONGEST_RETRY = 4


class LanePacker:
    """Packs cell after cell into what its neighbours' territories leave it."""

    def __init__(
        self,
        problem: Instance,
        menus: Sequence[CellProfiles],
        allowances: Sequence[int],
        start: Sequence[int],
    ) -> None:
        self.problem, self.menus, self.allowances, self.start = problem, menus, allowances, start
        self.slots = problem.plant.superframe.usable_slots
        self.lanes = range(len(problem.plant.superframe.channels))
        self.held = list(start)
        self.packings: list[Packing | None] = [None] * len(menus)
        self.chance = random.Random(0)
        self.steps = problem.steps(*_RETRY_STEPS)

    def run(self) -> None:
        order = self.problem.topology.order
        for done, cell in enumerate(order, 1):
            self._pack(cell, self.allowances[cell], None)
            # Each cell may spend its part of the budget, and what earlier ones have saved.
            saved_for_later = (
                self.problem.steps(*_RETRY_STEPS) * (len(order) - done) // (len(order) + 8)
            )
            for _ in range(self._retries(cell)):
                if self._loss([cell]) == (0, 0) or self.steps <= saved_for_later:
                    break
                self._retry(order[max(0, done - self.chance.randint(1, _LONGEST_RETRY)) : done])
        for cell in order:
            self._grow(cell)

    def _retries(self, cell: int) -> int:
        if self.packings[cell] is None:
            return self.problem.steps(_RETRIES_FOR_REQUIRED)
        # Off a chordal graph the latest cells are seldom the ones in the way.
        return self.problem.steps(_RETRIES) if self.problem.topology.chordal else 2

    def _loss(self, cells: Sequence[int]) -> tuple[int, int]:
        """The cells that could not be packed, and the reward that the others fall short by."""
        unpacked = short = 0
        for cell in cells:
            menu, packing = self.menus[cell].total, self.packings[cell]
            if packing is None:
                unpacked += 1
            else:
                short += menu.rewards[menu.best_within(self.allowances[cell])] - packing.reward
        return unpacked, short

    def _retry(self, cells: Sequence[int]) -> None:
        """Packs the latest cells again, at random, and keeps that unless it is worse."""
        loss, before = self._loss(cells), [(self.held[c], self.packings[c]) for c in cells]
        for cell in cells:
            self.held[cell] = self.start[cell]
        for cell in cells:
            self._pack(cell, self.allowances[cell], self.chance)
        self.steps -= len(cells)
        if self._loss(cells) > loss:
            for cell, (held, packing) in zip(cells, before, strict=True):
                self.held[cell], self.packings[cell] = held, packing

    def _grow(self, cell: int) -> None:
        """Offers the cell all that is still free."""
        held, packing = self.held[cell], self.packings[cell]
        if packing and packing.reward == self.menus[cell].total.rewards[-1]:
            return
        self._pack(cell, self.menus[cell].limit, None)
        grown = self.packings[cell]
        if packing and (grown is None or grown.reward <= packing.reward):
            self.held[cell], self.packings[cell] = held, packing

    def _pack(self, cell: int, allowance: int, chance: random.Random | None) -> None:
        taken = union(self.held[other] for other in self.problem.graph[cell])
        free = [first_n(self.slots) & ~(taken >> lane * self.slots) for lane in self.lanes]
        own = [first_n(self.slots) & self.held[cell] >> lane * self.slots for lane in self.lanes]
        choices = [free]
        if not self.problem.plant.synchronised:
            # Lanes beyond its own may be a later neighbour's only way out.
            free = [slots if slots == first_n(self.slots) else 0 for slots in free]
            choices = [free] if allowance >= self.menus[cell].limit else [own, free]
        for free in choices:
            packing = pack_cell(self.menus[cell], [s.bit_count() for s in free], allowance, chance)
            self.packings[cell] = packing
            if packing:
                self.held[cell] = sum(
                    self._share(own[lane], free[lane], share) << lane * self.slots
                    for lane, share in enumerate(packing.shares)
                )
                return

    def _share(self, own: int, free: int, count: int) -> int:
        if count and not self.problem.plant.synchronised:
            return free
        kept = lowest(own & free, count)
        return kept | lowest(free & ~kept, count - kept.bit_count())
