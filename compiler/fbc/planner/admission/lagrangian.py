"""Lagrangian relaxation of the constraints: target loads, and a bound proved in integers.

Put any price on each constraint's pairs. No choice earns more than all pairs are worth at those
prices, plus each cell's best profit at the prices of its constraints. So the solver's floats only
suggest the prices, and cannot make the bound wrong.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.solvers.program import Program

_SCALE = 1 << 30
"""Prices are held as whole multiples of one over this."""


@dataclass(frozen=True)
class Prices:
    """What the linear program's dual prices say about every choice of points."""

    loads: list[float]
    """The program's solution."""
    worth: int
    regrets: list[list[int]]
    """For each point of each profile, what choosing it takes off `worth`."""
    unit: int
    """Every reward is a multiple of this."""

    @property
    def bound(self) -> int:
        """No choice earns more."""
        return self.worth // (_SCALE * self.unit) * self.unit

    def could_beat(self, reward: int, cell: int) -> list[int]:
        """The cell's points that any choice earning more than `reward` keeps to."""
        gap = self.worth - (reward + self.unit) * _SCALE
        return [point for point, regret in enumerate(self.regrets[cell]) if regret <= gap]


def price(profiles: Sequence[RewardProfile], constraints: Sequence[CapacityConstraint]) -> Prices:
    """Solves the linear program, and works out each point's regret at its prices."""
    loads, constraint_prices = _solve(profiles, constraints)
    cell_prices = [0] * len(profiles)
    worth = 0
    for constraint, constraint_price in zip(constraints, constraint_prices, strict=True):
        worth += constraint_price * constraint.capacity
        for cell in constraint.cells:
            cell_prices[cell] += constraint_price
    regrets = []
    for profile, cell_price in zip(profiles, cell_prices, strict=True):
        profits = [
            r * _SCALE - cell_price * x for x, r in zip(profile.loads, profile.rewards, strict=True)
        ]
        best = max(profits)
        worth += best
        regrets.append([best - profit for profit in profits])
    unit = math.gcd(*(math.gcd(*profile.rewards) for profile in profiles)) or 1
    return Prices(loads, worth, regrets, unit)


def _solve(
    profiles: Sequence[RewardProfile], constraints: Sequence[CapacityConstraint]
) -> tuple[list[float], list[int]]:
    program = Program()
    loads = [program.variable(most=profile.loads[-1]) for profile in profiles]
    largest = max(profile.rewards[-1] for profile in profiles) / 1000 or 1
    for load, profile in zip(loads, profiles, strict=True):
        terms = [(load, 1.0)]
        for start, end in pairwise(profile.hull()):
            run = profile.loads[end] - profile.loads[start]
            slope = (profile.rewards[end] - profile.rewards[start]) / run
            terms.append((program.variable(most=run, gain=slope / largest), -1.0))
        program.require(terms, profile.loads[0], profile.loads[0])
    numbers = [
        program.require(((loads[cell], 1) for cell in constraint.cells), most=constraint.capacity)
        for constraint in constraints
    ]
    if (solved := program.solve_linear()) is None:
        return [profile.loads[0] for profile in profiles], [0] * len(constraints)
    values, duals = solved
    return values[: len(profiles)], [
        round(abs(duals[constraint]) * largest * _SCALE) for constraint in numbers
    ]
