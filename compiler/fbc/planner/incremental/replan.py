"""Fits a changed plant around a live schedule, touching as few cells as it can."""

from collections.abc import Collection, Iterator, Sequence

from fbc.planner.incremental.baseline import Baseline
from fbc.planner.incremental.kept_grants import keep_valid
from fbc.planner.incremental.perturbation import RoomMaker, undo_needless_moves
from fbc.planner.instance.conflicts import evident_obstacles
from fbc.planner.instance.demands import Demand
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.parts import with_required
from fbc.planner.search.driver import Search
from fbc.planner.search.fresh import Result
from fbc.planner.slots.c1_limit import c1_ceiling, shed_to_c1
from fbc.planner.slots.ejection import force_in, required_part
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.placement import Attempt
from fbc.planner.slots.refill import refill

_EVICTION_TRIES = 12


def plan_around(problem: Instance, live: Baseline, fresh: Result) -> PartialSchedule | None:
    """`fresh` is the last resort."""
    flows = problem.plant.flows
    running = {index for index, flow in enumerate(flows) if flow.name in live.running}
    edited = {index for index, flow in enumerate(flows) if flow.name in live.edited}
    if not running and not any(cell.name in live.cells for cell in problem.plant.cells):
        return fresh.board
    wanted = running | {index for index, flow in enumerate(flows) if flow.required}
    start = keep_valid(problem, live.cells, wanted)
    if outgrown := _outgrown(problem, start, edited):
        wanted -= outgrown
        start = keep_valid(problem, live.cells, wanted)
    board = _completed(problem, start, wanted) or _evicting(problem, live, start, wanted)
    if board is None or not shed_to_c1(problem, board, first=edited):
        return fresh.board
    candidates = set(fresh.candidates)
    if problem.plant.options.admission != "auto" and not _has_changed(board, live):
        # The paper's methods choose differently when the flows are merely listed differently.
        candidates &= edited
    refill(board, running, Policy(), c1_ceiling(problem))
    refill(board, candidates, Policy(), c1_ceiling(problem))
    return board


def _outgrown(problem: Instance, start: Attempt, edited: set[int]) -> set[int]:
    """Optional flows whose grants no longer serve. No other cell moves for their sake."""
    kept, pending = start
    maker = RoomMaker(problem, kept, pending)
    stuck = {cell for cell in maker.touched if not maker.within_cell(cell)}
    return {
        flow
        for claim in pending
        for flow in claim.flows
        if claim.cell in stuck
        and not problem.plant.flows[flow].required
        and (flow in edited or len(claim.flows) == 1)
    }


def _completed(
    problem: Instance,
    start: Attempt,
    flows: Collection[int],
    fallback: PartialSchedule | None = None,
) -> PartialSchedule | None:
    """A board with all of these flows, as like the live schedule as was found."""
    kept, pending = start
    if not pending:
        return kept
    strict = Instance(with_required(problem.plant, flows), problem.topology)
    if fallback is None and evident_obstacles(strict):
        return None
    board = RoomMaker(problem, kept, pending).run() or fallback
    if board is None and (found := Search(strict, ()).run().board):
        board = problem.empty_board()
        board.tables[:] = found.tables
    if board is not None:
        undo_needless_moves(board, kept, {claim.cell for claim in pending})
    return board


def _evicting(
    problem: Instance, live: Baseline, start: Attempt, wanted: set[int]
) -> PartialSchedule | None:
    """Not all that runs can stay: changes the fewest cells, and then loses the least reward."""
    kept, pending = start
    boards = list(_forced(problem, kept, pending))

    def carrying(
        flows: set[int], fallback: PartialSchedule | None = None
    ) -> PartialSchedule | None:
        return _completed(problem, keep_valid(problem, live.cells, flows), flows, fallback)

    optional = {flow for flow in wanted if not problem.plant.flows[flow].required}
    if best := Search(problem, optional).run().board:
        near = {cell for claim in pending for cell in (claim.cell, *problem.graph[claim.cell])}
        chosen = set(best.flows())
        far = {flow for flow in optional - chosen if problem.plant.flows[flow].cell not in near}
        board = carrying(chosen | far) if far else None
        boards += filter(None, [board or carrying(chosen, best)])

    def cost(board: PartialSchedule) -> tuple[int, int]:
        changed = board.cells_unlike(kept).union(claim.cell for claim in pending)
        return len(changed), -board.reward()

    return min(boards, key=cost, default=None)


def _forced(
    problem: Instance, kept: PartialSchedule, pending: Sequence[Demand]
) -> Iterator[PartialSchedule]:
    """Boards on which the required claims have simply pushed optional flows aside."""
    claims = [part for claim in pending if (part := required_part(kept, claim))]
    lifted = [flow for claim in pending for flow in claim.flows]
    for seed in range(problem.steps(_EVICTION_TRIES)):
        board = kept.copy()
        if force_in(board, claims, Policy(), seed) is not None:
            undo_needless_moves(board, kept, {claim.cell for claim in pending})
            refill(board, [*kept.flows(), *lifted], Policy())
            yield board


def _has_changed(board: PartialSchedule, live: Baseline) -> bool:
    plant, grid = board.traffic.plant, board.grid
    for cell, table in zip(plant.cells, board.tables, strict=True):
        grants = live.cells[cell.name].grants if cell.name in live.cells else ()
        places = (divmod(pair, grid.slots) for pairs in table.pairs.values() for pair in pairs)
        if {grant[:2] for grant in grants} != {
            (slot, plant.superframe.channels[lane]) for lane, slot in places
        }:
            return True
    return False
