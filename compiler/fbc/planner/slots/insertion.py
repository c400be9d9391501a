"""Inserts one demand into a schedule, obeying the radios, and moves no other."""

from collections.abc import Sequence

from fbc.planner.bitsets import mask_of
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand
from fbc.planner.instance.resource_grid import ResourceGrid
from fbc.planner.instance.timing import settled_like
from fbc.planner.slots.own_grants import follow_stations, follows_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import SPREAD, Policy, pick
from fbc.planner.slots.radios import busy, reaches


def insert(
    schedule: PartialSchedule,
    demand: Demand,
    allowed: int,
    policy: Policy = SPREAD,
    channel: int | None = None,
) -> bool:
    """Serves the demand from the `allowed` pairs, or else changes nothing and says so.

    It keeps what it can of the queue's pairs. `channel` is a fixed station's planned one.
    """
    if follows_stations(schedule.instance, demand):
        return follow_stations(schedule, demand.cell, allowed, policy)
    kept = schedule[demand.cell].pairs.get(demand.queue, ())
    pairs: Sequence[int] | None = kept
    if not demand.service.serves(schedule.grid.times(kept)):
        pairs = _choose(schedule, demand, allowed & ~busy(schedule, demand), policy, channel)
    if pairs is None:
        return False
    schedule.put(demand, _pruned(schedule.grid, demand, kept, pairs) if kept else pairs)
    return True


def grant(schedule: PartialSchedule, demand: Demand, pairs: Sequence[int]) -> None:
    """Gives the demand these pairs, less any that it is served without."""
    schedule.put(demand, pairs)
    if len(pairs) > demand.count and not follows_stations(schedule.instance, demand):
        insert(schedule, demand, allowed=0)


def transplanted(schedule: PartialSchedule, instance: Instance) -> PartialSchedule:
    """The same grants as a schedule of `instance`, a variant that they also serve."""
    if instance is schedule.instance:
        return schedule
    return regranted(schedule, settled_like(instance, schedule.instance))


def regranted(schedule: PartialSchedule, instance: Instance) -> PartialSchedule:
    """The same, for an instance whose loops have been settled around these grants."""
    moved = PartialSchedule(instance)
    for table in schedule:
        for queue, old in table.demands.items():
            grant(moved, instance.demand(old.flows) if old.flows else old, table.pairs[queue])
    return moved


def _choose(
    schedule: PartialSchedule, demand: Demand, free: int, policy: Policy, channel: int | None
) -> list[int] | None:
    instance, grid, table = schedule.instance, schedule.grid, schedule[demand.cell]
    kept = mask_of(table.pairs.get(demand.queue, ()))
    offers = (free & reach | kept for reach in reaches(schedule, demand, free, channel))
    picks = filter(None, (pick(instance, demand, offer, policy) for offer in offers))
    if not policy.packed or channel is not None:
        return next(picks, None)
    if instance.is_fixed(demand.queue.station):
        return min(
            picks, key=lambda p: (len(p), grid.times(p)[0], p[0] // grid.slots), default=None
        )
    first, limits = pick(instance, demand, free | kept, policy), schedule.radio_limits(demand.cell)
    if first and limits.allow(grid.channels_in(table.held | mask_of(first))):
        return first
    return next(picks, None)


def _pruned(
    grid: ResourceGrid, demand: Demand, kept: Sequence[int], added: Sequence[int]
) -> list[int]:
    """Both sets, less all that the demand can do without: added pairs go first, crowded first."""
    old = set(kept)
    pairs = sorted(old.union(added), key=lambda pair: (pair % grid.slots, pair))
    if len(pairs) == demand.count:
        return pairs
    gaps = {
        pair: (pairs[(index + 1) % len(pairs)] - pairs[index - 1]) % grid.slots
        for index, pair in enumerate(pairs)
    }
    for pair in sorted(pairs, key=lambda pair: (pair in old, gaps[pair])):
        if demand.service.serves(grid.times(fewer := [other for other in pairs if other != pair])):
            pairs = fewer
    return pairs
