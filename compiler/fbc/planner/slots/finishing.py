"""Lays the admitted flows out as `placement` asks, without losing any of them."""

from collections.abc import Collection, Iterator, Sequence

from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.slots.c1_limit import keeps_c1
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import SPREAD, Policy
from fbc.planner.slots.placement import sweep
from fbc.planner.slots.polishing import polish
from fbc.planner.slots.refill import refill
from fbc.planner.slots.shortening import shortened
from fbc.planner.slots.sweep import Allocation, allocations_of, place_cell
from fbc.planner.topology.orders import lightest_row_last


def finish(schedule: PartialSchedule, fillers: Collection[int], meter: Meter) -> PartialSchedule:
    """The schedule in the plant's style, with none of the `fillers` left out that would fit.

    Where packing frees room for more flows, a spread schedule admits those too.
    """
    instance, schedule = schedule.instance, schedule.copy()
    packed = instance.options.placement == "packed"
    refill(schedule, fillers)
    left_out = set(fillers).difference(schedule.flows())
    may_gain = left_out and not (instance.only_counts_matter and instance.topology.chordal)
    if packed or (may_gain and meter.limit(Parameters.compaction)):
        tight = shortened(laid_afresh(schedule, Policy(packed=True)), meter)
        refill(tight, fillers)
        if packed:
            return tight
        if not left_out.isdisjoint(tight.flows()):
            schedule = laid_afresh(tight, SPREAD)
    polish(schedule, meter.budget(Parameters.polishing))
    schedule = shortened(schedule, meter)
    refill(schedule, fillers)
    return schedule


def laid_afresh(schedule: PartialSchedule, policy: Policy) -> PartialSchedule:
    """The same flows under this policy: the whole plant at once if that works, or cell by cell."""
    instance, allocations = schedule.instance, allocations_of(schedule)
    plans = [allocations]
    if policy.packed and instance.channels_matter:
        # Fig. 1 knows no planned channels, so those are used only if it fails without them.
        plans.insert(0, [Allocation(allocation.flows) for allocation in allocations])
    for plan in plans:
        for order in _orders(schedule, policy):
            if (fresh := sweep(instance, plan, policy, order)) and keeps_c1(fresh):
                return fresh
    fresh = schedule.copy()
    for cell in instance.topology.order:
        before = fresh.snapshot(cell)
        fresh.restore(cell, Table())
        unplaced = place_cell(fresh, cell, allocations[cell], policy)
        if unplaced or fresh[cell].held.bit_count() > before.held.bit_count():
            fresh.restore(cell, before)
    return fresh


def _orders(schedule: PartialSchedule, policy: Policy) -> Iterator[Sequence[int]]:
    instance = schedule.instance
    if policy.packed and list(instance.vertices) != instance.topology.order:
        yield instance.vertices
    yield instance.topology.order
    if not instance.topology.chordal:
        yield lightest_row_last(instance.graph, schedule.loads())
