"""Makes room for claims that do not fit, by evicting others and placing those anew.

A claim grows dearer to evict each time that it has to force its way in, so the hardest
claims end up keeping their pairs.
"""

from collections import Counter
from collections.abc import Container, Sequence

import numpy as np

from fbc.planner.instance.demands import OWN, Demand, Queue
from fbc.planner.slots.eviction import cheapest_pairs, in_the_way
from fbc.planner.slots.insertion import fit, follows_stations, hand_back_surplus
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.radios import is_fixed

_RETUNE_CHANCE = 0.15
_FLOWS_TRIED = 3
_FORCING_STEPS = 20
_PATIENCES = 4
_STEPS_PER_CLAIM = 10
_PAIRS_PER_STEP = 1500
"""An eviction in a larger superframe counts as several steps."""


def repair(
    board: PartialSchedule,
    pending: Sequence[Demand],
    patience: int,
    taste: Policy,
    movable: Container[int] | None = None,
    shed: bool = False,
) -> list[Demand]:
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


def force_in(
    board: PartialSchedule, claims: Sequence[Demand], taste: Policy, seed: int
) -> set[int] | None:
    """Serves the claims at the cost of optional flows, and returns the cells that changed.

    After None the board is no valid schedule.
    """
    search = _Repair(board, taste, None, shed=True, seed=seed)
    for claim in claims:
        search.lift([claim])
        search.force(claim)
    search.tend()
    for _ in range(_FORCING_STEPS * len(claims) + 1):
        if not search.waiting:
            return search.changed
        search.step()
    return None


def required_part(board: PartialSchedule, claim: Demand) -> Demand | None:
    flows = board.traffic.plant.flows
    required = [flow for flow in claim.flows if flows[flow].required]
    return board.traffic.queue_claim(claim.cell, claim.queue, required)


