"""Frees a slot for a hopping station whose cell has pairs left only where its radio is busy."""

from fbc.planner.bitsets import mask_of, members, smallest
from fbc.planner.instance.demands import Demand
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.radios import busy, is_fixed


def make_way(board: PartialSchedule, table: Table, claim: Demand, allowed: int) -> None:
    """Moves other grants into the surplus pairs until the claim has slots enough, if it can.

    Where the cell's pairs are spread equally over the slots, it always can.
    """
    grid, station = board.grid, claim.queue.station
    if station is None or is_fixed(board, station) or claim.deadline is not None:
        return
    if (allowed & ~table.held).bit_count() < claim.count:
        return
    in_use = busy(board, table, station)
    for _ in range(claim.count - grid.slots_in(allowed & ~table.held & ~in_use).bit_count()):
        free = allowed & ~table.held
        doubled = grid.layers(free, 2)[1:]
        surplus = free & (in_use | grid.across(sum(doubled)))
        wanted = ~in_use & ~grid.across(grid.slots_in(free))
        if not _move_one(board, table, wanted, surplus):
            return


def _move_one(board: PartialSchedule, table: Table, out_of: int, into: int) -> bool:
    slots = board.grid.slots
    for queue, pairs in reversed(table.pairs.items()):
        other = table.claims[queue]
        if other.deadline is not None or is_fixed(board, queue.station):
            continue
        leaving, arriving = mask_of(pairs) & out_of, into & ~busy(board, table, queue.station)
        if leaving and arriving:
            new = smallest(arriving)
            old = min(members(leaving), key=lambda pair: abs(pair % slots - new % slots))
            table.lift(queue)
            table.put(other, [new if pair == old else pair for pair in pairs])
            return True
    return False
