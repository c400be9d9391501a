"""The exact choice of loads, by a dynamic program that eliminates one cell at a time.

On a chain of h hops the table is over the last h loads, and on a chordal graph it follows the
clique tree. Rows only cap the load of the cell being eliminated, so a running maximum takes
the place of the inner loop. Tables hold whole numbers below 2^53, which floats keep exactly.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.profiles import RewardProfile

_LARGEST_TABLE = 12_000_000
_MOST_AXES = 24


@dataclass(frozen=True, slots=True)
class _Step:
    cell: int
    rows: list[CapacityConstraint]
    children: list[int]
    """The eliminated cells whose tables this one takes in."""
    inner: tuple[int, ...]
    """The other cells that those tables depend on."""
    scope: tuple[int, ...]
    """The cells that the resulting table depends on."""


def best_points(
    menus: Sequence[RewardProfile],
    rows: Sequence[CapacityConstraint],
    order: Sequence[int] | None,
    budget: int,
) -> list[int] | None:
    """The best point of each menu under the rows, which the first points must satisfy.

    None if the tables would hold more than `budget` entries. Cells are eliminated against
    `order`; without one, smallest table first.
    """
    sizes = [len(menu.loads) for menu in menus]
    rows = list(_without_settled_cells(rows, menus))
    sequence = _smallest_table_first(sizes, rows) if order is None else list(reversed(order))
    steps = []
    for step in _steps(sequence, rows):
        inner = sizes[step.cell] * math.prod(sizes[cell] for cell in step.inner)
        entries = max(inner, math.prod(sizes[cell] for cell in step.scope))
        budget -= entries
        if budget < 0 or entries > _LARGEST_TABLE or len(step.scope) > _MOST_AXES:
            return None
        steps.append(step)

    loads = [np.array(menu.loads) for menu in menus]
    tables: dict[int, tuple[tuple[int, ...], np.ndarray]] = {}
    records = [_eliminate(step, menus[step.cell], loads, tables) for step in steps]
    points = [0] * len(menus)
    for step, record in zip(reversed(steps), reversed(records), strict=True):
        menu = menus[step.cell]
        room = menu.loads[-1]
        for row in step.rows:
            taken = sum(menus[cell].loads[points[cell]] for cell in row.cells if cell != step.cell)
            room = min(room, row.capacity - taken)
        is_best_so_far = np.unpackbits(record[tuple(points[cell] for cell in step.inner)])
        points[step.cell] = int(np.flatnonzero(is_best_so_far[: menu.best_within(room) + 1])[-1])
    return points


def _without_settled_cells(
    rows: Sequence[CapacityConstraint], menus: Sequence[RewardProfile]
) -> Iterator[CapacityConstraint]:
    for row in rows:
        settled = sum(menus[cell].loads[0] for cell in row.cells if len(menus[cell].loads) == 1)
        if cells := tuple(cell for cell in row.cells if len(menus[cell].loads) > 1):
            yield CapacityConstraint(cells, row.capacity - settled)


def _steps(sequence: Sequence[int], rows: Sequence[CapacityConstraint]) -> Iterator[_Step]:
    turn = {cell: index for index, cell in enumerate(sequence)}
    rows_of: dict[int, list[CapacityConstraint]] = {cell: [] for cell in sequence}
    for row in rows:
        rows_of[min(row.cells, key=turn.__getitem__)].append(row)
    children: dict[int, list[_Step]] = {cell: [] for cell in sequence}
    for cell in sequence:
        inner = {other for child in children[cell] for other in child.scope} - {cell}
        scope = inner.union(*(row.cells for row in rows_of[cell])) - {cell}
        step = _Step(
            cell,
            rows_of[cell],
            [child.cell for child in children[cell]],
            tuple(sorted(inner, key=turn.__getitem__, reverse=True)),
            tuple(sorted(scope, key=turn.__getitem__, reverse=True)),
        )
        if scope:
            children[step.scope[-1]].append(step)
        yield step


def _eliminate(
    step: _Step,
    menu: RewardProfile,
    loads: Sequence[np.ndarray],
    tables: dict[int, tuple[tuple[int, ...], np.ndarray]],
) -> np.ndarray:
    """Files the step's table, and returns one bit per entry that was a running maximum."""
    axes = (*step.inner, step.cell)
    value = np.array(menu.rewards, dtype=float).reshape([1] * len(step.inner) + [-1])
    for child in step.children:
        scope, table = tables.pop(child)
        value = value + table.reshape([len(loads[cell]) if cell in scope else 1 for cell in axes])
    running = np.full((*value.shape[:-1], value.shape[-1] + 1), -np.inf)
    np.maximum.accumulate(value, axis=-1, out=running[..., 1:])

    def along(cell: int, values: np.ndarray) -> np.ndarray:
        return values.reshape([-1 if other == cell else 1 for other in step.scope])

    room = np.array(menu.loads[-1])
    for row in step.rows:
        left = np.array(row.capacity)
        for cell in row.cells:
            if cell != step.cell:
                left = left - along(cell, loads[cell])
        room = np.minimum(room, left)
    entry = _points_that_fit(loads[step.cell], room)
    stride = running.shape[-1]
    for cell in reversed(step.inner):
        entry = entry + along(cell, np.arange(len(loads[cell])) * stride)
        stride *= len(loads[cell])
    tables[step.cell] = step.scope, running.ravel().take(entry)
    return np.packbits(value > running[..., :-1], axis=-1)


def _points_that_fit(loads: np.ndarray, room: np.ndarray) -> np.ndarray:
    if room.size <= loads[-1]:
        return np.asarray(np.searchsorted(loads, room, side="right"))
    by_room = np.searchsorted(loads, np.arange(-1, loads[-1] + 1), side="right")
    return np.asarray(by_room.take(room + 1, mode="clip"))


def _smallest_table_first(sizes: Sequence[int], rows: Sequence[CapacityConstraint]) -> list[int]:
    linked: list[set[int]] = [set() for _ in sizes]
    for row in rows:
        for cell in row.cells:
            linked[cell].update(other for other in row.cells if other != cell)

    def table_size(cell: int) -> int:
        return math.prod(sizes[other] for other in linked[cell])

    heap = [(table_size(cell), cell) for cell in range(len(sizes))]
    heapq.heapify(heap)
    sequence: dict[int, None] = {}
    while heap:
        size, cell = heapq.heappop(heap)
        if cell in sequence or size != table_size(cell):
            continue
        sequence[cell] = None
        if size > _LARGEST_TABLE:
            break
        for other in linked[cell]:
            linked[other] = (linked[other] | linked[cell]) - {cell, other}
            heapq.heappush(heap, (table_size(other), other))
    return list(sequence | dict.fromkeys(range(len(sizes))))