class _Repair:
    def __init__(
        self,
        board: PartialSchedule,
        taste: Policy,
        movable: Container[int] | None,
        shed: bool,
        seed: int = 0,
    ) -> None:
        self.board, self.taste, self.movable, self.shed = board, taste, movable, shed
        self.waiting: dict[tuple[int, Queue], Demand] = {}
        self.stakes: dict[tuple[int, Queue], tuple[bool, int]] = {}
        self.forced: Counter[tuple[int, Queue]] = Counter()
        self.random = np.random.RandomState(seed)
        self.changed: set[int] = set()
        self.untended: set[int] = set()

    def wait(self, claim: Demand) -> None:
        key = claim.cell, claim.queue
        self.waiting[key] = claim
        required = required_part(self.board, claim) is not None
        self.stakes[key] = required, self.board.traffic.reward(claim.flows)

    def shortfall(self) -> tuple[int, int, int]:
        stakes = [self.stakes[key] for key in self.waiting]
        return sum(s[0] for s in stakes), sum(s[1] for s in stakes), len(stakes)

    def step(self) -> None:
        claim = self.waiting.pop(next(iter(self.waiting)))
        if not self._fit(claim):
            lighter = self._lighter(claim) if self.shed or claim.hopeless else claim
            if lighter is claim:
                self.force(claim)
            elif lighter:
                self.wait(lighter)
        self.tend()

    def _lighter(self, claim: Demand) -> Demand | None:
        """Without a cheap or else the most urgent optional flow; the same claim if it has none."""
        traffic = self.board.traffic
        optional = [flow for flow in claim.flows if not traffic.plant.flows[flow].required]
        if not optional:
            return claim
        optional.sort(key=lambda flow: traffic.reward([flow]))
        tightest = [f for f in optional if traffic.plant.flows[f].deadline == claim.deadline]
        for dropped in (*optional[:_FLOWS_TRIED], *tightest[:1]):
            lighter = traffic.queue_claim(
                claim.cell, claim.queue, list(set(claim.flows) - {dropped})
            )
            if lighter is None or (not lighter.hopeless and lighter.count < claim.count):
                break
        return lighter

    def _edit(self, cell: int) -> Table:
        self.changed.add(cell)
        self.untended.add(cell)
        self.board.tables[cell] = self.board.tables[cell].copy()
        return self.board.tables[cell]

    def _fit(self, claim: Demand) -> bool:
        allowed = self.board.allowed(claim.cell)
        return fit(self.board, self._edit(claim.cell), claim, allowed, self.taste)

    def force(self, claim: Demand) -> None:
        board = self.board
        self.forced[claim.cell, claim.queue] += 1
        evicted = self._retune(claim) if self.random.random_sample() < _RETUNE_CHANCE else []
        blockers = list(in_the_way(board, claim))
        if (pairs := cheapest_pairs(board, claim, self._costs(claim, blockers))) is None:
            evicted = [claim, *(evicted or self._retune(claim))]
        else:
            taken = set(pairs)
            evicted += self.lift([other for other, held in blockers if not taken.isdisjoint(held)])
            table = self._edit(claim.cell)
            table.put(claim, pairs)
            hand_back_surplus(board, table, claim)
        for other in sorted(evicted, key=lambda other: (other.deadline is None, -other.count)):
            if not self._fit(other):
                self.wait(other)

    def _retune(self, claim: Demand) -> list[Demand]:
        """Lifts what ties the claim to its lanes: its station's claims, or one of the radios."""
        board, station = self.board, claim.queue.station
        table = board.tables[claim.cell]
        if is_fixed(board, station) and station in table.held_by_station:
            return self.lift([c for queue, c in table.claims.items() if queue.station == station])
        lanes = board.grid.lanes_in(table.held)
        if board.traffic.radios(claim.cell) <= len(lanes) < len(board.grid.lanes):
            lane = lanes[self.random.randint(len(lanes))]
            on_lane = [
                table.claims[queue]
                for queue, pairs in table.pairs.items()
                if any(pair // board.grid.slots == lane for pair in pairs)
            ]
            return self.lift(on_lane)
        return []

    def _costs(self, claim: Demand, blockers: Sequence[tuple[Demand, Sequence[int]]]) -> np.ndarray:
        grid = self.board.grid
        dearest = max((self.board.traffic.reward(other.flows) for other, _ in blockers), default=0)
        costs = [0.0] * (len(grid.lanes) * grid.slots)
        by_cell = {cell: self._cell_cost(cell) for cell in {other.cell for other, _ in blockers}}
        for other, pairs in blockers:
            cost = by_cell[other.cell] * (1 + self.forced.get((other.cell, other.queue), 0))
            if other.deadline is not None:
                cost *= 1 + other.count / claim.count
            if self.shed and (reward := self.board.traffic.reward(other.flows)):
                cost *= 0.05 + reward / dearest
            for pair in pairs:
                costs[pair] += cost
        noisy: np.ndarray = np.array(costs) * (1 + self.random.random_sample(len(costs)) / 2)
        noisy.reshape(-1, grid.slots)[:, list(self.board.traffic.plant.superframe.reserved)] = (
            np.inf
        )
        return noisy

    def _cell_cost(self, cell: int) -> float:
        """A cell with pairs to spare recovers at once."""
        if self.movable is not None and cell not in self.movable:
            return np.inf
        has_room = self.board.allowed(cell) & ~self.board.tables[cell].held
        return 0.2 if has_room else 1

    def lift(self, claims: list[Demand]) -> list[Demand]:
        for claim in claims:
            self._edit(claim.cell).lift(claim.queue)
        return claims

    def tend(self) -> None:
        """Stations have come or gone, so the cells' own grants must follow."""
        board = self.board
        for cell in sorted(self.untended):
            own = board.traffic.queue_claim(cell, OWN, ())
            if own and follows_stations(board, own):
                if self._fit(own):
                    self.waiting.pop((cell, OWN), None)
                else:
                    self.wait(*self.lift([own]))
        self.untended.clear()
