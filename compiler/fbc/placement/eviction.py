"""Finds the pairs for a claim that would displace the least of others'."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fbc.placement.board import Board
from fbc.placement.fitting import follows_stations
from fbc.placement.masks import mask_of, members
from fbc.placement.picking import Taste, pick
from fbc.placement.radios import busy, reaches, tuning
from fbc.timing.delay import even_slots, worst_delay
from fbc.timing.traffic import Claim

_WIDEST_WINDOW = 12


def in_the_way(board: Board, claim: Claim) -> Iterator[tuple[Claim, Sequence[int]]]:
    """Every claim nearby, and the pairs that it denies to this one."""
    grid, station = board.grid, claim.queue.station
    table = board.tables[claim.cell]
    for queue, pairs in table.pairs.items():
        if station is not None and queue.station == station:
            pairs = members(grid.across(mask_of(grid.times(pairs))))
        yield table.claims[queue], pairs
    for other in board.graph[claim.cell]:
        table = board.tables[other]
        for queue, pairs in table.pairs.items():
            if not board.traffic.plant.synchronised:
                pairs = members(board.shadow(mask_of(pairs)))
            yield table.claims[queue], pairs


def cheapest_pairs(board: Board, claim: Claim, costs: np.ndarray) -> list[int] | None:
    """Pairs that serve the claim at little cost. An infinite cost bars a pair."""
    grid, table = board.grid, board.tables[claim.cell]
    if claim.hopeless:
        return None
    if follows_stations(board, claim):
        options = [_cheapest_upkeep(board, claim, costs)]
    else:
        free = board.allowed(claim.cell) & ~table.held & ~busy(board, table, claim.queue.station)
        options = [
            _cheapest_within(board, claim, costs, grid.lanes_in(reach))
            for reach in reaches(board, table, claim, free)
        ]
    totals: Mapping[float, list[int]] = {
        float(costs[pairs].sum()): pairs for pairs in options if pairs
    }
    return totals[min(totals)] if totals and min(totals) < np.inf else None


def _cheapest_within(board: Board, claim: Claim, costs: np.ndarray, lanes: list[int]) -> list[int]:
    grid = board.grid
    pairs = np.add.outer(np.array(lanes) * grid.slots, np.arange(grid.slots))
    by_slot = pairs[costs[pairs].argmin(axis=0), np.arange(grid.slots)]
    if claim.deadline is None:
        offered = pairs.ravel() if claim.queue.station is None else by_slot
        chosen: list[int] = offered[
            np.argsort(costs[offered], kind="stable")[: claim.count]
        ].tolist()
        return chosen if len(chosen) == claim.count else []
    if claim.count <= grid.slots and (slots := _cheapest_phase(claim, costs[by_slot])):
        return [int(by_slot[slot]) for slot in slots]
    # Even spacing is barred, so take the lowest ceiling on cost under which any spacing works.
    offered = pairs.ravel()[np.argsort(costs[pairs.ravel()], kind="stable")]
    offered = offered[costs[offered] < np.inf].tolist()
    shares = (offered[: len(offered) * quarters // 4] for quarters in (1, 2, 3, 4))
    return next(filter(None, (pick(grid, claim, mask_of(s), Taste()) for s in shares)), [])


def _cheapest_phase(claim: Claim, costs: np.ndarray) -> list[int]:
    """Even spacing, with each grant up to as many slots late as the deadline has to spare."""
    assert claim.bucket is not None and claim.deadline is not None
    slots = len(costs)
    ideal = even_slots(claim.count, slots)
    spare = claim.deadline - worst_delay(claim.bucket, ideal, slots)
    if (width := min(spare + 1, slots // claim.count, _WIDEST_WINDOW)) < 1:
        return []
    windows = np.add.outer(np.arange(slots), np.arange(width)) % slots
    best_from = windows[np.arange(slots), costs[windows].argmin(axis=1)]
    phases = np.arange(slots if slots * claim.count < 20_000 else -(-slots // claim.count))
    patterns = best_from[np.add.outer(phases, ideal) % slots]
    totals = costs[patterns].sum(axis=1)
    return list(patterns[totals.argmin()]) if totals.min() < np.inf else []


def _cheapest_upkeep(board: Board, claim: Claim, costs: np.ndarray) -> list[int]:
    grid = board.grid
    lanes = set(tuning(board, board.tables[claim.cell]).values())
    offered = sorted(members(grid.whole(lanes)), key=lambda pair: float(costs[pair]))
    one_each = {pair // grid.slots: pair for pair in reversed(offered)}.values()
    count = max(board.traffic.plant.cells[claim.cell].load, len(lanes))
    chosen = list(dict.fromkeys([*one_each, *offered]))[:count]
    return chosen if len(chosen) == count else []
