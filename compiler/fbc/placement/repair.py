"""Makes room for claims that do not fit, by evicting others and placing those anew.

A claim grows dearer to evict each time that it has to force its way in, so the hardest
claims end up keeping their pairs.
"""

from collections import Counter
from collections.abc import Container, Iterable, Sequence

import numpy as np

from fbc.placement.board import Board
from fbc.placement.eviction import cheapest_pairs, in_the_way
from fbc.placement.fitting import fit, follows_stations, tend_radios
from fbc.placement.picking import Taste
from fbc.placement.radios import is_fixed
from fbc.timing.traffic import OWN, Claim, Queue

_RETUNE_CHANCE = 0.15
_PATIENCES = 4
_STEPS_PER_CLAIM = 10
_PAIRS_PER_STEP = 1500
"""An eviction in a larger superframe counts as several steps."""


def repair(
    board: Board,
    pending: Sequence[Claim],
    patience: int,
    taste: Taste,
    movable: Container[int] | None = None,
    shed: bool = False,
) -> list[Claim]:
    """Leaves the board in the best state found, and returns the claims still without room.

    It gives up after `patience` steps without progress. Only the `movable` cells change.
    With `shed`, optional flows give way instead of evicting.
    """
    if not pending:
        return []
    search = _Repair(board, taste, movable, shed)
    for claim in pending:
        search.wait(claim)
    best = search.shortfall(), list(board.tables), list(search.waiting.values())
    size = 1 + board.grid.usable.bit_length() // _PAIRS_PER_STEP
    steps = _PATIENCES * patience + _STEPS_PER_CLAIM * len(pending)
    fruitless = 0
    while search.waiting and fruitless < patience + len(pending) and steps > 0:
        search.step()
        steps, fruitless = steps - size, fruitless + size
        if (shortfall := search.shortfall()) < best[0]:
            best, fruitless = (shortfall, list(board.tables), list(search.waiting.values())), 0
    board.tables[:] = best[1]
    return best[2]


def required_part(board: Board, claim: Claim) -> Claim | None:
    flows = board.traffic.plant.flows
    required = [flow for flow in claim.flows if flows[flow].required]
    return board.traffic.queue_claim(claim.cell, claim.queue, required)


class _Repair:
    def __init__(
        self, board: Board, taste: Taste, movable: Container[int] | None, shed: bool
    ) -> None:
        self.board, self.taste, self.movable, self.shed = board, taste, movable, shed
        self.waiting: dict[tuple[int, Queue], Claim] = {}
        self.stakes: dict[tuple[int, Queue], tuple[bool, int]] = {}
        self.forced: Counter[tuple[int, Queue]] = Counter()
        self.random = np.random.RandomState(0)

    def wait(self, claim: Claim) -> None:
        key = claim.cell, claim.queue
        self.waiting[key] = claim
        required = required_part(self.board, claim) is not None
        self.stakes[key] = required, self.board.traffic.reward(claim.flows)

    def shortfall(self) -> tuple[int, int, int]:
        stakes = [self.stakes[key] for key in self.waiting]
        return sum(s[0] for s in stakes), sum(s[1] for s in stakes), len(stakes)

    def step(self) -> None:
        claim = self.waiting.pop(next(iter(self.waiting)))
        touched = {claim.cell}
        if not self._fit(claim):
            reduced = required_part(self.board, claim) if self.shed else claim
            if reduced and reduced.flows != claim.flows:
                self.wait(reduced)
            elif reduced:
                touched.update(self._force(claim))
        self._tend(sorted(touched))

    def _fit(self, claim: Claim) -> bool:
        table = self.board.tables[claim.cell].copy()
        if fitted := fit(self.board, table, claim, self.board.allowed(claim.cell), self.taste):
            self.board.tables[claim.cell] = table
        return fitted

    def _force(self, claim: Claim) -> list[int]:
        """Returns the cells that lost grants."""
        board = self.board
        self.forced[claim.cell, claim.queue] += 1
        evicted = self._retune(claim) if self.random.random_sample() < _RETUNE_CHANCE else []
        blockers = list(in_the_way(board, claim))
        if (pairs := cheapest_pairs(board, claim, self._costs(claim, blockers))) is None:
            evicted = [claim, *(evicted or self._retune(claim))]
        else:
            taken = set(pairs)
            evicted += self._lift([other for other, held in blockers if not taken.isdisjoint(held)])
            board.tables[claim.cell] = board.tables[claim.cell].copy()
            board.tables[claim.cell].put(claim, pairs)
        for other in sorted(evicted, key=lambda other: (other.deadline is None, -other.count)):
            if not self._fit(other):
                self.wait(other)
        return [other.cell for other in evicted]

    def _retune(self, claim: Claim) -> list[Claim]:
        """Lifts what ties the claim to its lanes: its station's claims, or one of the radios."""
        board, station = self.board, claim.queue.station
        table = board.tables[claim.cell]
        if is_fixed(board, station) and station in table.held_by_station:
            return self._lift([c for queue, c in table.claims.items() if queue.station == station])
        lanes = board.grid.lanes_in(table.held)
        if board.traffic.radios(claim.cell) <= len(lanes) < len(board.grid.lanes):
            lane = lanes[self.random.randint(len(lanes))]
            on_lane = [
                table.claims[queue]
                for queue, pairs in table.pairs.items()
                if any(pair // board.grid.slots == lane for pair in pairs)
            ]
            return self._lift(on_lane)
        return []

    def _costs(self, claim: Claim, blockers: Iterable[tuple[Claim, Sequence[int]]]) -> np.ndarray:
        grid = self.board.grid
        costs = [0.0] * (len(grid.lanes) * grid.slots)
        for other, pairs in blockers:
            cost = 1.0 + self.forced.get((other.cell, other.queue), 0)
            if other.deadline is not None:
                cost *= 1 + other.count / claim.count
            if self.shed and not self.board.traffic.reward(other.flows):
                cost *= 10
            if self.movable is not None and other.cell not in self.movable:
                cost = np.inf
            for pair in pairs:
                costs[pair] += cost
        noisy: np.ndarray = np.array(costs) * (1 + self.random.random_sample(len(costs)) / 2)
        noisy.reshape(-1, grid.slots)[:, list(self.board.traffic.plant.superframe.reserved)] = (
            np.inf
        )
        return noisy

    def _lift(self, claims: list[Claim]) -> list[Claim]:
        for cell in {claim.cell for claim in claims}:
            self.board.tables[cell] = self.board.tables[cell].copy()
        for claim in claims:
            self.board.tables[claim.cell].lift(claim.queue)
        return claims

    def _tend(self, cells: Iterable[int]) -> None:
        """Stations have come or gone, so the cells' own grants must follow."""
        board = self.board
        for cell in cells:
            own = board.traffic.queue_claim(cell, OWN, ())
            if own and follows_stations(board, own):
                table = board.tables[cell] = board.tables[cell].copy()
                if tend_radios(board, table, cell, board.allowed(cell), self.taste):
                    self.waiting.pop((cell, OWN), None)
                else:
                    table.lift(OWN)
                    self.wait(own)
