"""Fits a changed plant around a live schedule, touching as few cells as it can."""

from collections.abc import Collection, Mapping

from fbc.model.schedule import ScheduledCell
from fbc.placement.board import Board
from fbc.placement.picking import Taste
from fbc.placement.refill import refill
from fbc.planning.c1_limit import c1_ceiling
from fbc.planning.keeping import keep_valid
from fbc.planning.methods import Result
from fbc.planning.obstacles import c1_obstacles, evident_obstacles
from fbc.planning.parts import with_required
from fbc.planning.problem import Problem
from fbc.planning.room import RoomMaker, undo_needless_moves
from fbc.planning.search import Search


def plan_around(
    problem: Problem, live: Mapping[str, ScheduledCell], running: Collection[str], fresh: Result
) -> Board | None:
    """`running` names the flows that the baseline admits. `fresh` is the last resort."""
    flows = problem.plant.flows
    is_new = not any(cell.name in live for cell in problem.plant.cells)
    if is_new and not any(flow.name in running for flow in flows):
        return fresh.board
    required = {index for index, flow in enumerate(flows) if flow.required}
    wanted = required | {index for index, flow in enumerate(flows) if flow.name in running}
    board = _carrying(problem, live, wanted) or _evicting(problem, live, wanted, wanted - required)
    if board is None or (problem.plant.options.require_c1 and c1_obstacles(problem, board.loads())):
        return fresh.board
    ceiling = c1_ceiling(problem)
    refill(board, wanted - required, Taste(), ceiling)
    refill(board, fresh.candidates, Taste(), ceiling)
    return board


def _evicting(
    problem: Problem, live: Mapping[str, ScheduledCell], wanted: set[int], optional: set[int]
) -> Board | None:
    """Not all that runs can stay, so the optional flows nearest to the change give way."""
    _, pending = keep_valid(problem, live, wanted)
    # A flow that has outgrown its grants goes before one that has not changed.
    if outgrown := optional.intersection(claim.queue.flow for claim in pending):
        wanted, optional = wanted - outgrown, optional - outgrown
        if board := _carrying(problem, live, wanted):
            return board
    if (best := Search(problem, optional).run().board) is None:
        return None
    near = {cell for claim in pending for cell in (claim.cell, *problem.graph[claim.cell])}
    chosen = set(best.flows())
    far = {flow for flow in optional - chosen if problem.plant.flows[flow].cell not in near}
    return (far and _carrying(problem, live, chosen | far)) or _carrying(
        problem, live, chosen, best
    )


def _carrying(
    problem: Problem,
    live: Mapping[str, ScheduledCell],
    flows: Collection[int],
    fallback: Board | None = None,
) -> Board | None:
    """A board with all of these flows, as like the live schedule as was found."""
    kept, pending = keep_valid(problem, live, flows)
    if not pending:
        return kept
    strict = Problem(with_required(problem.plant, flows), problem.topology)
    if fallback is None and evident_obstacles(strict):
        return None
    board = RoomMaker(problem, kept, pending).run() or fallback
    if board is None and (found := Search(strict, ()).run().board):
        board = problem.empty_board()
        board.tables[:] = found.tables
    if board is not None:
        undo_needless_moves(board, kept, {claim.cell for claim in pending})
    return board
