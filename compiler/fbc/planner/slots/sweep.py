"""G-schedule for real radios: one cell after another takes from what earlier ones have left."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from fbc.planner.bitsets import union
from fbc.planner.instance.demands import Demand
from fbc.planner.slots.hopping import make_way
from fbc.planner.slots.insertion import fit, follows_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy, class_spacing
from fbc.planner.slots.radios import is_fixed

_MOST_PAIRS_LOOKED_AT = 400


@dataclass(frozen=True, slots=True)
class Allocation:
    """What one cell is to carry, and roughly where."""

    flows: Sequence[int]
    tuning: Mapping[int, int] = field(default_factory=dict)
    """A lane for each fixed station."""
    territory: int = 0
    """Pairs that would be enough, and that no neighbour's territory has."""


def taste_for(board: PartialSchedule, allotments: Sequence[Allocation]) -> Policy:
    flows = board.traffic.plant.flows
    spacings = {
        class_spacing(board.grid, claim)
        for cell, allotment in enumerate(allotments)
        if any(flows[flow].deadline is not None for flow in allotment.flows)
        for claim in board.traffic.claims(cell, allotment.flows)
    }
    return Policy(spacings=sorted(spacing for spacing in spacings if spacing))


def lay_cell(
    board: PartialSchedule, cell: int, allotment: Allocation, taste: Policy, within: int = -1
) -> list[Demand]:
    """Adds the claims that the cell's table lacks, and returns those that found no room."""
    table = board.tables[cell]
    claims = [c for c in board.traffic.claims(cell, allotment.flows) if c.queue not in table.claims]
    claims.sort(key=lambda claim: turn(board, claim, taste.packed))
    return lay_claims(board, cell, claims, allotment, taste, within)


def lay_claims(
    board: PartialSchedule,
    cell: int,
    claims: Sequence[Demand],
    allotment: Allocation,
    taste: Policy,
    within: int = -1,
) -> list[Demand]:
    table = board.tables[cell] = board.tables[cell].copy()
    allowed = board.allowed(cell) & within & planned_lanes(board, cell, allotment)
    if not taste.packed:
        taste = replace(taste, favoured=_lost_to_neighbours(board, cell))
    left = []
    for claim in claims:
        lane = None if claim.queue.station is None else allotment.tuning.get(claim.queue.station)
        if not fit(board, table, claim, allowed, taste, lane):
            if board.traffic.radios(cell) >= len(board.grid.lanes_in(allowed | table.held)):
                make_way(board, table, claim, allowed)
            if not fit(board, table, claim, allowed, taste, lane):
                left.append(claim)
    return left


def turn(board: PartialSchedule, claim: Demand, packed: bool) -> tuple[int, ...]:
    """Packed: own load, required flows as listed, then the rest by falling reward.

    Spread: the claim with the least freedom first.
    """
    last = follows_stations(board, claim)
    if packed:
        flows = board.traffic.plant.flows
        optional = bool(claim.flows) and not any(flows[flow].required for flow in claim.flows)
        return last, optional, -optional * board.traffic.reward(claim.flows), *claim.flows
    floating = not is_fixed(board, claim.queue.station)
    return (
        last,
        claim.deadline is None,
        floating,
        not claim.flows,
        -claim.count,
        claim.deadline or 0,
    )


def planned_lanes(board: PartialSchedule, cell: int, allotment: Allocation) -> int:
    """Where lanes are scarce, a cell keeps to those of its territory."""
    grid = board.grid
    scarce = not board.traffic.plant.synchronised or board.traffic.radios(cell) < len(grid.lanes)
    if scarce and allotment.territory:
        return grid.whole(grid.lanes_in(allotment.territory))
    return grid.usable


def _lost_to_neighbours(board: PartialSchedule, cell: int) -> int:
    """Pairs that the cell's neighbours cannot use anyway. Reusing them leaves room to grow."""
    graph = board.graph
    near = graph[cell][: _MOST_PAIRS_LOOKED_AT // (len(graph[cell]) + 1)]
    return union(
        board.tables[far].held for other in near for far in graph[other][:_MOST_PAIRS_LOOKED_AT]
    )
