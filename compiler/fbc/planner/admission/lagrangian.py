"""The linear program over the rows: target loads, and a bound that is proved in integers.

Put any price on each row's pairs. No choice earns more than all pairs are worth at those
prices, plus each cell's best profit at the prices of its rows. So the solver's floats only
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


@dataclass(frozen=True)
class Prices:
    loads: list[float]
    """The program's solution."""
    worth: int
    regrets: list[list[int]]
    """For each point of each menu, what choosing it takes off `worth`."""
    unit: int
    """Every reward is a multiple of this."""

    @property
    def bound(self) -> int:
        return self.worth // (_SCALE * self.unit) * self.unit

    def could_beat(self, reward: int, cell: int) -> list[int]:
        """The cell's points that any choice earning more than `reward` keeps to."""
        gap = self.worth - (reward + self.unit) * _SCALE
        return [point for point, regret in enumerate(self.regrets[cell]) if regret <= gap]


def price(menus: Sequence[RewardProfile], rows: Sequence[CapacityConstraint]) -> Prices:
    loads, row_prices = _solve(menus, rows)
    cell_prices = [0] * len(menus)
    worth = 0
    for row, row_price in zip(rows, row_prices, strict=True):
        worth += row_price * row.capacity
        for cell in row.cells:
            cell_prices[cell] += row_price
    regrets = []
    for menu, cell_price in zip(menus, cell_prices, strict=True):
        profits = [
            r * _SCALE - cell_price * x for x, r in zip(menu.loads, menu.rewards, strict=True)
        ]
        best = max(profits)
        worth += best
        regrets.append([best - profit for profit in profits])
    unit = math.gcd(*(math.gcd(*menu.rewards) for menu in menus)) or 1
    return Prices(loads, worth, regrets, unit)


def _solve(
    menus: Sequence[RewardProfile], rows: Sequence[CapacityConstraint]
) -> tuple[list[float], list[int]]:
    program = Program()
    loads = [program.variable(most=menu.loads[-1]) for menu in menus]
    largest = max(menu.rewards[-1] for menu in menus) / 1000 or 1
    for load, menu in zip(loads, menus, strict=True):
        terms = [(load, 1.0)]
        for start, end in pairwise(menu.hull()):
            run = menu.loads[end] - menu.loads[start]
            slope = (menu.rewards[end] - menu.rewards[start]) / run
            terms.append((program.variable(most=run, gain=slope / largest), -1.0))
        program.require(terms, menu.loads[0], menu.loads[0])
    numbers = [
        program.require(((loads[cell], 1) for cell in row.cells), most=row.capacity) for row in rows
    ]
    if (solved := program.solve_linear()) is None:
        return [menu.loads[0] for menu in menus], [0] * len(rows)
    values, duals = solved
    return values[: len(menus)], [round(abs(duals[row]) * largest * _SCALE) for row in numbers]
