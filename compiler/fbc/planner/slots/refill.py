"""Admits optional flows into whatever room is left, without moving a grant."""

from collections.abc import Callable, Iterable

from fbc.planner.instance.demands import Demand, Traffic
from fbc.planner.slots.insertion import fit, tend_radios
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import Policy

Ceiling = Callable[[PartialSchedule, int], int]
"""The most grants that a cell may have, as the board stands."""


def refill(
    board: PartialSchedule, candidates: Iterable[int], taste: Policy, ceiling: Ceiling | None = None
) -> None:
    """Tries the best reward per grant first. Afterwards none of the candidates would fit."""
    traffic, flows = board.traffic, board.traffic.plant.flows
    waiting = sorted(
        (flow for flow in set(candidates) if not _is_admitted(board, flow)),
        key=lambda flow: (-worth(traffic, flow), flows[flow].name),
    )
    for flow in waiting:
        cell = flows[flow].cell
        table = with_flow(board, flow, taste)
        if table and (ceiling is None or table.held.bit_count() <= ceiling(board, cell)):
            board.tables[cell] = table


def worth(traffic: Traffic, flow: int) -> float:
    """Reward per grant."""
    return traffic.reward([flow]) / traffic.claim((flow,)).count


def claim_with(board: PartialSchedule, flow: int) -> Demand:
    """What the flow's queue would claim with the flow admitted."""
    return board.traffic.claim(tuple(sorted([*_queue_flows(board, flow), flow])))


def _is_admitted(board: PartialSchedule, flow: int) -> bool:
    return flow in _queue_flows(board, flow)


def _queue_flows(board: PartialSchedule, flow: int) -> tuple[int, ...]:
    table = board.tables[board.traffic.plant.flows[flow].cell]
    claim = table.claims.get(board.traffic.queues[flow])
    return claim.flows if claim else ()


def with_flow(board: PartialSchedule, flow: int, taste: Policy) -> Table | None:
    """The flow's cell's table with the flow added, if there is room."""
    claim = claim_with(board, flow)
    cell, queue = claim.cell, claim.queue
    table, allowed = board.tables[cell], board.allowed(cell)
    if claim.count > (allowed & ~table.held).bit_count() + len(table.pairs.get(queue, ())):
        return None
    table = table.copy()
    fitted = fit(board, table, claim, allowed, taste)
    return table if fitted and tend_radios(board, table, cell, allowed, taste) else None
