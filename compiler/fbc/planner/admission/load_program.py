"""The choice of loads as an integer program, for plants small enough to search."""

from collections.abc import Sequence
from typing import NamedTuple

from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.meter import Budget
from fbc.planner.solvers.program import Outcome, Program


class PointVariables(NamedTuple):
    """The variables that take exactly one point of a profile."""

    load: int
    taken: list[int]

    @classmethod
    def add(cls, program: Program, profile: RewardProfile) -> "PointVariables":
        """Adds them to the program, with the profile's rewards as their gains."""
        load = program.variable(most=profile.loads[-1])
        taken = [program.variable(gain=reward) for reward in profile.rewards]
        program.require(((variable, 1) for variable in taken), 1, 1)
        program.require([*zip(taken, profile.loads, strict=True), (load, -1)], 0, 0)
        return cls(load, taken)

    def point(self, values: Sequence[int]) -> int:
        """The point that a solution takes."""
        return [values[variable] for variable in self.taken].index(1)


def solve_loads(
    profiles: Sequence[RewardProfile], constraints: Sequence[CapacityConstraint], nodes: Budget
) -> tuple[Outcome, list[int] | None]:
    """The search's outcome, and the best point of each profile that it found."""
    program = Program()
    cells = [PointVariables.add(program, profile) for profile in profiles]
    for members, capacity in constraints:
        program.require(((cells[cell].load, 1) for cell in members), most=capacity)
    outcome = program.solve_integer(nodes)
    values = outcome.values
    return outcome, None if values is None else [cell.point(values) for cell in cells]
