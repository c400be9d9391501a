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
from fbc.planner.slots.loop_moves import LoopMoves
from fbc.planner.slots.market import Bid, Market
from fbc.planner.slots.own_grants import follow_stations, follows_stations, own_demand
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.retuning import may_retune
from fbc.planner.slots.sweep import Allocation, planned_channels


class _Pace(NamedTuple):
    """In rounds. A round moves the contestants, and now and then all those around them too."""

    all_move_every: int
    most_fruitless: int


_FOR_BUCKETS = _Pace(3, 200)
_FOR_LOOPS = _Pace(30, 600)
"""Their moves are slower, and so are better spent on the contestants."""
_ROUNDS_BEFORE_WITHDRAWAL = 6
_MOVES_BEFORE_WITHDRAWAL = 600
"""Both without progress. More keep more reward, and take longer."""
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
    pace = _FOR_LOOPS if instance.loops else _FOR_BUCKETS
    patience = max(_ROUNDS_BEFORE_WITHDRAWAL, _MOVES_BEFORE_WITHDRAWAL // len(bids))
    for turn in itertools.count(1):
        _move(market, loops, moving, budget)
        contestants, contested = _raise_prices(market, loops)
        if contested < fewest:
            fewest, since = contested, turn
        if not contested or not budget or turn - since > min(pace.most_fruitless, 3 * len(bids)):
            break
        if turn - since > patience and market.withdraw_near(contestants):
            fewest = np.inf
        moving = contestants if turn % pace.all_move_every else market.around(contestants)
    return _agreed(settled(instance, loops.timetables()), [bid for bid in bids if bid.channels])


def _move(market: Market, loops: LoopMoves, bids: Sequence[Bid], budget: Budget) -> None:
    for bid in loops.move_among([bid for bid in bids if bid.channels], budget):
        market.move(bid)
        budget.spend(1 + len(bid.channels) * market.instance.grid.slots // _PAIRS_PER_STEP)


def _raise_prices(market: Market, loops: LoopMoves) -> tuple[list[Bid], int]:
    """Returns the bids that are in a contest, over pairs or over a channel, and its size."""
    (contestants, contested), torn = market.raise_prices(), loops.torn()
    return list(dict.fromkeys([*contestants, *torn])), contested + len(torn)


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
        contestants = set(_raise_prices(market, loops)[0])
        moving = [bid for bid in newcomers if bid in contestants]


def _bids(instance: Instance, cell: int, allocation: Allocation) -> Iterator[Bid]:
    within = instance.grid.channels_in(planned_channels(instance, cell, allocation))
    for demand in instance.demands(cell, allocation.flows):
        station = demand.queue.station
        if follows_stations(instance, demand):
            tuned = sorted(set(allocation.tuning.values())) or within[:1]
            yield from (Bid(own_demand(cell, 1), [channel]) for channel in tuned)
            if demand.count > len(tuned):
                yield Bid(own_demand(cell, demand.count - len(tuned)), tuned)
        elif station is not None and instance.is_fixed(station):
            tuned = [allocation.tuning.get(station, within[0])]
            yield Bid(demand, within if may_retune(instance, station) else tuned, planned=tuned)
        else:
            yield Bid(demand, within, planned=instance.grid.channels_in(allocation.share))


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
