"""Lowers delays by hill climbing within each cell: swaps grants that lie close in time."""

import math
import random
from collections.abc import Sequence
from itertools import pairwise

from fbc.planner.bitsets import members
from fbc.planner.instance.lowered import Queue
from fbc.planner.meter import Budget
from fbc.planner.service.delay import even_slots
from fbc.planner.service.token_bucket import TokenBucket
from fbc.planner.slots.insertion import grant
from fbc.planner.slots.partial_schedule import PartialSchedule, Table

_EVEN_ENOUGH = 1.06
"""The mean delay, over that of even spacing, below which polishing is not worth its time."""
_REACH = 4
"""How far apart two swapped grants may be. Farther swaps seldom help."""
_SWAPS_PER_GRANT = 40
_FRUITLESS_SWAPS_PER_GRANT = 10
_NOTICEABLE_GAIN = 0.02
"""In one flow's delay, as a share of the best."""
_ROUGHNESS = 0.05
"""The weight of uneven gaps, which guide the search while the worst delay stays the same."""


def polish(schedule: PartialSchedule, budget: Budget) -> None:
    """Evens out the spacing. Deadlines stay met, and no cell gains a grant."""
    polishers = [_Polisher(schedule, cell) for cell in schedule.instance.vertices]
    ratios = [polisher.mean_ratio() for polisher in polishers]
    if math.fsum(ratios) > _EVEN_ENOUGH * len(ratios):
        uneven = [polisher for polisher, ratio in zip(polishers, ratios, strict=True) if ratio > 1]
        each = budget.left // len(uneven)
        for polisher in uneven:
            budget.spend(polisher.run(each))


class _Polisher:
    """One cell's pairs while they are being swapped."""

    def __init__(self, schedule: PartialSchedule, cell: int) -> None:
        self.schedule, self.grid, self.cell = schedule, schedule.grid, cell
        table = schedule.snapshot(cell)
        self.demands, self.pairs = table.demands, dict(table.pairs)
        self.best_delays = {
            queue: self._delay(queue, even_slots(len(pairs), self.grid.slots))
            for queue, pairs in self.pairs.items()
            if isinstance(self.demands[queue].service, TokenBucket) and len(pairs) > 1
        }

    def mean_ratio(self) -> float:
        """The mean delay over that of even spacing."""
        excess = math.fsum(
            self._delay(queue, self.grid.times(self.pairs[queue])) / best - 1
            for queue, best in self.best_delays.items()
        )
        return 1 + excess / max(1, len(self.demands))

    def run(self, steps: int) -> int:
        """Swaps at random, files the result, and returns the steps that it took."""
        schedule, grid, chance, spent = self.schedule, self.grid, random.Random(0), 0
        holders = {pair: queue for queue, pairs in self.pairs.items() for pair in pairs}
        in_use = grid.whole(grid.channels_in(schedule[self.cell].held))
        room = members(schedule.allowed(self.cell) & in_use)
        if not (tied := bool(schedule.tuning(self.cell))):
            room.sort(key=lambda pair: pair % grid.slots)
        costs = {queue: self._cost(queue, pairs) for queue, pairs in self.pairs.items()}
        last_gain = 0
        for turn in range(min(steps // 4, _SWAPS_PER_GRANT * len(holders))):
            if turn - last_gain > _FRUITLESS_SWAPS_PER_GRANT * len(holders) or spent > steps:
                break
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
            gain = math.fsum(costs[queue] - cost for queue, cost in new_costs.items())
            if gain >= 0 and all(map(self._serves, swapped.items())):
                last_gain = turn if gain > _NOTICEABLE_GAIN else last_gain
                self.pairs |= swapped
                costs |= new_costs
                for old, _ in moves.values():
                    del holders[old]
                holders |= {new: queue for queue, (_, new) in moves.items()}
            spent += sum(map(len, swapped.values()))
        schedule.restore(self.cell, Table())
        for queue, pairs in self.pairs.items():
            grant(schedule, self.demands[queue], pairs)
        return spent

    def _radio_clash(self, moves: dict[Queue, tuple[int, int]], holders: dict[int, Queue]) -> bool:
        """Whether a station would be on two channels at once."""
        slots = self.grid.slots
        return any(
            pair != new and pair in holders and holders[pair].station == queue.station
            for queue, (_, new) in moves.items()
            if queue.station is not None
            for pair in range(new % slots, len(self.grid.channels) * slots, slots)
        )

    def _serves(self, holding: tuple[Queue, Sequence[int]]) -> bool:
        return self.demands[holding[0]].service.serves(self.grid.times(holding[1]))

    def _cost(self, queue: Queue, pairs: Sequence[int]) -> float:
        """How far the queue's delay is from the best."""
        demand, times = self.demands[queue], self.grid.times(pairs)
        if (best := self.best_delays.get(queue)) is None or (
            delay := self._delay(queue, times)
        ) == best:
            return 0
        squares = sum((b - a) ** 2 for a, b in pairwise([times[-1] - self.grid.slots, *times]))
        roughness = squares * len(times) / self.grid.slots**2 - 1
        return len(demand.flows) * (delay / best - 1 + _ROUGHNESS * roughness)

    def _delay(self, queue: Queue, times: Sequence[int]) -> int:
        return self.demands[queue].service.delay(times) or 0
