"""Says why an optional flow was left out."""

from collections.abc import Sequence

from fbc.model.schedule import Crowding
from fbc.model.wording import counted, slots_text
from fbc.planner.instance.lowered import Demand
from fbc.planner.result.groups import Group, group_of
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.refill import demand_with, table_with


def reason(schedule: PartialSchedule, flow: int, crowding: Sequence[Crowding]) -> str:
    """The first thing that keeps the flow out of this schedule."""
    instance, demand = schedule.instance, demand_with(schedule, flow)
    frame, table, queue = instance.frame, schedule[demand.cell], demand.queue
    lowered, deadline = instance.cells[demand.cell], demand.service.deadline
    cell = "its route" if lowered.route else lowered.source.name
    if demand.service.hopeless and instance.flows[flow].timing:
        return f"even with all of {cell}'s slots, its messages cannot all arrive in time"
    if demand.service.hopeless and deadline is not None:
        whose = "its" if deadline == instance.flows[flow].deadline else "its queue's"
        return (
            f"{whose} deadline of {slots_text(deadline, frame)} cannot be met: even with all of "
            f"{cell}'s slots, the delay would be {slots_text(instance.least_delay(demand), frame)}"
        )
    more = demand.count - len(table.pairs.get(queue, ()))
    needs = f"it needs {counted(max(1, more), 'grant')}"
    if demand.count > frame.capacity:
        return f"{needs}, but {cell} has only {counted(frame.capacity, 'pair')} in all"
    if queue.station is not None:
        idle = frame.usable_slots - table.held_by_station.get(queue.station, 0).bit_count()
        if more > idle:
            station = instance.stations[queue.station].source.name
            station += "" if lowered.route else f" in {cell}"
            return f"{needs}, but the one radio of {station} has {counted(idle, 'slot')} left"
    _, cells, held, vehicles = crowding[demand.cell]
    if held + more > frame.capacity:
        group = Group(cells, vehicles)
        are = "is" if group.is_one else "are"
        left = f"{frame.capacity - held:,} of {counted(frame.capacity, 'pair')} left"
        return f"{needs}, but {group} {are} too full, with {left}"
    if table_with(schedule, flow):
        options = instance.options
        rule = "--require-c1" if options.require_c1 else f"admission: {options.admission}"
        return f"{needs}, but `{rule}` keeps it out of {cell}"
    return f"{needs}, but {_what_is_left(schedule, demand, more)}"


def _what_is_left(schedule: PartialSchedule, demand: Demand, more: int) -> str:
    instance, cell, station = schedule.instance, demand.cell, demand.queue.station
    around = [cell, *(other for other in instance.graph[cell] if schedule[other].held)]
    group, free = group_of(instance, around), schedule.free(cell)
    leave = f"{group} leave{'s' * group.is_one}"
    if free.bit_count() < more:
        return f"{leave} only {counted(free.bit_count(), 'pair')} free"
    if station is not None and (channel := schedule.tuning(cell).get(station)) is not None:
        room, number = schedule.grid.counts(free)[channel], instance.frame.channels[channel]
        if room < more:
            return f"{leave} only {counted(room, 'slot')} free on its station's channel, {number}"
    if demand.service.deadline is not None:
        deadline = slots_text(demand.service.deadline, instance.frame)
        return f"{leave} no slots within its radio's reach that meet a deadline of {deadline}"
    return f"{leave} too few pairs free on the channels and slots that its radio can use"
