"""Gives every fixed station a channel, so that no clique is crowded on any channel.

This is local search with constraint weighting. A cell in a crowded clique is packed anew at the
least cost to its cliques, and a clique's channel weighs more for as long as it stays crowded.
Deadlines interleave far more easily where there is slack, and where a cell has a channel to
itself, so the cost rises well before a channel is full, and sharing one has a price.
"""

import heapq
import math
import random
from collections.abc import Sequence
from functools import cache

from fbc.planner.channels.packing import CellPacker, Packing
from fbc.planner.channels.shared_radios import limits_beside, radios_lacking
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Budget

# Shares of a channel. Lower ones leave deadlines more slack, and take more rounds to reach.
_COMFORTABLE = 0.7
_CROWDED_FOR_DEADLINES = 0.92

# Costs, on a scale on which filling a channel to the brim costs about 1.
_CHANNEL_COST = 0.1
_SHARING_COST = 0.1
_OVERLOAD_COST = 0.5
_COST_OF_A_CHANNEL_TOO_MANY = 20

_CLIQUES_HEEDED = 8
"""A cell in more cliques heeds only the fullest, which keeps a move quick on a dense floor."""
_PATIENCE = 6
"""Rounds without progress. Required traffic that nearly fits gets twenty times as many."""
_WEIGHT_KEPT = 0.98
"""Each round. Forgetting lets the search return to places that were crowded long ago."""


def balance_channels(
    instance: Instance,
    flows: Sequence[Sequence[int]],
    start: Sequence[Sequence[int]] | None,
    budget: Budget,
    seed: int = 0,
) -> list[Packing]:
    """The least crowded packings found of each cell's optional `flows`. They may overload.

    `start` has each cell's grants on each channel, to hold its place until it is first packed.
    """
    balance = _Balance(instance, flows, start)
    order, chance = list(instance.topology.order), random.Random(seed)
    if instance.shared_radios:
        # A cell can follow the routes through it, but a route cannot follow all of its cells.
        order.sort(key=lambda cell: not instance.cells[cell].route)
    packings = {cell: balance.move(cell, chance if seed else None, frugal=True) for cell in order}
    budget.spend(len(order))
    best, least, fruitless = dict(packings), balance.congestion(), 0
    while budget and (crowded := balance.raise_weights()):
        nearly_fits = 0 < least[0] < balance.slots and not any(flows)
        if fruitless > _PATIENCE * (20 if nearly_fits else 1):
            break
        for cell in filter(crowded.__contains__, order):
            packings[cell] = balance.move(cell, chance)
        budget.spend(len(crowded))
        fruitless += 1
        if (congestion := balance.congestion()) < least:
            best, least, fruitless = dict(packings), congestion, 0
    return [best[cell] for cell in instance.vertices]


class _Balance:
    """The load and the weight of every clique on every channel."""

    def __init__(
        self,
        instance: Instance,
        flows: Sequence[Sequence[int]],
        start: Sequence[Sequence[int]] | None,
    ) -> None:
        self.slots, self.channels = instance.frame.usable_slots, instance.grid.channels
        self.least_taken, self.cliques = instance.pairs_per_colour, instance.topology.cliques
        slack_helps = instance.has_deadlines and instance.synchronised
        self.crowded = self.slots * (_CROWDED_FOR_DEADLINES if slack_helps else 1)
        self.packers = [CellPacker(instance, cell, some) for cell, some in enumerate(flows)]
        self.cliques_of: list[list[int]] = [[] for _ in flows]
        for index, clique in enumerate(self.cliques):
            for cell in clique:
                self.cliques_of[cell].append(index)
        self.loads = [[0] * len(self.cliques) for _ in self.channels]
        self.weights = [[1.0] * len(self.cliques) for _ in self.channels]
        self.counts: list[Sequence[int]] = [() for _ in flows]
        self.strain = cache(self._strain)
        self.instance, self.radio_weights = instance, dict.fromkeys(instance.shared_radios, 1.0)
        for cell, counts in enumerate(start or ()):
            self._hold(cell, counts)

    def move(self, cell: int, chance: random.Random | None, frugal: bool = False) -> Packing:
        """Packs the cell anew, at the present loads and weights."""
        self._hold(cell, ())
        strain, cliques = self.strain, self.cliques_of[cell]
        heeded = [
            [
                (loads[n], weights[n])
                for n in heapq.nlargest(_CLIQUES_HEEDED, cliques, loads.__getitem__)
            ]
            for loads, weights in zip(self.loads, self.weights, strict=True)
        ]

        @cache
        def cost(channel: int, count: int) -> float:
            if not count:
                return 0
            taken = max(count, self.least_taken)
            total = _CHANNEL_COST + _SHARING_COST * bool(heeded[channel][0][0])
            for load, weight in heeded[channel]:
                total += weight * (strain(load + taken) - strain(load))
            return total

        limits = limits_beside(self.instance, cell, self.counts)

        def tuning_cost(channels: Sequence[int]) -> float:
            excess = limits.excess(channels).items()
            return _COST_OF_A_CHANNEL_TOO_MANY * sum(self.radio_weights[n] * k for n, k in excess)

        packing = self.packers[cell].pack(cost, tuning_cost, chance, frugal)
        self._hold(cell, packing.counts)
        return packing

    def raise_weights(self) -> set[int]:
        """Makes crowded channels dearer, and returns the cells that are in a crowded clique."""
        cells: set[int] = set()
        for loads, weights in zip(self.loads, self.weights, strict=True):
            for index, load in enumerate(loads):
                weights[index] = 1 + (weights[index] - 1) * _WEIGHT_KEPT
                if load > self.crowded:
                    weights[index] += 1.2 if load > self.slots else 0.2
                    cells.update(self.cliques[index])
        for host in radios_lacking(self.instance, self.counts):
            self.radio_weights[host] += 1
            cells.update(self.instance.shared_radios[host])
        return cells

    def congestion(self) -> tuple[int, float]:
        """The grants over capacity, and then the strain, on all cliques and channels."""
        every = [load for loads in self.loads for load in loads]
        over = sum(max(0, load - self.slots) for load in every)
        # A radio too few weighs as much as half a channel too few.
        over += sum(radios_lacking(self.instance, self.counts).values()) * -(-self.slots // 2)
        return over, math.fsum(map(self.strain, every))

    def _strain(self, load: int) -> float:
        full = load / self.slots
        discomfort = max(0, full - _COMFORTABLE) / (1 - _COMFORTABLE)
        overload = _OVERLOAD_COST + _COST_OF_A_CHANNEL_TOO_MANY * (full - 1) if full > 1 else 0
        return discomfort * discomfort + overload

    def _hold(self, cell: int, counts: Sequence[int]) -> None:
        for sign, some in ((-1, self.counts[cell]), (1, counts)):
            for loads, count in zip(self.loads, some, strict=False):
                for index in self.cliques_of[cell] if count else ():
                    loads[index] += sign * max(count, self.least_taken)
        self.counts[cell] = counts
