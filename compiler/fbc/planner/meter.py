"""Hands out step budgets, and counts what each method spends."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

from fbc.planner.parameters import Steps


@dataclass(frozen=True)
class Meter:
    """Scales the `Parameters` to one instance. No decision ever reads the counts."""

    effort: Fraction = Fraction(1)
    cells: int = 0
    spent: Counter[str] = field(default_factory=Counter)

    def limit(self, steps: Steps) -> int:
        """The allowance at this size and effort: at least 1, unless it is switched off."""
        usual = steps.base + steps.per_cell * self.cells
        return usual and max(1, int(usual * self.effort))

    def budget(self, steps: Steps) -> "Budget":
        """A full budget for one run of a method."""
        return Budget(self.limit(steps), steps.method, self.spent)

    def tries(self, steps: Steps) -> Iterator[int]:
        """Counts from 0 through the allowance, and spends a step on each number taken."""
        budget = self.budget(steps)
        for number in range(budget.left):
            budget.spend()
            yield number

    def scaled(self, share: Fraction) -> "Meter":
        """A meter with smaller or larger budgets, and the same counters."""
        return replace(self, effort=self.effort * share)


@dataclass
class Budget:
    """The steps that one run of a method has left. It is true while there are any."""

    left: int
    method: str = ""
    spent: Counter[str] = field(default_factory=Counter)

    def __bool__(self) -> bool:
        return self.left > 0

    def spend(self, steps: int = 1) -> None:
        """Counts steps that have been taken, or are about to be."""
        self.left -= steps
        self.spent[self.method] += steps
