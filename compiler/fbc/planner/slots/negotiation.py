"""Negotiated congestion, as in the PathFinder router: interleaves deadlines that a sweep cannot.

Every demand holds pairs at all times, contested or not. Each in turn moves to its cheapest, and a
pair grows dearer for as long as it is contested. Where a contest drags on, the optional flow nearby
that earns least for its grants withdraws.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import OWN, Demand
from fbc.planner.meter import Budget
from fbc.planner.slots.insertion import grant
from fbc.planner.slots.own_grants import follow_stations, follows_stations, own_demand
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import cheapest_pairs
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.sweep import Allocation, planned_channels

# Higher costs end contests sooner, and get stuck more often.
_COST_OF_A_RIVAL = 10
_PRICE_RISE = 0.05
_NOISE = 0.05
_ALL_MOVE_EVERY = 3
"""In the other rounds only the contestants move, and not those around them."""
_ROUNDS_BEFORE_WITHDRAWAL = 6
_MOVES_BEFORE_WITHDRAWAL = 600
"""Both without progress. More keep more reward, and take longer."""
_MOST_FRUITLESS_ROUNDS = 200
_PAIRS_PER_STEP = 400
"""A move among more pairs counts as several steps."""


@dataclass(eq=False)
class _Bid:
    """A demand, the channels that it may use, and the pairs that it holds for now.

    One that has withdrawn has no channels.
    """

    demand: Demand
    channels: list[int]
    pairs: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=np.intp))


def negotiate(
    instance: Instance, allocations: Sequence[Allocation], budget: Budget, seed: int
) -> PartialSchedule:
    """A schedule of those demands that came out uncontested."""
    bids = [bid for cell, one in enumerate(allocations) for bid in _bids(instance, cell, one)]
    bids.sort(key=lambda bid: (not bid.demand.service.timed, -bid.demand.count))
    market, moving = _Market(instance, bids, seed), bids
    fewest, since = np.inf, 0
    patience = max(_ROUNDS_BEFORE_WITHDRAWAL, _MOVES_BEFORE_WITHDRAWAL // len(bids))
    for turn in itertools.count(1):
        for bid in (bid for bid in moving if bid.channels):
            market.move(bid)
            budget.spend(1 + len(bid.channels) * instance.grid.slots // _PAIRS_PER_STEP)
        contestants, contested = market.raise_prices()
        if contested < fewest:
            fewest, since = contested, turn
        if not contested or not budget or turn - since > min(_MOST_FRUITLESS_ROUNDS, 3 * len(bids)):
            break
        if turn - since > patience and market.withdraw_near(contestants):
            fewest = np.inf
        moving = contestants if turn % _ALL_MOVE_EVERY else market.around(contestants)
    return _settled(instance, [bid for bid in bids if bid.channels])


def _bids(instance: Instance, cell: int, allocation: Allocation) -> Iterator[_Bid]:
    planned = instance.grid.channels_in(planned_channels(instance, cell, allocation))
    for demand in instance.demands(cell, allocation.flows):
        station = demand.queue.station
        if follows_stations(instance, demand):
            tuned = sorted(set(allocation.tuning.values())) or planned[:1]
            yield from (_Bid(own_demand(cell, 1), [channel]) for channel in tuned)
            if demand.count > len(tuned):
                yield _Bid(own_demand(cell, demand.count - len(tuned)), tuned)
        elif station is not None and instance.is_fixed(station):
            yield _Bid(demand, [allocation.tuning.get(station, planned[0])])
        else:
            yield _Bid(demand, planned)


def _settled(instance: Instance, bids: Sequence[_Bid]) -> PartialSchedule:
    """Grants each bid its pairs, if those that came before it have left enough."""
    schedule = PartialSchedule(instance)

    def stake(bid: _Bid) -> tuple[bool, int]:
        return instance.required_part(bid.demand) is None, -instance.reward(bid.demand.flows)

    for bid in sorted(bids, key=stake):
        demand = bid.demand
        pairs = still_valid(schedule, demand, bid.pairs.tolist())
        if follows_stations(instance, demand):
            pairs += schedule[demand.cell].pairs.get(OWN, ())
        if demand.service.serves(instance.grid.times(pairs)):
            grant(schedule, demand, pairs)
    for cell in instance.vertices:
        if not follow_stations(schedule, cell, schedule.allowed(cell)):
            schedule.lift(cell, OWN)
    return schedule


class _Market:
    """Each cell's price for each pair, and how many bids within its hearing hold that pair."""

    def __init__(self, instance: Instance, bids: Sequence[_Bid], seed: int) -> None:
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

    def move(self, bid: _Bid) -> None:
        """Moves the bid to the pairs that are cheapest for it now."""
        self._count(bid, -1)
        demand, channels = bid.demand, bid.channels
        rows = slice(channels[0], channels[0] + 1) if len(channels) == 1 else channels
        rivals = self.holders[demand.cell, rows]
        if demand.queue.station in self.on_air:
            rivals = rivals + self.on_air[demand.queue.station]
        noise = self.random.uniform(1, 1 + _NOISE, rivals.shape)
        costs = self.prices[demand.cell, rows] * (1 + _COST_OF_A_RIVAL * rivals) * noise
        bid.pairs = np.array(cheapest_pairs(demand, costs, channels), dtype=np.intp)
        self._count(bid, +1)

    def raise_prices(self) -> tuple[list[_Bid], int]:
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

    def around(self, contestants: Sequence[_Bid]) -> list[_Bid]:
        """The bids that could take a pair from any of these."""
        own = {(bid.demand.cell, channel) for bid in contestants for channel in bid.channels}
        places = own.union((near, n) for cell, n in own for near in self.instance.graph[cell])
        found = {index for place in places for index in self.bidders.get(place, ())}
        return [self.bids[index] for index in sorted(found) if self.bids[index].channels]

    def withdraw_near(self, contestants: Sequence[_Bid]) -> bool:
        """Withdraws one optional flow near each contest, and says if there was any."""
        instance, relieved = self.instance, set[_Bid]()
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

    def _lighten(self, bid: _Bid) -> None:
        if lighter := self.instance.lighter(bid.demand):
            bid.demand = lighter
            self.move(bid)
        else:
            self._count(bid, -1)
            bid.pairs, bid.channels = bid.pairs[:0], []

    def _count(self, bid: _Bid, change: int) -> None:
        self.by_pair[self.hearing[bid.demand.cell], bid.pairs] += change
        if (on_air := self.on_air.get(bid.demand.queue.station)) is not None:
            on_air[bid.pairs % self.instance.grid.slots] += change
