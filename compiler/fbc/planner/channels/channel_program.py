"""The channel program: an integer program over how many grants each cell has on each channel.

It knows fixed stations, pins, `radios`, the cells' own grants and the lack of a common clock, but
not which slots the grants lie in. So what it cannot fit is impossible, and its bound holds.
"""

from collections.abc import Mapping, Sequence

from fbc.planner.admission.cell_profiles import CellProfiles, cell_profiles
from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.load_program import PointVariables
from fbc.planner.admission.radio_rows import share_radios
from fbc.planner.channels.channel_admission import channel_constraints
from fbc.planner.channels.packing import Packing
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Budget
from fbc.planner.solvers.program import Outcome, Program


def program_size(instance: Instance, profiles: Mapping[int, CellProfiles]) -> int:
    """About as many as the variables of the program over these cells."""
    points = sum(len(one.loads) for cell in profiles.values() for one in cell.stations.values())
    floating = sum(len(cell.floating.loads) for cell in profiles.values())
    return len(instance.grid.channels) * (points + 3 * len(profiles)) + floating


def solve_all_channels(
    instance: Instance, most_variables: int, nodes: Budget, beat: int | None = None
) -> tuple[Outcome, dict[int, Packing] | None]:
    """Packs every cell. A plant that is too large gets an empty outcome."""
    profiles = dict(enumerate(cell_profiles(instance)))
    if program_size(instance, profiles) > most_variables:
        return Outcome(None, None), None
    constraints = [channel_constraints(instance)] * len(instance.grid.channels)
    return solve_channels(instance, profiles, constraints, nodes, beat)


def solve_channels(
    instance: Instance,
    profiles: Mapping[int, CellProfiles],
    constraints: Sequence[Sequence[CapacityConstraint]],
    nodes: Budget,
    beat: int | None = None,
) -> tuple[Outcome, dict[int, Packing] | None]:
    """Packs the cells that have `profiles`, within each channel's `constraints` on colours."""
    program = Program()
    cells = {cell: _CellVariables(program, instance, cell, one) for cell, one in profiles.items()}
    for channel, its_constraints in enumerate(constraints):
        for members, capacity in its_constraints:
            program.require(((cells[n].colours[channel], 1) for n in members), most=capacity)
    share_radios(program, instance, {cell: variables.used for cell, variables in cells.items()})
    used = (one for cell in profiles.values() for one in (cell.floating, *cell.stations.values()))
    outcome = program.solve_integer(nodes, beat).loosened(sum(profile.error for profile in used))
    if (values := outcome.values) is None:
        return outcome, None
    return outcome, {cell: variables.packing(values) for cell, variables in cells.items()}


class _CellVariables:
    """Adds one cell to the program."""

    def __init__(
        self, program: Program, instance: Instance, cell: int, profiles: CellProfiles
    ) -> None:
        lowered, slots = instance.cells[cell], instance.frame.usable_slots
        channels, self._profiles = instance.grid.channels, profiles
        self._floating = PointVariables.add(program, profiles.floating)
        self._counts = [program.variable(most=slots) for _ in channels]
        poured = [program.variable(most=slots) for _ in channels]
        self.used = used = [program.variable() for _ in channels]
        self.colours = self._counts if instance.synchronised else used
        self._seats: list[tuple[int, int, int, int]] = []
        """(variable, station, channel, point) of each way in which a fixed station can send."""
        for station, profile in profiles.stations.items():
            seats = [
                (program.variable(gain=profile.rewards[point]), station, channel, point)
                for channel in channels
                if instance.stations[station].pin in (None, channel)
                for point, load in enumerate(profile.loads)
                if load
            ]
            program.require(((seat[0], 1) for seat in seats), profile.loads[0] > 0, 1)
            self._seats += seats
        floating = [*((variable, 1) for variable in poured), (self._floating.load, -1)]
        program.require(floating, least=lowered.own_load)
        program.require(((variable, 1) for variable in used), most=lowered.radios)
        for channel in channels:
            seated = [
                (variable, profiles.stations[station].loads[point])
                for variable, station, tuned, point in self._seats
                if tuned == channel
            ]
            program.require([*seated, (poured[channel], 1), (self._counts[channel], -1)], 0, 0)
            program.require([(self._counts[channel], 1), (used[channel], -slots)], most=0)
            heads = [(variable, 1) for variable, _ in seated]
            if lowered.own_per_radio:
                program.require([(poured[channel], 1), (used[channel], -1)], least=0)
                program.require([*heads, (used[channel], -1)], least=0)
            if lowered.stations_per_radio:
                program.require(heads, most=lowered.stations_per_radio)

    def packing(self, values: Sequence[int]) -> Packing:
        """The cell's part of a solution."""
        flows, tuning = self._profiles.floating.flows(self._floating.point(values)), {}
        for variable, station, channel, point in self._seats:
            if values[variable]:
                tuning[station] = channel
                flows += self._profiles.stations[station].flows(point)
        return Packing(flows, tuning, [values[count] for count in self._counts])
