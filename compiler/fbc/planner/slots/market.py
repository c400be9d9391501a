"""The prices of a negotiation, and who holds which pairs in it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand
from fbc.planner.slots.picking import cheapest_pairs

# Higher costs end contests sooner, and get stuck more often.
COST_OF_A_RIVAL = 10
_PRICE_RISE = 0.05
_NOISE = 0.05
_COST_AT_HOME = 0.15
"""A lower one moves fewer running grants, and takes more rounds to move those that must."""


@dataclass(eq=False)
class Bid:
    """A demand, the channels that it may use, and the pairs that it holds for now.

    One that has withdrawn has no channels.
    """

    demand: Demand
    channels: list[int]
    pairs: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    planned: Sequence[int] = ()
    """Those of the channels that its cell was to use for it."""
    home: Sequence[int] = ()
    """The pairs that it has in a running schedule, which cost it less."""


class Market:
    """Each cell's price for each pair, and how many bids within its hearing hold that pair."""

    def __init__(self, instance: Instance, bids: Sequence[Bid], seed: int) -> None:
        self.instance, self.bids, grid = instance, list(bids), instance.grid
        shape = len(instance.cells), len(grid.channels), grid.slots
        self.hearing = [
            np.array([[n] for n in (cell, *near)]) for cell, near in enumerate(instance.graph)
        ]
        self.holders, self.prices = np.zeros(shape, dtype=np.int32), np.ones(shape)
        self.prices[:, :, list(instance.frame.reserved)] = np.inf
        self.by_pair = self.holders.reshape(len(instance.cells), -1)
        hopping = (n for n, station in enumerate(instance.stations) if not station.fixed)
        self.on_air: dict[int | None, np.ndarray] = {n: np.zeros(grid.slots, int) for n in hopping}
        self.bidders: dict[tuple[int, int], list[int]] = {}
        for index, bid in enumerate(bids):
            for channel in bid.channels:
                self.bidders.setdefault((bid.demand.cell, channel), []).append(index)
        self.random = np.random.RandomState(seed)

    def move(self, bid: Bid) -> None:
        """Moves the bid to the pairs that are cheapest for it now."""
        self.release(bid)
        self.hold(bid, cheapest_pairs(bid.demand, self.costs(bid), bid.channels))

    def costs(self, bid: Bid) -> np.ndarray:
        """What each pair on its channels would cost a bid that holds none."""
        cell, station, channels = bid.demand.cell, bid.demand.queue.station, bid.channels
        rows = slice(channels[0], channels[0] + 1) if len(channels) == 1 else channels
        rivals = self.holders[cell, rows]
        if station in self.on_air:
            rivals = rivals + self.on_air[station]
        noise = self.random.uniform(1, 1 + _NOISE, rivals.shape)
        costs: np.ndarray = self.prices[cell, rows] * (1 + COST_OF_A_RIVAL * rivals) * noise
        for channel, slot in (divmod(pair, costs.shape[1]) for pair in bid.home):
            if channel in channels:
                costs[channels.index(channel), slot] *= _COST_AT_HOME
        return costs

    def hold(self, bid: Bid, pairs: Sequence[int] | np.ndarray) -> None:
        """Gives these pairs to a bid that holds none."""
        bid.pairs = np.asarray(pairs, dtype=np.intp)
        self._count(bid, +1)

    def release(self, bid: Bid) -> None:
        """Takes the bid's pairs away."""
        self._count(bid, -1)
        bid.pairs = bid.pairs[:0]

    def raise_prices(self) -> tuple[list[Bid], int]:
        """Makes contested pairs dearer. Returns the bids that hold any, and how many they hold."""
        contestants, total, slots = [], 0, self.instance.grid.slots
        busy_cells = (self.by_pair.max(axis=1) > 1).tolist()
        for bid in self.bids:
            cell, on_air = bid.demand.cell, self.on_air.get(bid.demand.queue.station)
            if busy_cells[cell] or on_air is not None:
                clashes = self.by_pair[cell][bid.pairs] > 1
                if on_air is not None:
                    clashes |= on_air[bid.pairs % slots] > 1
                if count := np.count_nonzero(clashes):
                    self.prices[cell].flat[bid.pairs[clashes]] += _PRICE_RISE
                    contestants.append(bid)
                    total += int(count)
        return contestants, total

    def around(self, contestants: Sequence[Bid]) -> list[Bid]:
        """The bids that could take a pair from any of these."""
        own = {(bid.demand.cell, channel) for bid in contestants for channel in bid.channels}
        places = own.union((near, n) for cell, n in own for near in self.instance.graph[cell])
        found = {index for place in places for index in self.bidders.get(place, ())}
        return [self.bids[index] for index in sorted(found) if self.bids[index].channels]

    def withdraw_near(self, contestants: Sequence[Bid]) -> bool:
        """Withdraws one optional flow near each contest, and says if there was any."""
        instance, relieved = self.instance, set[Bid]()
        for contestant in contestants:
            if contestant in relieved:
                continue
            near = self.around([contestant])
            worths = [
                (instance.worth(flow), index)
                for index, bid in enumerate(near)
                for flow in bid.demand.flows
                if not instance.flows[flow].required
            ]
            if worths:
                relieved.update(near)
                self._lighten(near[min(worths)[1]])
        return bool(relieved)

    def _lighten(self, bid: Bid) -> None:
        if lighter := self.instance.lighter(bid.demand):
            bid.demand = lighter
            self.move(bid)
        else:
            self.release(bid)
            bid.channels = []

    def _count(self, bid: Bid, change: int) -> None:
        self.by_pair[self.hearing[bid.demand.cell], bid.pairs] += change
        if (on_air := self.on_air.get(bid.demand.queue.station)) is not None:
            on_air[bid.pairs % self.instance.grid.slots] += change
