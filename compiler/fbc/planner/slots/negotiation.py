"""Negotiated congestion, as in the PathFinder router: interleaves deadlines that a sweep cannot.

Every demand holds pairs at all times, contested or not. Each in turn moves to its cheapest, and a
pair grows dearer for as long as it is contested. Where a contest drags on, the optional flow nearby
that earns least for its grants withdraws.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.lowered import OWN, Queue
from fbc.planner.instance.timing import Timetable, settled
from fbc.planner.meter import Budget
from fbc.planner.slots.insertion import grant
from fbc.planner.slots.loop_moves import LoopMoves, may_retune
from fbc.planner.slots.market import Bid, Market
from fbc.planner.slots.own_grants import follow_stations, follows_stations, own_demand
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.sweep import Allocation, planned_channels

_ALL_MOVE_EVERY = 3
"""In the other rounds only the contestants move, and not those around them."""
_ROUNDS_BEFORE_WITHDRAWAL = 6
_MOVES_BEFORE_WITHDRAWAL = 600
"""Both without progress. More keep more reward, and take longer."""
_MOST_FRUITLESS_ROUNDS = 200
_ROUNDS_OF_NEWCOMERS = 8
"""Before any running demand is asked to move."""
_PAIRS_PER_STEP = 400
"""A move among more pairs counts as several steps."""


class Homes(NamedTuple):
    """A running schedule: the pairs of each cell's queues, and the timetables of its loops."""

    pairs: Sequence[Mapping[Queue, Sequence[int]]]
    timetables: Mapping[Loop, Timetable]


def negotiate(
    instance: Instance,
    allocations: Sequence[Allocation],
    budget: Budget,
    seed: int,
    homes: Homes | None = None,
) -> PartialSchedule:
    """A schedule of those demands that came out uncontested, with its loops settled."""
    bids = [bid for cell, one in enumerate(allocations) for bid in _bids(instance, cell, one)]
    bids.sort(key=lambda bid: (not bid.demand.service.has_deadline, -bid.demand.count))
    market = Market(instance, bids, seed)
    loops, moving, fewest, since = LoopMoves(market), bids, np.inf, 0
    if homes:
        _move_in(market, loops, homes, budget)
        moving = []
    patience = max(_ROUNDS_BEFORE_WITHDRAWAL, _MOVES_BEFORE_WITHDRAWAL // len(bids))
    for turn in itertools.count(1):
        _move(market, loops, moving, budget)
        contestants, contested = market.raise_prices()
        if contested < fewest:
            fewest, since = contested, turn
        if not contested or not budget or turn - since > min(_MOST_FRUITLESS_ROUNDS, 3 * len(bids)):
            break
        if turn - since > patience and market.withdraw_near(contestants):
            fewest = np.inf
        moving = contestants if turn % _ALL_MOVE_EVERY else market.around(contestants)
    return _agreed(settled(instance, loops.timetables()), [bid for bid in bids if bid.channels])


def _move(market: Market, loops: LoopMoves, bids: Sequence[Bid], budget: Budget) -> None:
    for bid in loops.move_among([bid for bid in bids if bid.channels], budget):
        market.move(bid)
        budget.spend(1 + len(bid.channels) * market.instance.grid.slots // _PAIRS_PER_STEP)


def _move_in(market: Market, loops: LoopMoves, homes: Homes, budget: Budget) -> None:
    """Starts each bid on its running pairs, and lets the rest look for room between those."""
    instance = market.instance
    loops.start_from(homes.timetables)
    for bid in market.bids:
        demand = bid.demand
        bid.home = homes.pairs[demand.cell].get(demand.queue, ())
        kept = [pair for pair in bid.home if pair // instance.grid.slots in bid.channels]
        by_itself = not (loops.has(bid) or follows_stations(instance, demand))
        if by_itself and demand.service.serves(instance.grid.times(kept)):
            market.hold(bid, kept)
    newcomers = [bid for bid in market.bids if not len(bid.pairs)]
    moving = newcomers
    for _ in range(_ROUNDS_OF_NEWCOMERS):
        _move(market, loops, moving, budget)
        contestants = set(market.raise_prices()[0])
        moving = [bid for bid in newcomers if bid in contestants]


def _bids(instance: Instance, cell: int, allocation: Allocation) -> Iterator[Bid]:
    planned = instance.grid.channels_in(planned_channels(instance, cell, allocation))
    for demand in instance.demands(cell, allocation.flows):
        station = demand.queue.station
        if follows_stations(instance, demand):
            tuned = sorted(set(allocation.tuning.values())) or planned[:1]
            yield from (Bid(own_demand(cell, 1), [channel]) for channel in tuned)
            if demand.count > len(tuned):
                yield Bid(own_demand(cell, demand.count - len(tuned)), tuned)
        elif station is not None and instance.is_fixed(station):
            tuned = [allocation.tuning.get(station, planned[0])]
            yield Bid(demand, planned if may_retune(instance, station) else tuned)
        else:
            yield Bid(demand, planned)


def _agreed(instance: Instance, bids: Sequence[Bid]) -> PartialSchedule:
    """Grants each bid its pairs, if those that came before it have left enough."""
    schedule = PartialSchedule(instance)

    def stake(bid: Bid) -> tuple[bool, int]:
        return instance.required_part(bid.demand) is None, -instance.reward(bid.demand.flows)

    for bid in sorted(bids, key=stake):
        demand = instance.demand(bid.demand.flows) if bid.demand.flows else bid.demand
        pairs = still_valid(schedule, demand, bid.pairs.tolist())
        if follows_stations(instance, demand):
            pairs += schedule[demand.cell].pairs.get(OWN, ())
        if demand.service.serves(instance.grid.times(pairs)):
            grant(schedule, demand, pairs)
    for cell in instance.vertices:
        if not follow_stations(schedule, cell, schedule.allowed(cell)):
            schedule.lift(cell, OWN)
    return schedule
