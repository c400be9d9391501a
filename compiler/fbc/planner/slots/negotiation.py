"""Interleaves tight deadlines by negotiation, as routers of circuits share out wires.

Every claim holds pairs at all times, contested or not. Each in turn moves to its cheapest, and
a pair grows dearer for as long as it is contested.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from fbc.planner.instance.demands import Demand
from fbc.planner.slots.insertion import follows_stations, hand_back_surplus
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import serves
from fbc.planner.slots.pricing import cheapest_on
from fbc.planner.slots.radios import is_fixed, still_valid
from fbc.planner.slots.sweep import Allocation, planned_lanes

_COST_OF_A_RIVAL = 10
_PRICE_RISE = 0.05
_ALL_MOVE_EVERY = 3
"""In the other rounds only contested claims move."""
_PATIENCE_IN_ROUNDS = 30


def negotiate(board: PartialSchedule, allotments: Sequence[Allocation], steps: int) -> None:
    """Fills an empty board with those claims that came out uncontested. A step is one move."""
    claims = [
        claim
        for cell, allotment in enumerate(allotments)
        for claim in board.traffic.claims(cell, allotment.flows)
        if not claim.hopeless and not follows_stations(board, claim)
    ]
    claims.sort(key=lambda claim: (claim.deadline is None, -claim.count))
    market = _Market(board, allotments)
    fewest, since = math.inf, 0
    for turn in itertools.count():
        moving = [c for c in claims if turn % _ALL_MOVE_EVERY == 0 or market.is_contested(c)]
        for claim in moving:
            market.move(claim)
        steps -= len(moving)
        if (contested := market.raise_prices(claims)) < fewest:
            fewest, since = contested, turn
        if not contested or steps <= 0 or turn - since > _PATIENCE_IN_ROUNDS:
            break
    for claim in claims:
        table = board.tables[claim.cell] = board.tables[claim.cell].copy()
        pairs = still_valid(board, table, claim, market.held[claim], board.allowed(claim.cell))
        if serves(board.grid, claim, pairs):
            table.put(claim, pairs)
            hand_back_surplus(board, table, claim)


class _Market:
    def __init__(self, board: PartialSchedule, allotments: Sequence[Allocation]) -> None:
        self.board, self.allotments, grid = board, allotments, board.grid
        shape = len(board.tables), len(grid.lanes) * grid.slots
        self.around = [np.array([cell, *others]) for cell, others in enumerate(board.graph)]
        self.holders = np.zeros(shape, dtype=np.int32)
        """For each cell and pair, the claims that hold it there or in a neighbour."""
        self.on_air = np.zeros((len(board.traffic.plant.stations), grid.slots), dtype=np.int32)
        self.prices = np.ones(shape)
        reserved = list(board.traffic.plant.superframe.reserved)
        self.prices.reshape(-1, grid.slots)[:, reserved] = np.inf
        self.held: dict[Demand, list[int]] = {}
        self.random = np.random.RandomState(0)

    def move(self, claim: Demand) -> None:
        self._count(claim, -1)
        noise = 1 + self.random.random_sample(self.prices.shape[1]) / 20
        costs = self.prices[claim.cell] * (1 + _COST_OF_A_RIVAL * self._rivals(claim)) * noise
        self.held[claim] = cheapest_on(self.board.grid, claim, costs, self._lanes(claim))
        self._count(claim, +1)

    def is_contested(self, claim: Demand) -> bool:
        return bool(self._contested(claim).size)

    def raise_prices(self, claims: Sequence[Demand]) -> int:
        """Returns the number of contested grants."""
        total = 0
        for claim in claims:
            pairs = self._contested(claim)
            self.prices[claim.cell, pairs] += _PRICE_RISE
            total += len(pairs)
        return total

    def _contested(self, claim: Demand) -> np.ndarray:
        pairs = np.array(self.held[claim], dtype=np.intp)
        itself = 1 if claim.queue.station is None else 2
        return pairs[self._rivals(claim)[pairs] > itself]

    def _rivals(self, claim: Demand) -> np.ndarray:
        rivals: np.ndarray = self.holders[claim.cell]
        if (station := claim.queue.station) is None:
            return rivals
        return np.asarray(rivals + np.tile(self.on_air[station], len(self.board.grid.lanes)))

    def _count(self, claim: Demand, change: int) -> None:
        if pairs := self.held.get(claim):
            self.holders[self.around[claim.cell][:, None], pairs] += change
            if claim.queue.station is not None:
                self.on_air[claim.queue.station, self.board.grid.times(pairs)] += change

    def _lanes(self, claim: Demand) -> list[int]:
        board, allotment, station = self.board, self.allotments[claim.cell], claim.queue.station
        planned = board.grid.lanes_in(planned_lanes(board, claim.cell, allotment))
        if station is not None and is_fixed(board, station):
            return [allotment.tuning.get(station, planned[0])]
        return planned
