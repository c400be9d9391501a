"""Admits optional flows into whatever room is left, without moving a grant."""

from collections.abc import Iterable

from fbc.planner.instance.lowered import Demand
from fbc.planner.slots.c1_limit import keeps_c1
from fbc.planner.slots.insertion import insert
from fbc.planner.slots.own_grants import follow_stations
from fbc.planner.slots.partial_schedule import PartialSchedule, Table


def refill(schedule: PartialSchedule, flows: Iterable[int]) -> None:
    """Tries the most reward per grant first. Afterwards none of these flows would fit."""
    instance = schedule.instance
    waiting = [flow for flow in set(flows) if flow not in _queue_flows(schedule, flow)]
    # Ties go by name, so that listing the flows in another order changes no table.
    for flow in sorted(waiting, key=lambda f: (-instance.worth(f), instance.flows[f].source.name)):
        cell = instance.flows[flow].cell
        if table := table_with(schedule, flow):
            before = schedule.snapshot(cell)
            schedule.restore(cell, table)
            if not keeps_c1(schedule, [cell, *instance.graph[cell]]):
                schedule.restore(cell, before)


def table_with(schedule: PartialSchedule, flow: int) -> Table | None:
    """What the table of the flow's cell would be with the flow added, if there is room."""
    demand = demand_with(schedule, flow)
    cell, allowed = demand.cell, schedule.allowed(demand.cell)
    before = schedule.snapshot(cell)
    if demand.count > (allowed & ~before.held).bit_count() + len(
        before.pairs.get(demand.queue, ())
    ):
        return None
    fits = insert(schedule, demand, allowed) and follow_stations(schedule, cell, allowed)
    after = schedule.snapshot(cell)
    schedule.restore(cell, before)
    return after if fits else None


def demand_with(schedule: PartialSchedule, flow: int) -> Demand:
    """What the flow's queue would demand with the flow admitted."""
    return schedule.instance.demand(tuple(sorted([*_queue_flows(schedule, flow), flow])))


def _queue_flows(schedule: PartialSchedule, flow: int) -> tuple[int, ...]:
    instance = schedule.instance
    demand = schedule[instance.flows[flow].cell].demands.get(instance.queues[flow])
    return demand.flows if demand else ()
