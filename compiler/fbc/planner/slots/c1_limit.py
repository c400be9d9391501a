"""`--require-c1`: holds the cells' grants to the paper's C1 in the order listed."""

from collections.abc import Container, Iterable

from fbc.planner.slots.insertion import insert
from fbc.planner.slots.own_grants import follow_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.topology.c1 import c1_rows


def keeps_c1(schedule: PartialSchedule, cells: Iterable[int] | None = None) -> bool:
    """Whether the rows of these cells, or of all, fit; or else nobody asked that they should."""
    instance = schedule.instance
    return not instance.options.require_c1 or all(
        sum(schedule[n].held.bit_count() for n in (cell, *instance.graph[cell]) if n <= cell)
        <= instance.frame.capacity
        for cell in (instance.vertices if cells is None else cells)
    )


def shed_to_c1(schedule: PartialSchedule, first: Container[int] = ()) -> bool:
    """Drops optional flows from each row that is too heavy, and says whether that was enough.

    The `first` flows go first, and then the least rewarding.
    """
    instance = schedule.instance
    for row in c1_rows(instance.graph) if instance.options.require_c1 else ():
        optional = [
            f for cell in row for f in schedule[cell].flows() if not instance.flows[f].required
        ]
        for flow in sorted(optional, key=lambda flow: (flow not in first, instance.reward([flow]))):
            if not keeps_c1(schedule, row[-1:]):
                _drop(schedule, flow)
    return keeps_c1(schedule)


def _drop(schedule: PartialSchedule, flow: int) -> None:
    instance = schedule.instance
    cell, queue = instance.flows[flow].cell, instance.queues[flow]
    others = [other for other in schedule[cell].demands[queue].flows if other != flow]
    if demand := instance.queue_demand(cell, queue, others):
        insert(schedule, demand, allowed=0)
    else:
        schedule.lift(cell, queue)
    follow_stations(schedule, cell, allowed=0)
