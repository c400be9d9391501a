"""The exact choice of loads, by bucket elimination: a dynamic program over one cell at a time.

On a chain of h hops the table is over the last h loads, and on a chordal graph it follows the
clique tree. Constraints only cap the load of the cell being eliminated, so a running maximum takes
the place of the inner loop. Tables hold whole numbers below 2^53, which floats keep exactly.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.meter import Budget

# These cap the memory of one table, and keep within the axes that numpy allows.
_LARGEST_TABLE = 12_000_000
_MOST_AXES = 24


@dataclass(frozen=True, slots=True)
class _Step:
    """The elimination of one cell."""

    cell: int
    constraints: list[CapacityConstraint]
    children: list[int]
    """The eliminated cells whose tables this one takes in."""
    inner: tuple[int, ...]
    """The other cells that those tables depend on."""
    scope: tuple[int, ...]
    """The cells that the resulting table depends on."""


def best_points(
    profiles: Sequence[RewardProfile],
    constraints: Sequence[CapacityConstraint],
    order: Sequence[int] | None,
    budget: Budget,
) -> list[int] | None:
    """The best point of each profile under the constraints, which the first points must satisfy.

    None if the tables would hold more entries than the budget has thousands. Cells are
    eliminated against `order`; without one, smallest table first.
    """
    sizes = [len(profile.loads) for profile in profiles]
    constraints = list(_without_settled_cells(constraints, profiles))
    sequence = _smallest_table_first(sizes, constraints) if order is None else list(reversed(order))
    steps, needed = [], 0
    for step in _steps(sequence, constraints):
        inner = sizes[step.cell] * math.prod(sizes[cell] for cell in step.inner)
        entries = max(inner, math.prod(sizes[cell] for cell in step.scope))
        needed += entries
        if needed > 1000 * budget.left or entries > _LARGEST_TABLE or len(step.scope) > _MOST_AXES:
            return None
        steps.append(step)
    budget.spend(-(-needed // 1000))

    loads = [np.array(profile.loads) for profile in profiles]
    tables: dict[int, tuple[tuple[int, ...], np.ndarray]] = {}
    records = [_eliminate(step, profiles[step.cell], loads, tables) for step in steps]
    points = [0] * len(profiles)
    for step, record in zip(reversed(steps), reversed(records), strict=True):
        profile = profiles[step.cell]
        room = profile.loads[-1]
        for constraint in step.constraints:
            taken = sum(
                profiles[cell].loads[points[cell]] for cell in constraint.cells if cell != step.cell
            )
            room = min(room, constraint.capacity - taken)
        is_best_so_far = np.unpackbits(record[tuple(points[cell] for cell in step.inner)])
        points[step.cell] = int(np.flatnonzero(is_best_so_far[: profile.best_within(room) + 1])[-1])
    return points


def _without_settled_cells(
    constraints: Sequence[CapacityConstraint], profiles: Sequence[RewardProfile]
) -> Iterator[CapacityConstraint]:
    for constraint in constraints:
        settled = sum(
            profiles[cell].loads[0] for cell in constraint.cells if len(profiles[cell].loads) == 1
        )
        if cells := tuple(cell for cell in constraint.cells if len(profiles[cell].loads) > 1):
            yield CapacityConstraint(cells, constraint.capacity - settled)


def _steps(sequence: Sequence[int], constraints: Sequence[CapacityConstraint]) -> Iterator[_Step]:
    turn = {cell: index for index, cell in enumerate(sequence)}
    constraints_of: dict[int, list[CapacityConstraint]] = {cell: [] for cell in sequence}
    for constraint in constraints:
        constraints_of[min(constraint.cells, key=turn.__getitem__)].append(constraint)
    children: dict[int, list[_Step]] = {cell: [] for cell in sequence}
    for cell in sequence:
        inner = {other for child in children[cell] for other in child.scope} - {cell}
        scope = inner.union(*(constraint.cells for constraint in constraints_of[cell])) - {cell}
        step = _Step(
            cell,
            constraints_of[cell],
            [child.cell for child in children[cell]],
            tuple(sorted(inner, key=turn.__getitem__, reverse=True)),
            tuple(sorted(scope, key=turn.__getitem__, reverse=True)),
        )
        if scope:
            children[step.scope[-1]].append(step)
        yield step


def _eliminate(
    step: _Step,
    profile: RewardProfile,
    loads: Sequence[np.ndarray],
    tables: dict[int, tuple[tuple[int, ...], np.ndarray]],
) -> np.ndarray:
    """Files the step's table, and returns one bit per entry that was a running maximum."""
    axes = (*step.inner, step.cell)
    value = np.array(profile.rewards, dtype=float).reshape([1] * len(step.inner) + [-1])
    for child in step.children:
        scope, table = tables.pop(child)
        value = value + table.reshape([len(loads[cell]) if cell in scope else 1 for cell in axes])
    running = np.full((*value.shape[:-1], value.shape[-1] + 1), -np.inf)
    np.maximum.accumulate(value, axis=-1, out=running[..., 1:])

    def along(cell: int, values: np.ndarray) -> np.ndarray:
        return values.reshape([-1 if other == cell else 1 for other in step.scope])

    room = np.array(profile.loads[-1])
    for constraint in step.constraints:
        left = np.array(constraint.capacity)
        for cell in constraint.cells:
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


def _smallest_table_first(
    sizes: Sequence[int], constraints: Sequence[CapacityConstraint]
) -> list[int]:
    linked: list[set[int]] = [set() for _ in sizes]
    for constraint in constraints:
        for cell in constraint.cells:
            linked[cell].update(other for other in constraint.cells if other != cell)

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
