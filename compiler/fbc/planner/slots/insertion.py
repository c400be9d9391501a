"""Puts one claim on a cell's table, obeying the radios, and moves no other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from fbc.planner.bitsets import mask_of, union
from fbc.planner.instance.demands import OWN, Demand
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import Policy, pick, serves, whole_class
from fbc.planner.slots.radios import busy, is_fixed, reaches, tuning
from fbc.planner.slots.resource_grid import ResourceGrid

_LANES_COMPARED = 4


def fit(
    board: PartialSchedule,
    table: Table,
    claim: Demand,
    allowed: int,
    taste: Policy,
    lane: int | None = None,
) -> bool:
    """Serves the claim, keeping as many as it can of any pairs that its queue already has.

    On failure the table is as it was.
    """
    if follows_stations(board, claim):
        return tend_radios(board, table, claim.cell, allowed, taste)
    kept = table.pairs.get(claim.queue, ())
    pairs: Sequence[int] | None = kept
    if not serves(board.grid, claim, kept):
        free = allowed & ~table.held & ~busy(board, table, claim.queue.station)
        pairs = _choose(board, table, claim, free, taste, lane)
    if pairs is None:
        return False
    if kept:
        table.lift(claim.queue)
        pairs = _pruned(board.grid, claim, kept, pairs)
    table.put(claim, pairs)
    return True


def hand_back_surplus(board: PartialSchedule, table: Table, claim: Demand) -> None:
    """Frees those of the queue's pairs that the claim can do without, if it is served."""
    if not follows_stations(board, claim):
        fit(board, table, claim, 0, Policy())


def follows_stations(board: PartialSchedule, claim: Demand) -> bool:
    """Whether these are the cell's own grants, on a platform that ties them to stations."""
    return claim.queue == OWN and board.traffic.least_upkeep(claim.cell) > 0


def tend_radios(
    board: PartialSchedule, table: Table, cell: int, allowed: int, taste: Policy
) -> bool:
    """Keeps the cell's own grants on its radios with stations, and one at least on each."""
    if not board.traffic.least_upkeep(cell):
        return True
    grid = board.grid
    lanes = sorted(set(tuning(board, table).values()))
    count = max(board.traffic.plant.cells[cell].load, len(lanes))
    old = table.pairs.get(OWN, ())
    free = allowed & ~table.held & grid.whole(lanes)
    first_on = {pair // grid.slots: pair for pair in reversed(old)}
    pairs = []
    for lane in lanes:
        if lane in first_on:
            pairs.append(first_on[lane])
        elif found := pick(grid, Demand(cell, OWN, (), 1), free & grid.whole([lane]), taste):
            pairs += found
        else:
            return False
    pairs += [p for p in old if p // grid.slots in lanes and p != first_on[p // grid.slots]]
    claim = Demand(cell, OWN, (), count)
    if (lacking := count - len(pairs)) > 0:
        pairs += pick(grid, replace(claim, count=lacking), free & ~mask_of(pairs), taste) or ()
    if len(pairs) < count:
        return False
    table.lift(OWN)
    if count:
        table.put(claim, pairs[:count])
    return True


def _choose(
    board: PartialSchedule, table: Table, claim: Demand, free: int, taste: Policy, lane: int | None
) -> list[int] | None:
    grid, kept = board.grid, mask_of(table.pairs.get(claim.queue, ()))
    reachable = reaches(board, table, claim, free, lane)
    picks = filter(None, (pick(grid, claim, free & reach | kept, taste) for reach in reachable))
    if taste.any_lane:
        anywhere = union(reaches(board, table, claim, free)) if claim.deadline else 0
        whole = whole_class(grid, claim, free & anywhere, taste.spacings)
        return whole or _most_even(grid, claim, islice(picks, _LANES_COMPARED))
    if not taste.packed or lane is not None:
        return next(picks, None)
    if is_fixed(board, claim.queue.station):
        return min(
            picks,
            key=lambda pairs: (len(pairs), grid.times(pairs)[0], pairs[0] // grid.slots),
            default=None,
        )
    first = pick(grid, claim, free | kept, taste)
    if first and len(grid.lanes_in(table.held | mask_of(first))) <= board.traffic.radios(
        claim.cell
    ):
        return first
    return next(picks, None)


def _most_even(grid: ResourceGrid, claim: Demand, picks: Iterator[list[int]]) -> list[int] | None:
    def longest_gap(pairs: list[int]) -> int:
        times = grid.times(pairs)
        return max(b - a for a, b in pairwise([times[-1] - grid.slots, *times]))

    seen = []
    for pairs in picks:
        seen.append(pairs)
        if longest_gap(pairs) <= -(-grid.slots // claim.count):
            break
    return min(seen, key=lambda pairs: (len(pairs), longest_gap(pairs)), default=None)


def _pruned(
    grid: ResourceGrid, claim: Demand, kept: Sequence[int], added: Sequence[int]
) -> list[int]:
    """Both sets, less all that the claim can do without: added pairs go first, crowded first."""
    old = set(kept)
    pairs = sorted(old.union(added), key=lambda pair: (pair % grid.slots, pair))
    if len(pairs) == claim.count:
        return pairs
    gaps = {
        pair: (pairs[(index + 1) % len(pairs)] - pairs[index - 1]) % grid.slots
        for index, pair in enumerate(pairs)
    }
    for pair in sorted(pairs, key=lambda pair: (pair in old, gaps[pair])):
        index = pairs.index(pair)
        if serves(grid, claim, fewer := pairs[:index] + pairs[index + 1 :]):
            pairs = fewer
    return pairs
