"""Makes room in a live schedule by moving the grants of few cells, nearest first."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from fbc.planner.admission.cell_profiles import cell_menus
from fbc.planner.channels.packing import pack_flows
from fbc.planner.instance.demands import Demand
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.ejection import repair
from fbc.planner.slots.insertion import tend_radios
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.sweep import Allocation, lay_cell
from fbc.planner.topology.graph import distances

_NEAREST_CELLS = 8
_PATIENCE_PER_CELL = 40
_MOST_PATIENCE = 1500
_STEPS = 20_000, 50


class RoomMaker:
    """Serves waiting claims cell by cell. A cell that has changed once may change again."""

    def __init__(self, problem: Instance, kept: PartialSchedule, pending: Sequence[Demand]) -> None:
        self.problem, self.board, self.pending = problem, kept, pending
        self.touched = {claim.cell for claim in pending}
        self.steps = problem.steps(*_STEPS)

    def run(self) -> PartialSchedule | None:
        for cell in sorted(self.touched):
            trials = (self._moving(cell, others) for others in _ever_more_cells(self.problem, cell))
            if (board := self.within_cell(cell) or next(filter(None, trials), None)) is None:
                return None
            moved = self._moved(board)
            farthest_first = [n for n in reversed(distances(board.graph, [cell])) if n in moved]
            for spared in farthest_first if len(moved) > 2 else ():
                if spared in moved and (fewer := self._moving(cell, moved - {spared})):
                    board, moved = fewer, self._moved(fewer)
            self.board = board
            self.touched |= moved
        return self.board

    def within_cell(self, cell: int) -> PartialSchedule | None:
        """Moves only the cells that change in any case."""
        return self._moving(cell, ()) or self._repacked(cell)

    def _repacked(self, cell: int) -> PartialSchedule | None:
        """Gives the cell's fixed stations their channels anew."""
        traffic, trial = self.problem.traffic, self.board.copy()
        waiting = [flow for claim in self.pending if claim.cell == cell for flow in claim.flows]
        flows = [*trial.tables[cell].flows(), *waiting]
        optional = {flow for flow in flows if not traffic.plant.flows[flow].required}
        rooms = trial.grid.rooms(trial.allowed(cell))
        packing = pack_flows(cell_menus(traffic, cell, optional), rooms, sorted(optional))
        trial.tables[cell] = Table()
        if packing is None or lay_cell(trial, cell, Allocation(flows, packing.tuning), Policy()):
            return None
        undo_needless_moves(trial, self.board, {cell})
        return trial

    def _moving(self, cell: int, others: Collection[int]) -> PartialSchedule | None:
        if self.steps < 0:
            return None
        patience = self.problem.steps(min(_MOST_PATIENCE, _PATIENCE_PER_CELL * (1 + len(others))))
        trial, claims = self.board.copy(), [claim for claim in self.pending if claim.cell == cell]
        if repair(trial, claims, patience, Policy(), movable={*self.touched, *others}):
            self.steps -= patience
            return None
        undo_needless_moves(trial, self.board, {cell})
        return trial

    def _moved(self, board: PartialSchedule) -> set[int]:
        return board.cells_unlike(self.board) - self.touched


def _ever_more_cells(problem: Instance, cell: int) -> Iterator[Sequence[int]]:
    """One other cell, then two, nearest first; then ever wider circles."""
    nearest = list(distances(problem.graph, [cell]))[1:]
    yield from ([other] for other in problem.graph[cell][: 2 * _NEAREST_CELLS])
    for two in combinations(nearest[:_NEAREST_CELLS], 2):
        if two[0] in problem.graph[cell] and (
            two[1] in problem.graph[cell] or two[1] in problem.graph[two[0]]
        ):
            yield two
    size = 2
    while size < len(nearest):
        size += (size + 1) // 2
        yield nearest[:size]


def undo_needless_moves(
    board: PartialSchedule, kept: PartialSchedule, incomplete: Collection[int]
) -> None:
    """Gives cells, and failing that single queues, their old grants back where those are free."""
    for _ in range(2):
        for cell, old in enumerate(kept.tables):
            if board.tables[cell].pairs == old.pairs:
                continue
            allowed = board.allowed(cell)
            if cell not in incomplete and not old.held & ~allowed:
                board.tables[cell] = old
                continue
            for queue, pairs in old.pairs.items():
                table = board.tables[cell].copy()
                if table.lift(queue) == pairs:
                    continue
                claim = old.claims[queue]
                if len(still_valid(board, table, claim, pairs, allowed)) == len(pairs):
                    table.put(claim, pairs)
                    if tend_radios(board, table, cell, allowed, Policy()):
                        board.tables[cell] = table
