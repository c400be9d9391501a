"""Minimal perturbation: makes room in a running schedule by moving few cells, nearest first."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from fbc.planner.channels.packing import CellPacker
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Budget, Meter
from fbc.planner.parameters import Parameters
from fbc.planner.slots.ejection import ejection_search
from fbc.planner.slots.own_grants import follow_stations
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import SPREAD
from fbc.planner.slots.placement import Draft
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.sweep import Allocation, place_cell
from fbc.planner.topology.graph import distances

# More of each finds a smaller set of cells to move, and takes longer.
_NEAREST_CELLS = 8
_PATIENCE_PER_CELL = 40
_MOST_PATIENCE = 1500


class Perturbation:
    """Serves a draft's unplaced demands cell by cell. A cell that has changed may change again."""

    def __init__(self, draft: Draft, meter: Meter) -> None:
        self._schedule, self._unplaced = draft
        self._instance, self._effort = draft.schedule.instance, meter.effort
        self._touched = {demand.cell for demand in draft.unplaced}
        self._budget = meter.budget(Parameters.minimal_perturbation)

    def run(self) -> PartialSchedule | None:
        """A schedule that serves them all, if one is found."""
        for cell in sorted(self._touched):
            trials = (self._moving(cell, some) for some in _ever_more_cells(self._instance, cell))
            if (found := self.within_cell(cell) or next(filter(None, trials), None)) is None:
                return None
            moved = self._moved(found)
            farthest_first = [
                n for n in reversed(distances(self._instance.graph, [cell])) if n in moved
            ]
            for spared in farthest_first if len(moved) > 2 else ():
                if spared in moved and (fewer := self._moving(cell, moved - {spared})):
                    found, moved = fewer, self._moved(fewer)
            self._schedule = found
            self._touched |= moved
        return self._schedule

    def within_cell(self, cell: int) -> PartialSchedule | None:
        """Serves this cell's demands, moving only the cells that change in any case."""
        return self._moving(cell, ()) or self._repacked(cell)

    def _repacked(self, cell: int) -> PartialSchedule | None:
        """Gives the cell's fixed stations their channels anew."""
        instance, trial = self._instance, self._schedule.copy()
        waiting = [
            flow for demand in self._unplaced if demand.cell == cell for flow in demand.flows
        ]
        flows, room = [*trial[cell].flows(), *waiting], trial.grid.counts(trial.allowed(cell))
        packer = CellPacker(instance, cell, [f for f in flows if not instance.flows[f].required])
        limits, barred = trial.radio_limits(cell), instance.frame.capacity**2
        packing = packer.pack(
            lambda channel, count: max(0, count - room[channel]) ** 2,
            lambda channels: barred * len(limits.excess(channels)),
        )
        trial.restore(cell, Table())
        if place_cell(trial, cell, Allocation(flows, packing.tuning), SPREAD):
            return None
        undo_needless_moves(trial, self._schedule, {cell})
        return trial

    def _moving(self, cell: int, others: Collection[int]) -> PartialSchedule | None:
        if not self._budget:
            return None
        steps = min(_MOST_PATIENCE, _PATIENCE_PER_CELL * (1 + len(others)))
        patience = max(1, int(steps * self._effort))
        demands = [demand for demand in self._unplaced if demand.cell == cell]
        movable = {*self._touched, *others}
        trial, unplaced = ejection_search(self._schedule, demands, Budget(patience), movable)
        if unplaced:
            self._budget.spend(patience)
            return None
        undo_needless_moves(trial, self._schedule, {cell})
        return trial

    def _moved(self, schedule: PartialSchedule) -> set[int]:
        return schedule.cells_unlike(self._schedule) - self._touched


def _ever_more_cells(instance: Instance, cell: int) -> Iterator[Sequence[int]]:
    """One other cell, then two, nearest first; then ever wider circles."""
    graph = instance.graph
    hops = distances(graph, [cell])
    # To move a route is to change every cell on it.
    nearest = sorted(hops, key=lambda other: (hops[other], len(instance.hosts(other))))[1:]
    yield from ([other] for other in nearest[: min(len(graph[cell]), 2 * _NEAREST_CELLS)])
    for first, second in combinations(nearest[:_NEAREST_CELLS], 2):
        if first in graph[cell] and (second in graph[cell] or second in graph[first]):
            yield first, second
    size = 2
    while size < len(nearest):
        size += (size + 1) // 2
        yield nearest[:size]


def undo_needless_moves(
    schedule: PartialSchedule, kept: PartialSchedule, incomplete: Collection[int]
) -> None:
    """Gives cells, and failing that single queues, their `kept` grants back where free."""
    for _ in range(2):
        for cell in sorted(schedule.cells_unlike(kept)):
            old, allowed = kept.snapshot(cell), schedule.allowed(cell)
            tunable = schedule.radio_limits(cell).allow(schedule.grid.channels_in(old.held))
            if cell not in incomplete and tunable and not old.held & ~allowed:
                schedule.restore(cell, old)
                continue
            for queue, pairs in old.pairs.items():
                if (now := schedule.snapshot(cell)).pairs.get(queue) == pairs:
                    continue
                schedule.lift(cell, queue)
                if valid := len(still_valid(schedule, old.demands[queue], pairs)) == len(pairs):
                    schedule.put(old.demands[queue], pairs)
                if not (valid and follow_stations(schedule, cell, allowed)):
                    schedule.restore(cell, now)
