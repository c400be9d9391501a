"""`--require-c1`: holds the cells' grants to the paper's C1 in the order listed."""

from collections.abc import Container

from fbc.planner.instance.instance import Instance
from fbc.planner.slots.insertion import fit, tend_radios
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.refill import Ceiling
from fbc.planner.topology.c1 import c1_rows, passes_c1


def c1_ceiling(problem: Instance) -> Ceiling | None:
    if not problem.plant.options.require_c1:
        return None
    rows, capacity = c1_rows(problem.graph), problem.plant.superframe.capacity

    def ceiling(board: PartialSchedule, cell: int) -> int:
        its_rows = (rows[other] for other in (cell, *problem.graph[cell]) if other >= cell)
        return capacity - max(
            sum(board.tables[other].held.bit_count() for other in row if other != cell)
            for row in its_rows
        )

    return ceiling


def shed_to_c1(problem: Instance, board: PartialSchedule, first: Container[int] = ()) -> bool:
    """Drops optional flows from each row that is too heavy, and says whether that was enough.

    The `first` flows go first, and then the least rewarding.
    """
    if not problem.plant.options.require_c1:
        return True
    traffic, flows = problem.traffic, problem.plant.flows
    for row in c1_rows(problem.graph):
        optional = [f for cell in row for f in board.tables[cell].flows() if not flows[f].required]
        for flow in sorted(optional, key=lambda flow: (flow not in first, traffic.reward([flow]))):
            load = sum(board.tables[cell].held.bit_count() for cell in row)
            if load <= problem.plant.superframe.capacity:
                break
            _drop(board, flow)
    return keeps_c1(problem, board)


def keeps_c1(problem: Instance, board: PartialSchedule) -> bool:
    plant = problem.plant
    capacity = plant.superframe.capacity
    return not plant.options.require_c1 or passes_c1(problem.graph, board.loads(), capacity)


def _drop(board: PartialSchedule, flow: int) -> None:
    traffic = board.traffic
    cell, queue = traffic.plant.flows[flow].cell, traffic.queues[flow]
    table = board.tables[cell].copy()
    others = [other for other in table.claims[queue].flows if other != flow]
    if (claim := traffic.queue_claim(cell, queue, others)) is None:
        table.lift(queue)
    elif not fit(board, table, claim, 0, Policy()):
        return
    tend_radios(board, table, cell, 0, Policy())
    board.tables[cell] = table
