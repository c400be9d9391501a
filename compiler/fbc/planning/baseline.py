"""Fits a changed plant around a live schedule, touching as few cells as it can."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations

from fbc.model.schedule import ScheduledCell
from fbc.placement.board import Board
from fbc.placement.fitting import tend_radios
from fbc.placement.picking import Taste
from fbc.placement.refill import refill
from fbc.placement.repair import repair
from fbc.planning.c1_limit import c1_ceiling
from fbc.planning.keeping import keep_valid, still_valid
from fbc.planning.methods import Result
from fbc.planning.obstacles import c1_obstacles, evident_obstacles
from fbc.planning.parts import with_required
from fbc.planning.problem import Problem
from fbc.planning.search import Search
from fbc.timing.traffic import Claim
from fbc.topology.graph import distances

_NEAREST_CELLS = 8
_PATIENCE_PER_CELL = 40
_MOST_PATIENCE = 1500
_STEPS = 20_000, 50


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
    board = _carrying(problem, live, wanted)
    if board is None:
        # A running flow that has outgrown its grants goes before one that has not changed.
        _, pending = keep_valid(problem, live, wanted)
        outgrown = {flow for claim in pending for flow in claim.flows if claim.queue.flow == flow}
        if outgrown - required:
            wanted -= outgrown - required
            board = _carrying(problem, live, wanted)
    if board is None and (best := Search(problem, wanted - required).run().board):
        board = _carrying(problem, live, set(best.flows()), best)
    if board is None or (problem.plant.options.require_c1 and c1_obstacles(problem, board.loads())):
        return fresh.board
    ceiling = c1_ceiling(problem)
    refill(
        board, (index for index, flow in enumerate(flows) if flow.name in running), Taste(), ceiling
    )
    refill(board, fresh.candidates, Taste(), ceiling)
    return board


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
    board = _make_room(problem, kept, pending) or fallback
    if board is None and (found := Search(strict, ()).run().board):
        board = problem.empty_board()
        board.tables[:] = found.tables
    if board is not None:
        _undo_needless_moves(board, kept, {claim.cell for claim in pending})
    return board


def _make_room(problem: Problem, kept: Board, pending: Sequence[Claim]) -> Board | None:
    board, steps = kept, problem.steps(*_STEPS)
    touched = {claim.cell for claim in pending}
    for cell in sorted(touched):
        claims = [claim for claim in pending if claim.cell == cell]
        for others in _ever_more_cells(problem, cell):
            trial = board.copy()
            patience = problem.steps(min(_MOST_PATIENCE, _PATIENCE_PER_CELL * (1 + len(others))))
            if not repair(trial, claims, patience, Taste(), movable={*touched, *others}):
                break
            if (steps := steps - patience) < 0:
                return None
        else:
            return None
        _undo_needless_moves(trial, board, {cell})
        touched.update(c for c in problem.cells if trial.tables[c].pairs != board.tables[c].pairs)
        board = trial
    return board


def _ever_more_cells(problem: Problem, cell: int) -> Iterator[Sequence[int]]:
    """No other cell, then one, then two, nearest first; then ever wider circles."""
    nearest = list(distances(problem.graph, [cell]))[1:]
    yield ()
    yield from ([other] for other in problem.graph[cell][: 2 * _NEAREST_CELLS])
    for two in combinations(nearest[:_NEAREST_CELLS], 2):
        if two[0] in problem.graph[cell] and (
            two[1] in problem.graph[cell] or two[1] in problem.graph[two[0]]
        ):
            yield two
    size = 2
    while size < len(nearest):
        size += (size + 1) // 2
        yield nearest[:size]


def _undo_needless_moves(board: Board, kept: Board, incomplete: Collection[int]) -> None:
    """Gives cells, and failing that single queues, their old grants back where those are free."""
    for _ in range(2):
        for cell, old in enumerate(kept.tables):
            if board.tables[cell].pairs == old.pairs:
                continue
            allowed = board.allowed(cell)
            if cell not in incomplete and not old.held & ~allowed:
                board.tables[cell] = old
                continue
            for queue, pairs in old.pairs.items():
                table = board.tables[cell].copy()
                if table.lift(queue) == pairs:
                    continue
                claim = old.claims[queue]
                if len(still_valid(board, table, claim, pairs, allowed)) == len(pairs):
                    table.put(claim, pairs)
                    if tend_radios(board, table, cell, allowed, Taste()):
                        board.tables[cell] = table
