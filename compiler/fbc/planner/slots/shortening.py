"""Shortens loops: each moves to the free pairs that close it soonest, and with the least jitter."""

from collections.abc import Container, Iterator, Sequence

import numpy as np

from fbc.planner.bitsets import members
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.timing import Timetable, delays_in, settled
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.service.cheapest_loop import Offer, affordable, cheapest_loop, depths
from fbc.planner.service.timed import Timed
from fbc.planner.slots.insertion import regranted
from fbc.planner.slots.loop_offers import blank_offers, priced
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.radios import busy


def shortened(
    schedule: PartialSchedule, meter: Meter, movable: Container[int] | None = None
) -> PartialSchedule:
    """The schedule with shorter loops. Only timed flows move, and only those that are `movable`."""
    carried = set(schedule.flows()) if schedule.instance.loops else set()
    loops = [
        loop
        for loop in schedule.instance.loops
        if all(flow in carried and (movable is None or flow in movable) for flow in loop.flows)
    ]
    if not loops:
        return schedule
    schedule = schedule.copy()
    timetables = {loop: timetable_of(schedule, loop) for loop in loops}
    for _ in meter.tries(Parameters.shortening):
        before = dict(timetables)
        for loop in loops:
            timetables[loop] = _shorten(schedule, loop, timetables[loop])
        if timetables == before:
            break
    return regranted(schedule, settled(schedule.instance, timetables))


def timetable_of(schedule: PartialSchedule, loop: Loop) -> Timetable:
    """The release and the pairs of a loop that the schedule carries."""
    demands = [schedule.instance.demand((flow,)) for flow in loop.flows]
    pairs = [schedule[demand.cell].pairs[demand.queue] for demand in demands]
    service = demands[0].service
    assert isinstance(service, Timed)
    timing = service.timing(schedule.grid.times(pairs[0]))
    assert timing is not None
    return Timetable(timing[0], pairs)


def _shorten(schedule: PartialSchedule, loop: Loop, timetable: Timetable) -> Timetable:
    instance = schedule.instance
    demands = [instance.demand((flow,)) for flow in loop.flows]
    # No station changes its channel, and no cell takes another.
    channels = [
        schedule.grid.channels_in(
            schedule[d.cell].held_by_station[d.queue.station]
            if d.queue.station is not None and instance.is_fixed(d.queue.station)
            else schedule[d.cell].held
        )
        for d in demands
    ]
    for demand in demands:
        schedule.lift(demand.cell, demand.queue)
    offers = []
    for offer, demand, some in zip(blank_offers(instance, loop), demands, channels, strict=True):
        prices = np.full((len(schedule.grid.channels), schedule.grid.slots), np.inf)
        prices.flat[members(schedule.allowed(demand.cell) & ~busy(schedule, demand))] = 1
        offers.append(priced(offer, some, prices[some]))
    found = [timetable, *_soonest(loop, offers, timetable.release)]
    best = min(found, key=lambda one: _slowness(loop, one))
    for demand, pairs in zip(demands, best.pairs, strict=True):
        schedule.put(demand, pairs)
    return best


def _soonest(loop: Loop, offers: Sequence[Offer], release: int) -> Iterator[Timetable]:
    """The loop as early as it can be: with no jitter, and with what it is allowed."""
    releases = np.array([release])
    if loop.release is None:
        count = min(loop.period, affordable(loop.stages, offers))
        releases = (release + np.arange(count) * loop.period // count) % loop.period
    splits = np.ones((len(releases), max(depths(loop.stages))))
    steady = [s._replace(messages=s.messages._replace(jitter=0)) for s in loop.stages]
    for stages in [loop.stages, steady][: len(loop.stages[0].messages.spans)]:
        if found := cheapest_loop(stages, offers, releases, splits, waiting=1):
            yield Timetable(int(releases[found.trial]), [some.tolist() for some in found.pairs])


def _slowness(loop: Loop, timetable: Timetable) -> tuple[int, int, int]:
    """The loop's worst delay, and then its flows' jitters and worst delays together."""
    delays = delays_in(loop, timetable)
    worst = list(map(max, delays))
    return max(worst), sum(worst) - sum(map(min, delays)), sum(worst)
