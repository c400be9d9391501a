"""Improves a choice of loads by solving a few neighbouring cells at a time exactly."""

from collections.abc import Sequence

from fbc.planner.admission.constraints import CapacityConstraint, binding, trimmed
from fbc.planner.admission.elimination import best_points
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.topology.graph import Graph, distances

_BLOCK_BUDGET = 100_000
_SHAPES = ((12, 2), (6, 6), (3, 60))
"""The cells in a block, and how many points each may move either way."""


def improve_by_blocks(
    menus: Sequence[RewardProfile],
    rows: Sequence[CapacityConstraint],
    graph: Graph,
    points: Sequence[int],
    rounds: int,
) -> list[int]:
    points = list(points)
    rows_of: list[list[CapacityConstraint]] = [[] for _ in menus]
    for row in rows:
        for cell in row.cells:
            rows_of[cell].append(row)
    unsettled = set(range(len(menus)))
    for _ in range(rounds):
        centres, unsettled = sorted(unsettled), set()
        for centre in centres:
            for size, reach in _SHAPES:
                block = list(distances(graph, [centre], size))
                block_rows = list(dict.fromkeys(row for cell in block for row in rows_of[cell]))
                unsettled.update(_improve_block(menus, block_rows, block, reach, points))
    return points


def _improve_block(
    menus: Sequence[RewardProfile],
    rows: Sequence[CapacityConstraint],
    block: list[int],
    reach: int,
    points: list[int],
) -> list[int]:
    """Moves the block's points if that earns more, and returns the cells that moved."""
    place = {cell: index for index, cell in enumerate(block)}
    spans = [
        range(max(0, points[cell] - reach), min(len(menus[cell].loads), points[cell] + reach + 1))
        for cell in block
    ]
    tightest: dict[tuple[int, ...], int] = {}
    for row in rows:
        inside = tuple(place[cell] for cell in row.cells if cell in place)
        outside = sum(menus[cell].loads[points[cell]] for cell in row.cells if cell not in place)
        tightest[inside] = min(tightest.get(inside, row.capacity), row.capacity - outside)
    local_rows = [CapacityConstraint(*item) for item in tightest.items()]
    near = trimmed([menus[c].only(span) for c, span in zip(block, spans, strict=True)], local_rows)
    found = best_points(near, binding(local_rows, near), None, _BLOCK_BUDGET)
    if found is None:
        return []
    moves = {cell: span[point] for cell, span, point in zip(block, spans, found, strict=True)}
    if sum(menus[c].rewards[to] - menus[c].rewards[points[c]] for c, to in moves.items()) <= 0:
        return []
    moved = [cell for cell, to in moves.items() if to != points[cell]]
    for cell in moved:
        points[cell] = moves[cell]
    return moved
