"""A cell with `own_per_radio` keeps its own grants wherever its stations are."""

from fbc.planner.bitsets import mask_of
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import OWN, Demand
from fbc.planner.service.contract import Service
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import SPREAD, Policy, pick


def follows_stations(instance: Instance, demand: Demand) -> bool:
    """Whether these are such a cell's own grants, which must be placed after its stations."""
    return demand.queue == OWN and instance.cells[demand.cell].own_per_radio


def own_demand(cell: int, count: int) -> Demand:
    """The demand for so many grants of the cell's own."""
    return Demand(cell, OWN, (), Service(count))


def follow_stations(
    schedule: PartialSchedule, cell: int, allowed: int, policy: Policy = SPREAD
) -> bool:
    """Moves the own grants to the channels with stations, one at least to each, if it can."""
    instance, grid, table = schedule.instance, schedule.grid, schedule[cell]
    if not instance.cells[cell].own_per_radio:
        return True
    channels = sorted(set(schedule.tuning(cell).values()))
    count = max(instance.cells[cell].own_load, len(channels))
    old, free = table.pairs.get(OWN, ()), allowed & ~table.held & grid.whole(channels)
    first_on = {pair // grid.slots: pair for pair in reversed(old)}
    pairs = []
    for channel in channels:
        if channel in first_on:
            pairs.append(first_on[channel])
        elif found := pick(instance, own_demand(cell, 1), free & grid.whole([channel]), policy):
            pairs += found
        else:
            return False
    pairs += [p for p in old if p // grid.slots in channels and p != first_on[p // grid.slots]]
    if (lacking := count - len(pairs)) > 0:
        pairs += pick(instance, own_demand(cell, lacking), free & ~mask_of(pairs), policy) or ()
    if len(pairs) < count:
        return False
    if count:
        schedule.put(own_demand(cell, count), pairs[:count])
    else:
        schedule.lift(cell, OWN)
    return True
