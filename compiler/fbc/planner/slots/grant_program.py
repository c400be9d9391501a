"""The whole problem as one integer program, with a variable for every queue and pair.

It is exact, radios and deadlines included, and only affordable for a small plant.
"""

from collections.abc import Container, Iterator, Sequence
from itertools import combinations

from fbc.planner.bitsets import members
from fbc.planner.instance.demands import OWN, Demand, Queue
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.insertion import hand_back_surplus, tend_radios
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.radios import is_fixed, pinned_lane
from fbc.planner.solvers.program import Outcome, Program

_MOST_GRANT_VARIABLES = 1500
_MOST_COEFFICIENTS = 60_000
_MOST_FLOWS_IN_A_QUEUE = 6
_NODES = 1000


def solve_grants(
    problem: Instance, considered: Container[int]
) -> tuple[Outcome, PartialSchedule | None] | None:
    """None if the plant is too large."""
    queues = [_queues(problem, cell, considered) for cell in problem.cells]
    variables = sum(map(len, queues)) * problem.plant.superframe.capacity
    if variables > problem.steps(_MOST_GRANT_VARIABLES):
        return None
    if any(len(optional) > _MOST_FLOWS_IN_A_QUEUE for q in queues for _, optional in q.values()):
        return None
    model = _Model(problem)
    for cell in problem.cells:
        for queue, (required, optional) in queues[cell].items():
            model.add_queue(cell, queue, required, optional)
            if model.program.size > problem.steps(_MOST_COEFFICIENTS):
                return None
        model.add_radios(cell)
    model.add_interference()
    outcome = model.program.solve_integer(problem.steps(_NODES))
    return outcome, None if outcome.values is None else model.board(outcome.values)


def _queues(
    problem: Instance, cell: int, considered: Container[int]
) -> dict[Queue, tuple[list[int], list[int]]]:
    """Each queue's required and optional flows."""
    traffic = problem.traffic
    queues: dict[Queue, tuple[list[int], list[int]]] = {
        claim.queue: (list(claim.flows), [])
        for claim in traffic.claims(cell, traffic.required_in[cell])
    }
    for flow in traffic.flows_in[cell]:
        if flow in considered:
            queues.setdefault(traffic.queues[flow], ([], []))[1].append(flow)
    return queues


def _windows(claim: Demand, slots: int) -> Iterator[tuple[int, int]]:
    """(w, k): the deadline holds exactly if any w slots in a row have k of the claim's grants."""
    if claim.bucket is None or claim.deadline is None:
        return
    burst, fragments, per_slots = claim.bucket
    needs = {
        later * per_slots // fragments + claim.deadline - 1: burst + later
        for later in range(slots * fragments // per_slots + 2)
    }
    yield from needs.items()


class _Model:
    def __init__(self, problem: Instance) -> None:
        self.problem, self.program, self.empty = problem, Program(), problem.empty_board()
        self.grid = self.empty.grid
        self.pairs = members(self.grid.usable)
        self.grants: list[dict[Queue, dict[int, int]]] = [{} for _ in problem.cells]
        self.options: list[tuple[int, Demand]] = []
        self.used = [[self.program.variable() for _ in self.grid.lanes] for _ in problem.cells]

    def add_queue(self, cell: int, queue: Queue, required: list[int], optional: list[int]) -> None:
        program, traffic, slots = self.program, self.problem.traffic, self.grid.slots
        grants = self.grants[cell][queue] = {pair: program.variable() for pair in self.pairs}
        options = [
            (program.variable(gain=traffic.reward(chosen)), claim)
            for chosen, claim in traffic.options(cell, queue, required, optional)
            if claim
        ]
        self.options += options
        must = traffic.queue_claim(cell, queue, required) is not None
        program.require(((taken, 1) for taken, _ in options), least=must, most=1)
        needs = [(taken, -claim.count) for taken, claim in options]
        program.require([*((grant, 1) for grant in grants.values()), *needs], least=0)
        for taken, claim in options:
            for width, count in _windows(claim, slots):
                laps, rest = divmod(width, slots)
                for start in range(slots if count > laps * claim.count else 0):
                    terms = [(v, laps + ((p - start) % slots < rest)) for p, v in grants.items()]
                    program.require([*(t for t in terms if t[1]), (taken, -count)], least=0)

    def add_radios(self, cell: int) -> None:
        program, grid, traffic = self.program, self.grid, self.problem.traffic
        queues, used = self.grants[cell], self.used[cell]
        for pair in self.pairs:
            holders = [(grants[pair], 1) for grants in queues.values()]
            program.require([*holders, (used[pair // grid.slots], -1)], most=0)
        program.require(((lane, 1) for lane in used), most=traffic.radios(cell))
        tuned = [self._add_station(cell, station) for station in traffic.stations_in[cell]]
        for lane in grid.lanes:
            seated = [(lanes[lane], 1) for lanes in tuned if lanes]
            if most := self.problem.plant.rules.stations_per_radio:
                program.require(seated, most=most)
            if traffic.least_upkeep(cell):
                own = [(v, 1) for pair, v in queues[OWN].items() if pair // grid.slots == lane]
                program.require([*own, (used[lane], -1)], least=0)
                program.require([*seated, (used[lane], -1)], least=0)

    def _add_station(self, cell: int, station: int) -> list[int]:
        """For a fixed station, returns a variable for each lane."""
        program, grid = self.program, self.grid
        queues = [grants for queue, grants in self.grants[cell].items() if queue.station == station]
        if not is_fixed(self.empty, station):
            for slot in members(grid.usable_slots):
                pairs = range(slot, len(grid.lanes) * grid.slots, grid.slots)
                program.require(((grants[p], 1) for grants in queues for p in pairs), most=1)
            return []
        pin = pinned_lane(self.empty, station)
        lanes = [program.variable(most=pin in (None, lane)) for lane in grid.lanes]
        program.require(((lane, 1) for lane in lanes), most=1)
        for pair in self.pairs:
            holders = [(grants[pair], 1) for grants in queues]
            program.require([*holders, (lanes[pair // grid.slots], -1)], most=0)
        return lanes

    def add_interference(self) -> None:
        problem = self.problem
        groups: list[Sequence[int]] = list(problem.topology.cliques)
        covered = {pair for clique in groups for pair in combinations(clique, 2)}
        edges = ((a, b) for a in problem.cells for b in problem.graph[a] if a < b)
        for group in groups + [edge for edge in edges if edge not in covered]:
            if problem.plant.synchronised:
                queues = [grants for cell in group for grants in self.grants[cell].values()]
                for pair in self.pairs:
                    self.program.require(((grants[pair], 1) for grants in queues), most=1)
            else:
                for lane in self.grid.lanes:
                    self.program.require(((self.used[cell][lane], 1) for cell in group), most=1)

    def board(self, values: Sequence[int]) -> PartialSchedule:
        board = self.empty.copy()
        board.tables[:] = [Table() for _ in board.tables]
        for taken, claim in self.options:
            if values[taken]:
                grants = self.grants[claim.cell][claim.queue]
                table = board.tables[claim.cell]
                table.put(claim, [pair for pair, variable in grants.items() if values[variable]])
                hand_back_surplus(board, table, claim)
        for cell, table in enumerate(board.tables):
            tend_radios(board, table, cell, 0, Policy())
        return board
