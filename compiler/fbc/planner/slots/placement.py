"""Turns allocations into grants: by a sweep, and by negotiation and ejection where that sticks."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from fbc.planner.bitsets import union
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.slots.class_shares import in_whole_classes
from fbc.planner.slots.ejection import ejection_search
from fbc.planner.slots.negotiation import negotiate
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import SPREAD, Policy
from fbc.planner.slots.sweep import Allocation, place_cell

_EFFORT_FOR_OPTIONAL_FLOWS = Fraction(1, 4)
_FEW_FLOWS = 50
"""With more, negotiating only to save a few grants would double the time."""


class Draft(NamedTuple):
    """A partial schedule, and the demands that it should serve and does not."""

    schedule: PartialSchedule
    unplaced: list[Demand]


def place(
    instance: Instance, allocations: Sequence[Allocation], meter: Meter, seed: int = 0
) -> Draft:
    """Places all that it can. Optional flows give way, so only required demands stay unplaced."""
    schedule, unplaced = _first_draft(instance, allocations, meter, seed)
    if not any(map(instance.required_part, unplaced)):
        meter = meter.scaled(_EFFORT_FOR_OPTIONAL_FLOWS)
    for shed in (False, True):
        patience = meter.budget(Parameters.ejection_search)
        schedule, unplaced = ejection_search(schedule, unplaced, patience, shed=shed)
    return Draft(schedule, list(filter(None, map(instance.required_part, unplaced))))


def sweep(
    instance: Instance, allocations: Sequence[Allocation], policy: Policy, order: Sequence[int]
) -> PartialSchedule | None:
    """Each cell takes what suits it best from all that earlier cells have left, if that works."""
    schedule = PartialSchedule(instance)
    for cell in order:
        if place_cell(schedule, cell, allocations[cell], policy):
            return None
    return schedule


def _first_draft(
    instance: Instance, allocations: Sequence[Allocation], meter: Meter, seed: int
) -> Draft:
    """A flawless sweep, or else what negotiation makes of it. No sweep can place a loop."""
    moves = meter.budget(Parameters.loop_negotiation if instance.loops else Parameters.negotiation)

    def negotiated() -> Draft:
        return _completed(negotiate(instance, allocations, moves, seed), allocations, SPREAD)

    if instance.open_loops:
        return negotiated()
    drafts = []
    for draft in _sweeps(instance, allocations):
        if _flaws(draft) == (0, 0):
            return draft
        drafts.append(draft)
    draft = min(drafts, key=_flaws)
    if not (moves and _worth_negotiating(instance, draft)):
        return draft
    return negotiated() if draft.unplaced else min(draft, negotiated(), key=_flaws)


def _sweeps(instance: Instance, allocations: Sequence[Allocation]) -> Iterator[Draft]:
    """Greedy drafts, those with the most even spacing first."""
    if swept := sweep(instance, allocations, SPREAD, instance.topology.order):
        yield Draft(swept, [])
    yield _within_shares(instance, allocations)
    if instance.loops and not instance.channels_matter:
        yield _within_shares(instance, in_whole_classes(instance, allocations))
    # Shares of less than a channel can pile up in a few slots, which one radio cannot use.
    slivers = max(map(len, instance.topology.cliques)) > len(instance.grid.channels)
    if not swept and slivers and any(not station.fixed for station in instance.stations):
        yield _completed(PartialSchedule(instance), allocations, Policy(level=True))


def _completed(
    schedule: PartialSchedule, allocations: Sequence[Allocation], policy: Policy
) -> Draft:
    """Sweeps on to the last cell, whatever finds no room."""
    order = schedule.instance.topology.order
    unplaced = [d for cell in order for d in place_cell(schedule, cell, allocations[cell], policy)]
    return Draft(schedule, unplaced)


def _worth_negotiating(instance: Instance, draft: Draft) -> bool:
    """Whether negotiation is likely to mend this flawed draft, at a fair cost."""
    if not draft.unplaced:
        return len(instance.flows) <= _FEW_FLOWS
    # Optional flows that may choose among channels find room more quickly by ejection.
    tied = instance.channels_matter or len(instance.grid.channels) == 1
    return instance.has_deadlines and (tied or any(map(instance.required_part, draft.unplaced)))


def _flaws(draft: Draft) -> tuple[int, int]:
    """The grants that found no room, and those spent on making up for uneven slots."""
    needed = sum(demand.count for table in draft.schedule for demand in table.demands.values())
    return sum(demand.count for demand in draft.unplaced), sum(draft.schedule.loads()) - needed


def _within_shares(instance: Instance, allocations: Sequence[Allocation]) -> Draft:
    """No cell touches the share of a neighbour that is still to come."""
    schedule, unplaced = PartialSchedule(instance), []
    promised = [allocation.share for allocation in allocations]
    for cell in instance.topology.order:
        within = ~schedule.shadow(union(promised[other] for other in instance.graph[cell]))
        unplaced += place_cell(schedule, cell, allocations[cell], SPREAD, within)
        promised[cell] = 0
    return Draft(schedule, unplaced)
