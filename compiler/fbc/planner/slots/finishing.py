"""Lays the admitted flows out as `placement` asks, without losing any of them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from fbc.planner.instance.instance import Instance
from fbc.planner.slots.c1_limit import c1_ceiling, keeps_c1
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.placement import allotments_of, sweep_freely
from fbc.planner.slots.polishing import polish
from fbc.planner.slots.refill import refill
from fbc.planner.slots.sweep import Allocation, lay_cell, taste_for
from fbc.planner.topology.orders import lightest_row_last

_POLISHING_STEPS = 400_000, 500


def finished(
    problem: Instance, board: PartialSchedule, candidates: Collection[int]
) -> PartialSchedule:
    """The board in the plant's style, with none of the candidates left out that would fit.

    Where packing frees room for more flows, a spread schedule admits those too.
    """
    packed = problem.plant.options.placement == "packed"
    board = _refilled(problem, board, candidates)
    left_out = set(candidates).difference(board.flows())
    if packed or (left_out and not (problem.only_counts_matter and problem.topology.chordal)):
        tight = _refilled(problem, restyled(problem, board, packed=True), candidates)
        if packed:
            return tight
        if not left_out.isdisjoint(tight.flows()):
            board = restyled(problem, tight, packed=False)
    polish(board, problem.steps(*_POLISHING_STEPS))
    return _refilled(problem, board, candidates)


def restyled(problem: Instance, board: PartialSchedule, packed: bool) -> PartialSchedule:
    """The same flows, laid afresh: the whole plant if that works, or else cell by cell."""
    allotments = allotments_of(board)
    taste = replace(taste_for(board, allotments), packed=packed)
    # Fig. 1 knows no planned channels, so those are used only if it fails without them.
    plans = [[Allocation(allotment.flows) for allotment in allotments]] if packed else []
    for plan in [*plans, allotments] if problem.lanes_matter else [allotments]:
        for order in _orders(problem, board, packed):
            fresh = sweep_freely(problem, plan, taste, order)
            if fresh and keeps_c1(problem, fresh):
                return fresh
    board = board.copy()
    for cell in problem.topology.order:
        before, board.tables[cell] = board.tables[cell], Table()
        left = lay_cell(board, cell, allotments[cell], taste)
        if left or board.tables[cell].held.bit_count() > before.held.bit_count():
            board.tables[cell] = before
    return board


def _orders(problem: Instance, board: PartialSchedule, packed: bool) -> Iterator[Sequence[int]]:
    if packed and list(problem.cells) != problem.topology.order:
        yield problem.cells
    yield problem.topology.order
    if not problem.topology.chordal:
        yield lightest_row_last(problem.graph, board.loads())


def _refilled(
    problem: Instance, board: PartialSchedule, candidates: Collection[int]
) -> PartialSchedule:
    refill(board, candidates, taste_for(board, allotments_of(board)), c1_ceiling(problem))
    return board
