"""Finds the pairs for a claim that would displace the least of others'."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fbc.planner.bitsets import mask_of, members
from fbc.planner.instance.demands import Demand
from fbc.planner.slots.insertion import follows_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.pricing import cheapest_on
from fbc.planner.slots.radios import busy, reaches, tuning


def in_the_way(board: PartialSchedule, claim: Demand) -> Iterator[tuple[Demand, Sequence[int]]]:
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


def cheapest_pairs(board: PartialSchedule, claim: Demand, costs: np.ndarray) -> list[int] | None:
    """Pairs that serve the claim at little cost. An infinite cost bars a pair."""
    grid, table = board.grid, board.tables[claim.cell]
    if claim.hopeless:
        return None
    if follows_stations(board, claim):
        options = [_cheapest_upkeep(board, claim, costs)]
    else:
        free = board.allowed(claim.cell) & ~table.held & ~busy(board, table, claim.queue.station)
        options = [
            cheapest_on(grid, claim, costs, grid.lanes_in(reach))
            for reach in reaches(board, table, claim, free)
        ]
    totals: Mapping[float, list[int]] = {
        float(costs[pairs].sum()): pairs for pairs in options if pairs
    }
    return totals[min(totals)] if totals and min(totals) < np.inf else None


def _cheapest_upkeep(board: PartialSchedule, claim: Demand, costs: np.ndarray) -> list[int]:
    grid = board.grid
    lanes = set(tuning(board, board.tables[claim.cell]).values())
    offered = sorted(members(grid.whole(lanes)), key=lambda pair: float(costs[pair]))
    one_each = {pair // grid.slots: pair for pair in reversed(offered)}.values()
    count = max(board.traffic.plant.cells[claim.cell].load, len(lanes))
    chosen = list(dict.fromkeys([*one_each, *offered]))[:count]
    return chosen if len(chosen) == count else []
