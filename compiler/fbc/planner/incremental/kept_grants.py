"""Starts a schedule from all of a baseline's grants that are still valid."""

from collections.abc import Callable, Collection, Mapping, Sequence

from fbc.planner.bitsets import mask_of
from fbc.planner.incremental.baseline import Baseline
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import OWN, Demand, Queue
from fbc.planner.slots.insertion import grant, insert
from fbc.planner.slots.own_grants import follow_stations, follows_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import SPREAD
from fbc.planner.slots.placement import Draft
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.sweep import priority


def keep_valid(
    instance: Instance, running: Baseline, flows: Collection[int], rank: Callable[[Demand], int]
) -> Draft:
    """Serves `flows` from their running grants first, and then from what is free.

    Of two demands whose grants now collide, the one of lower `rank` keeps them.
    """
    schedule = PartialSchedule(instance)
    old = [running_pairs(instance, cell, running, flows) for cell in instance.vertices]
    masks = [mask_of(pair for pairs in queues.values() for pair in pairs) for queues in old]
    demands = [
        instance.demands(cell, [flow for flow in instance.flows_in[cell] if flow in flows])
        for cell in instance.vertices
    ]

    def collisions(cell: int) -> int:
        return sum(bool(schedule.shadow(masks[cell]) & masks[n]) for n in instance.graph[cell])

    # Where new neighbours collide, the cell in most collisions is the one to give way.
    queued = [
        demand
        for cell in sorted(instance.vertices, key=collisions)
        for demand in sorted(demands[cell], key=lambda one: follows_stations(instance, one))
    ]
    for demand in sorted(queued, key=rank):
        if pairs := still_valid(schedule, demand, old[demand.cell].get(demand.queue, ())):
            grant(schedule, demand, pairs)
    order = instance.topology.order
    return Draft(schedule, [d for n in order for d in _complete(schedule, n, demands[n], old[n])])


def _complete(
    schedule: PartialSchedule,
    cell: int,
    demands: Sequence[Demand],
    old: Mapping[Queue, Sequence[int]],
) -> list[Demand]:
    """Gives the cell's demands what they lack, running ones first. Returns those left out."""
    instance, allowed, unplaced = schedule.instance, schedule.allowed(cell), []
    tuning = {queue.station: pairs[0] // schedule.grid.slots for queue, pairs in old.items()}
    follow_stations(schedule, cell, allowed=0)
    for demand in sorted(
        demands,
        key=lambda d: (follows_stations(instance, d), d.queue not in old, priority(instance, d)),
    ):
        if not insert(schedule, demand, allowed, SPREAD, tuning.get(demand.queue.station)):
            schedule.lift(cell, demand.queue)
            unplaced.append(demand)
    return unplaced


def running_pairs(
    instance: Instance, cell: int, running: Baseline, flows: Collection[int]
) -> dict[Queue, list[int]]:
    """The pairs that the baseline gave each of the cell's queues, for these flows or for none."""
    slots, index_of = instance.frame.slots, {c: n for n, c in enumerate(instance.frame.channels)}
    wanted = (flow for flow in instance.flows_in[cell] if flow in flows)
    by_flow = {instance.flows[flow].source.name: instance.queues[flow] for flow in wanted}
    idle = {
        instance.stations[n].source.name: Queue(n, "uplink") for n in instance.stations_in[cell]
    }
    carrying = set(by_flow.values())
    found: dict[Queue, list[int]] = {}
    for old in running.grants_in(instance, cell):
        queue = by_flow.get(old.flow or "")
        if old.flow is None and old.station is None:
            queue = OWN
        elif queue is None and old.direction == "uplink":
            # A station whose uplink flows have all gone may need one of their grants still.
            queue = idle.get(old.station or "")
            queue = None if old.flow is not None and queue in carrying else queue
        if queue is not None and old.channel in index_of and 0 <= old.slot < slots:
            found.setdefault(queue, []).append(index_of[old.channel] * slots + old.slot)
    return found
