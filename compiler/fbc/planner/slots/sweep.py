"""G-schedule for real radios: one cell after another takes from what earlier ones have left."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from fbc.planner.bitsets import union
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand
from fbc.planner.slots.insertion import insert
from fbc.planner.slots.own_grants import follows_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy

_MOST_CELLS_LOOKED_AT = 400
"""On a dense floor, looking further for pairs to reuse would take longer than all the rest."""


@dataclass(frozen=True, slots=True)
class Allocation:
    """What one cell is to carry, and roughly where."""

    flows: Sequence[int]
    tuning: Mapping[int, int] = field(default_factory=dict)
    """A channel for each fixed station."""
    share: int = 0
    """Pairs that would be enough in number, and that no neighbour's share has."""


def allocations_of(schedule: PartialSchedule) -> list[Allocation]:
    """The allocations that this schedule carries out."""
    return [Allocation(t.flows(), schedule.tuning(n), t.held) for n, t in enumerate(schedule)]


def place_cell(
    schedule: PartialSchedule, cell: int, allocation: Allocation, policy: Policy, within: int = -1
) -> list[Demand]:
    """Inserts the demands that the cell still lacks, and returns those that found no room."""
    instance, placed = schedule.instance, schedule[cell].demands
    demands = [d for d in instance.demands(cell, allocation.flows) if d.queue not in placed]
    demands.sort(key=lambda demand: priority(instance, demand, policy.packed))
    allowed = schedule.allowed(cell) & within & planned_channels(instance, cell, allocation)
    if not policy.packed:
        policy = replace(policy, favoured=_lost_to_neighbours(schedule, cell))
    tuning: dict[int | None, int] = dict(allocation.tuning.items())
    return [
        demand
        for demand in demands
        if not insert(schedule, demand, allowed, policy, tuning.get(demand.queue.station))
    ]


def priority(instance: Instance, demand: Demand, packed: bool = False) -> tuple[int, ...]:
    """Sorts a cell's demands into the order of placing.

    Packed, that is own load, required flows as listed, then the rest by falling reward. Spread,
    the demand with the least freedom comes first.
    """
    last, flows = follows_stations(instance, demand), demand.flows
    if packed:
        optional = bool(flows) and not any(instance.flows[flow].required for flow in flows)
        return last, optional, -optional * instance.reward(flows), *flows
    floating, service = not instance.is_fixed(demand.queue.station), demand.service
    return (
        last,
        not service.has_deadline,
        floating,
        not flows,
        -service.count,
        service.deadline or 0,
    )


def planned_channels(instance: Instance, cell: int, allocation: Allocation) -> int:
    """The pairs that the cell keeps to: its share's channels, where channels are scarce."""
    grid = instance.grid
    scarce = not instance.synchronised or instance.cells[cell].radios < len(grid.channels)
    return (
        grid.whole(grid.channels_in(allocation.share))
        if scarce and allocation.share
        else grid.usable
    )


def _lost_to_neighbours(schedule: PartialSchedule, cell: int) -> int:
    """Pairs that the cell's neighbours cannot use anyway. Reusing them leaves room to grow."""
    graph = schedule.instance.graph
    near = graph[cell][: _MOST_CELLS_LOOKED_AT // (len(graph[cell]) + 1)]
    return union(
        schedule[far].held for other in near for far in graph[other][:_MOST_CELLS_LOOKED_AT]
    )
