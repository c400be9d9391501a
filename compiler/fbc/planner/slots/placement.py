"""Turns allotments into grants, and sheds optional flows where that cannot be done."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from fbc.planner.bitsets import union
from fbc.planner.instance.demands import Demand
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.ejection import repair, required_part
from fbc.planner.slots.negotiation import negotiate
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.radios import is_fixed, tuning
from fbc.planner.slots.sweep import Allocation, lay_cell, lay_claims, taste_for

_IN_CELL_PATIENCE = 12
_PATIENCE = 200, 2
_SHEDDING_PATIENCE = 200, 2
_NEGOTIATION_MOVES = 1000, 250
_PAIRS_PER_MOVE = 1500
_NEARLY_FULL = 0.95

Attempt = tuple[PartialSchedule, list[Demand]]
"""A board, and the claims that found no room on it."""


def lay_out(problem: Instance, allotments: Sequence[Allocation]) -> Attempt:
    """Any claims returned are required ones."""
    taste = taste_for(problem.empty_board(), allotments)
    attempts = []
    for attempt in _attempts(problem, allotments, taste):
        attempts.append(attempt)
        if _flaws(attempt) == (0, 0):
            return attempt
    board, pending = min(attempts, key=_flaws)
    pending = repair(board, pending, problem.steps(*_PATIENCE), taste)
    if _only_timing_is_in_the_way(problem, board, pending):
        board, pending = min((board, pending), _negotiated(problem, allotments, taste), key=_flaws)
    pending = repair(board, pending, problem.steps(*_SHEDDING_PATIENCE), taste, shed=True)
    return board, [part for claim in pending if (part := required_part(board, claim))]


def allotments_of(board: PartialSchedule) -> list[Allocation]:
    return [Allocation(table.flows(), tuning(board, table), table.held) for table in board.tables]


def sweep_freely(
    problem: Instance, allotments: Sequence[Allocation], taste: Policy, order: Sequence[int]
) -> PartialSchedule | None:
    """Each cell takes what suits it best from all that earlier cells have left."""
    board = problem.empty_board()
    for cell in order:
        pending = lay_cell(board, cell, allotments[cell], taste)
        if pending and _mend_in_cell(problem, board, pending, taste):
            return None
    return board


def _flaws(attempt: Attempt) -> tuple[int, int]:
    """The grants that found no room, and those spent on making up for uneven slots."""
    board, pending = attempt
    surplus = sum(
        len(table.pairs[queue]) - claim.count
        for table in board.tables
        for queue, claim in table.claims.items()
    )
    return sum(claim.count for claim in pending), surplus


def _attempts(
    problem: Instance, allotments: Sequence[Allocation], taste: Policy
) -> Iterator[Attempt]:
    tastes = [replace(taste, any_lane=True)] if _lanes_are_cheap(problem) else []
    for one in (*tastes, taste):
        if board := sweep_freely(problem, allotments, one, problem.topology.order):
            yield board, []
    for one in (*tastes, taste) if problem.has_deadlines else ():
        yield _tightest_first(problem, allotments, one)
    yield _within_territories(problem, allotments, taste)


def _lanes_are_cheap(problem: Instance) -> bool:
    """Whether stations have lanes to choose from, at no cost in radios or in upkeep."""
    plant = problem.plant
    unlimited = all(cell.radios is None for cell in plant.cells)
    return problem.lanes_matter and plant.synchronised and unlimited and not plant.rules.upkeep


def _tightest_first(problem: Instance, allotments: Sequence[Allocation], taste: Policy) -> Attempt:
    """All deadlines in the plant, by falling number of grants, before anything else."""
    board = problem.empty_board()
    claims = [
        claim
        for cell in problem.topology.order
        for claim in problem.traffic.claims(cell, allotments[cell].flows)
        if claim.deadline is not None
    ]
    claims.sort(key=lambda claim: -claim.count)
    for cell, run in groupby(claims, key=lambda claim: claim.cell):
        lay_claims(board, cell, list(run), allotments[cell], taste)
    return board, _lay_the_rest(problem, board, allotments, taste)


def _within_territories(
    problem: Instance, allotments: Sequence[Allocation], taste: Policy
) -> Attempt:
    """No cell touches the territory of a neighbour that is still to come."""
    board = problem.empty_board()
    promised = [allotment.territory for allotment in allotments]
    pending = []
    for cell in problem.topology.order:
        within = ~board.shadow(union(promised[other] for other in problem.graph[cell]))
        pending += lay_cell(board, cell, allotments[cell], taste, within)
        promised[cell] = 0
    return board, pending


def _only_timing_is_in_the_way(
    problem: Instance, board: PartialSchedule, pending: Sequence[Demand]
) -> bool:
    """Whether deadlines wait although no clique is nearly full, on lanes that they may choose."""
    floating = (claim for claim in pending if not is_fixed(board, claim.queue.station))
    if all(claim.deadline is None for claim in floating):
        return False
    loads = [sum(claim.count for claim in table.claims.values()) for table in board.tables]
    for claim in pending:
        loads[claim.cell] += claim.count
    heaviest = max(sum(loads[cell] for cell in clique) for clique in problem.topology.cliques)
    return heaviest <= _NEARLY_FULL * problem.plant.superframe.capacity


def _negotiated(problem: Instance, allotments: Sequence[Allocation], taste: Policy) -> Attempt:
    board = problem.empty_board()
    size = 1 + problem.plant.superframe.capacity // _PAIRS_PER_MOVE
    negotiate(board, allotments, problem.steps(*_NEGOTIATION_MOVES) // size)
    pending = _lay_the_rest(problem, board, allotments, taste)
    return board, repair(board, pending, problem.steps(*_PATIENCE), taste)


def _lay_the_rest(
    problem: Instance, board: PartialSchedule, allotments: Sequence[Allocation], taste: Policy
) -> list[Demand]:
    order = problem.topology.order
    return [claim for cell in order for claim in lay_cell(board, cell, allotments[cell], taste)]


def _mend_in_cell(
    problem: Instance, board: PartialSchedule, pending: list[Demand], taste: Policy
) -> list[Demand]:
    """The last claims of a full cell may find only slots that their radio cannot use."""
    cell = pending[0].cell
    free = board.allowed(cell) & ~board.tables[cell].held
    if sum(claim.count for claim in pending) > free.bit_count():
        return pending
    return repair(board, pending, problem.steps(_IN_CELL_PATIENCE), taste, movable={cell})
