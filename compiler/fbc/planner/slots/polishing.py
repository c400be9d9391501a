"""Evens out the spacing within cells, by swapping grants that lie close in time."""

import math
import random
from collections.abc import Sequence
from itertools import pairwise

from fbc.planner.bitsets import members
from fbc.planner.instance.demands import Demand, Queue
from fbc.planner.service.delay import even_slots, worst_delay
from fbc.planner.slots.insertion import hand_back_surplus
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.radios import is_fixed

_EVEN_ENOUGH = 1.06
_REACH = 4
_SWAPS_PER_GRANT = 40
_ROUGHNESS = 0.05
"""The weight of uneven gaps, which guide the search while the worst delay stays the same."""


def polish(board: PartialSchedule, steps: int) -> None:
    """A step is one grant looked at. Deadlines stay met, and no cell gains a grant."""
    polishers = [_Polisher(board, cell) for cell in range(len(board.tables))]
    ratios = [polisher.mean_ratio() for polisher in polishers]
    if math.fsum(ratios) > _EVEN_ENOUGH * len(ratios):
        uneven = [polisher for polisher, ratio in zip(polishers, ratios, strict=True) if ratio > 1]
        for polisher in uneven:
            polisher.run(steps // len(uneven))


class _Polisher:
    def __init__(self, board: PartialSchedule, cell: int) -> None:
        self.board, self.cell, self.slots = board, cell, board.grid.slots
        self.claims = board.tables[cell].claims
        self.pairs = board.tables[cell].pairs
        self.best_delays = {
            queue: worst_delay(claim.bucket, even_slots(count, self.slots), self.slots)
            for queue, claim in self.claims.items()
            if claim.bucket and (count := len(self.pairs[queue])) > 1
        }

    def mean_ratio(self) -> float:
        """The mean delay over that of even spacing."""
        excess = math.fsum(
            self._delay(self.claims[queue], self.board.grid.times(self.pairs[queue])) / best - 1
            for queue, best in self.best_delays.items()
        )
        return 1 + excess / max(1, len(self.claims))

    def run(self, steps: int) -> None:
        grid, chance = self.board.grid, random.Random(0)
        self.pairs = dict(self.pairs)
        holders = {pair: queue for queue, pairs in self.pairs.items() for pair in pairs}
        in_use = grid.whole(grid.lanes_in(self.board.tables[self.cell].held))
        room = members(self.board.allowed(self.cell) & in_use)
        tied = any(is_fixed(self.board, queue.station) for queue in self.claims)
        if not tied:
            room.sort(key=lambda pair: pair % grid.slots)
        costs = {queue: self._cost(queue, pairs) for queue, pairs in self.pairs.items()}
        for _ in range(min(steps // 4, _SWAPS_PER_GRANT * len(holders))):
            first = int(chance.random() * len(room))
            a, b = room[first], room[(first + 1 + int(chance.random() * _REACH)) % len(room)]
            if (tied and a // grid.slots != b // grid.slots) or holders.get(a) == holders.get(b):
                continue
            moves = {holders[old]: (old, new) for old, new in ((a, b), (b, a)) if old in holders}
            if not any(costs[queue] for queue in moves) or self._radio_clash(moves, holders):
                continue
            swapped = {
                queue: [new if pair == old else pair for pair in self.pairs[queue]]
                for queue, (old, new) in moves.items()
            }
            new_costs = {queue: self._cost(queue, pairs) for queue, pairs in swapped.items()}
            if sum(new_costs.values()) <= sum(costs[queue] for queue in moves):
                self.pairs |= swapped
                costs |= new_costs
                for old, _ in moves.values():
                    del holders[old]
                holders |= {new: queue for queue, (_, new) in moves.items()}
            if (steps := steps - sum(map(len, swapped.values()))) < 0:
                break
        table = self.board.tables[self.cell] = Table()
        for queue, pairs in self.pairs.items():
            table.put(self.claims[queue], pairs)
            hand_back_surplus(self.board, table, self.claims[queue])

    def _radio_clash(self, moves: dict[Queue, tuple[int, int]], holders: dict[int, Queue]) -> bool:
        """Whether a station would be on two channels at once."""
        size = len(self.board.grid.lanes) * self.slots
        return any(
            pair != new and pair in holders and holders[pair].station == queue.station
            for queue, (_, new) in moves.items()
            if queue.station is not None
            for pair in range(new % self.slots, size, self.slots)
        )

    def _cost(self, queue: Queue, pairs: Sequence[int]) -> float:
        """0 where the delay is as low as it can be."""
        if queue not in self.best_delays:
            return 0
        claim, times = self.claims[queue], self.board.grid.times(pairs)
        delay = self._delay(claim, times)
        if claim.deadline is not None and delay > claim.deadline:
            return float("inf")
        if delay == self.best_delays[queue]:
            return 0
        squares = sum((b - a) ** 2 for a, b in pairwise([times[-1] - self.slots, *times]))
        roughness = squares * len(times) / self.slots**2 - 1
        return len(claim.flows) * (delay / self.best_delays[queue] - 1 + _ROUGHNESS * roughness)

    def _delay(self, claim: Demand, times: Sequence[int]) -> int:
        assert claim.bucket is not None
        return worst_delay(claim.bucket, times, self.slots)
