"""Admits optional flows into whatever room is left, without moving a grant."""

from collections.abc import Callable, Iterable

from fbc.placement.board import Board, Table
from fbc.placement.fitting import fit, tend_radios
from fbc.placement.picking import Taste

Ceiling = Callable[[Board, int], int]
"""The most grants that a cell may have, as the board stands."""


def refill(
    board: Board, candidates: Iterable[int], taste: Taste, ceiling: Ceiling | None = None
) -> None:
    """Tries the best reward per grant first. Afterwards none of the candidates would fit."""
    traffic, flows = board.traffic, board.traffic.plant.flows
    waiting = sorted(
        set(candidates).difference(board.flows()),
        key=lambda f: (-traffic.reward([f]) / traffic.claim((f,)).count, flows[f].name),
    )
    for flow in waiting:
        cell = flows[flow].cell
        table = with_flow(board, flow, taste)
        if table and (ceiling is None or table.held.bit_count() <= ceiling(board, cell)):
            board.tables[cell] = table


def with_flow(board: Board, flow: int, taste: Taste) -> Table | None:
    """The flow's cell's table with the flow added, if there is room."""
    traffic = board.traffic
    cell, queue = traffic.plant.flows[flow].cell, traffic.queues[flow]
    table, allowed = board.tables[cell], board.allowed(cell)
    others = table.claims[queue].flows if queue in table.claims else ()
    claim = traffic.claim(tuple(sorted([*others, flow])))
    if claim.count > (allowed & ~table.held).bit_count() + len(table.pairs.get(queue, ())):
        return None
    table = table.copy()
    fitted = fit(board, table, claim, allowed, taste)
    return table if fitted and tend_radios(board, table, cell, allowed, taste) else None
