"""The grant program: the whole problem as one integer program, over every queue and pair.

It is exact, radios and deadlines included, and only affordable for a small plant.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from fbc.planner.admission.radio_rows import share_radios
from fbc.planner.bitsets import members
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.lowered import OWN, Demand, Queue
from fbc.planner.instance.timing import Timetable, settled
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.slots.insertion import grant
from fbc.planner.slots.own_grants import follow_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.timing_rows import add_timing, coefficients_for
from fbc.planner.solvers.program import Outcome, Program

_COEFFICIENTS_PER_VARIABLE = 40
"""Deadlines make the program dense, so its coefficients are limited along with its variables."""
_MOST_OPTIONAL_FLOWS_IN_A_QUEUE = 6
"""Each subset of them gets a variable."""


def solve_grants(
    instance: Instance, meter: Meter, beat: int | None = None
) -> tuple[Outcome, PartialSchedule | None]:
    """The search's outcome and its best schedule. A plant that is too large gets an empty one.

    With a reward to `beat`, a schedule is already known, and less time is worth spending.
    """
    queues = [
        (cell, queue, flows)
        for cell in instance.vertices
        for queue, flows in {OWN: [], **instance.candidate_queues(cell)}.items()
        if flows or instance.queue_demand(cell, queue, ())
    ]
    most = meter.limit(Parameters.grant_program_size)
    optional = max((len(instance.candidates.intersection(q[2])) for q in queues), default=0)
    if len(queues) * instance.frame.capacity > most or optional > _MOST_OPTIONAL_FLOWS_IN_A_QUEUE:
        return Outcome(None, None), None
    model = _Model(instance)
    most_coefficients = most * _COEFFICIENTS_PER_VARIABLE // (1 if beat is None else 3)
    for queue in queues:
        model.add_queue(*queue)
        if model.program.size > most_coefficients:
            return Outcome(None, None), None
    for loop in instance.loops:
        if not model.add_loop(loop, most_coefficients):
            return Outcome(None, None), None
    for cell in instance.vertices:
        model.add_radios(cell)
    share_radios(model.program, instance, dict(enumerate(model.used)))
    model.add_interference()
    nodes = meter.scaled(Fraction(1, 1 if beat is None else 10)).budget(Parameters.grant_program)
    outcome = model.program.solve_integer(nodes, beat, dive=beat is None)
    return outcome, None if outcome.values is None else model.schedule(outcome.values)


class _Model:
    """The program, and what its variables mean."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.grid, self.program = instance, instance.grid, Program()
        self.pairs = members(self.grid.usable)
        self.grants: list[dict[Queue, dict[int, int]]] = [{} for _ in instance.cells]
        self.choices: list[tuple[int, Demand]] = []
        self.releases: dict[Loop, dict[int, int]] = {}
        self.used = [[self.program.variable() for _ in self.grid.channels] for _ in instance.cells]

    def add_queue(self, cell: int, queue: Queue, flows: Sequence[int]) -> None:
        """The queue makes one of its possible demands, and holds pairs that serve that."""
        program, slots = self.program, self.grid.slots
        grants = self.grants[cell][queue] = {pair: program.variable() for pair in self.pairs}
        possible = list(self.instance.choices(cell, queue, flows))
        choices = [(program.variable(gain=self.instance.reward(f)), d) for f, d in possible if d]
        self.choices += choices
        must = possible[0][1] is not None
        program.require(((taken, 1) for taken, _ in choices), least=must, most=1)
        needs = [(taken, -demand.count) for taken, demand in choices]
        program.require([*((variable, 1) for variable in grants.values()), *needs], least=0)
        for taken, demand in choices:
            for width, count in demand.service.windows():
                laps, rest = divmod(width, slots)
                for start in range(slots if count > laps * demand.count else 0):
                    terms = [(v, laps + ((p - start) % slots < rest)) for p, v in grants.items()]
                    program.require([*(t for t in terms if t[1]), (taken, -count)], least=0)

    def add_loop(self, loop: Loop, most_coefficients: int) -> bool:
        """The loop's flows get their pairs in time. Adds nothing if that takes too many rows."""
        if self.program.size + coefficients_for(loop) > most_coefficients:
            return False
        taken = [variable for variable, demand in self.choices if demand.flows == loop.flows[:1]]
        if taken:
            grants = [self._grants_of(flow) for flow in loop.flows]
            self.releases[loop] = add_timing(self.program, self.instance, loop, grants, taken[0])
        return True

    def _grants_of(self, flow: int) -> dict[int, int]:
        return self.grants[self.instance.flows[flow].cell][self.instance.queues[flow]]

    def add_radios(self, cell: int) -> None:
        """A pair has one holder in the cell, and lies on a channel that has a radio."""
        program, grid, lowered = self.program, self.grid, self.instance.cells[cell]
        queues, used = self.grants[cell], self.used[cell]
        for pair in self.pairs:
            holders = [(grants[pair], 1) for grants in queues.values()]
            program.require([*holders, (used[pair // grid.slots], -1)], most=0)
        program.require(((variable, 1) for variable in used), most=lowered.radios)
        tuned = [self._add_station(cell, station) for station in self.instance.stations_in[cell]]
        for channel in grid.channels:
            seated = [(channels[channel], 1) for channels in tuned if channels]
            if lowered.stations_per_radio:
                program.require(seated, most=lowered.stations_per_radio)
            if lowered.own_per_radio:
                own = [(v, 1) for pair, v in queues[OWN].items() if pair // grid.slots == channel]
                program.require([*own, (used[channel], -1)], least=0)
                program.require([*seated, (used[channel], -1)], least=0)

    def _add_station(self, cell: int, station: int) -> list[int]:
        """Holds the station to one radio. For a fixed one, returns a variable for each channel."""
        program, grid, lowered = self.program, self.grid, self.instance.stations[station]
        queues = [grants for queue, grants in self.grants[cell].items() if queue.station == station]
        if not lowered.fixed:
            for slot in members(grid.usable_slots):
                pairs = range(slot, len(grid.channels) * grid.slots, grid.slots)
                program.require(((grants[p], 1) for grants in queues for p in pairs), most=1)
            return []
        channels = [program.variable(most=lowered.pin in (None, n)) for n in grid.channels]
        program.require(((variable, 1) for variable in channels), most=1)
        for pair in self.pairs:
            holders = [(grants[pair], 1) for grants in queues]
            program.require([*holders, (channels[pair // grid.slots], -1)], most=0)
        return channels

    def add_interference(self) -> None:
        """A colour has one holder in each clique, and on each edge that no listed clique has."""
        instance = self.instance
        groups: list[Sequence[int]] = list(instance.topology.cliques)
        covered = {pair for clique in groups for pair in combinations(clique, 2)}
        edges = ((a, b) for a in instance.vertices for b in instance.graph[a] if a < b)
        for group in groups + [edge for edge in edges if edge not in covered]:
            if instance.synchronised:
                queues = [grants for cell in group for grants in self.grants[cell].values()]
                for pair in self.pairs:
                    self.program.require(((grants[pair], 1) for grants in queues), most=1)
            else:
                for channel in self.grid.channels:
                    self.program.require(((self.used[n][channel], 1) for n in group), most=1)

    def schedule(self, values: Sequence[int]) -> PartialSchedule:
        """The schedule that a solution stands for."""

        def chosen(variables: dict[int, int]) -> list[int]:
            return [key for key, variable in variables.items() if values[variable]]

        timetables = {
            loop: Timetable(release, [chosen(self._grants_of(flow)) for flow in loop.flows])
            for loop, releases in self.releases.items()
            for release in chosen(releases)
        }
        schedule = PartialSchedule(instance := settled(self.instance, timetables))
        for taken, demand in self.choices:
            if values[taken]:
                pairs = chosen(self.grants[demand.cell][demand.queue])
                grant(schedule, instance.demand(demand.flows) if demand.flows else demand, pairs)
        for cell in self.instance.vertices:
            follow_stations(schedule, cell, allowed=0)
        return schedule
