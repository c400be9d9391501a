"""Tells whoever is watching what the search does."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from fbc.model.wording import reward_text
from fbc.planner.search.result import Result

Progress = Callable[[str], None]


class Step(NamedTuple):
    """One piece of work that has ended. As text, it is a line of `--verbose`."""

    name: str
    spent: Mapping[str, int]
    """The steps that each method took."""
    gain: str

    def __str__(self) -> str:
        spent = ", ".join(f"{method} {steps:,}" for method, steps in self.spent.items() if steps)
        return f"{self.name}: {self.gain}" + (f" (steps: {spent})" if spent else "")


@dataclass(frozen=True)
class Trace:
    """`progress` hears what is about to start, and `log` what it came to."""

    progress: Progress = lambda _: None
    log: Callable[[Step], None] = lambda _: None

    def within(self, scope: str) -> "Trace":
        """A trace whose steps say which part or variant of the plant they worked on."""
        return replace(self, log=lambda step: self.log(step._replace(name=f"{scope}: {step.name}")))


def gain_between(before: Result, after: Result) -> str:
    """In words, what `after` knows that `before` did not."""
    if after.incumbent is None:
        return "proved impossible" if after.status == "infeasible" else "found no schedule"
    gains = ["found a schedule"] if before.incumbent is None else []
    changes = ("reward", before.reward, after.reward), ("bound", before.bound, after.bound)
    gains += [f"{what} {reward_text(a)} -> {reward_text(b)}" for what, a, b in changes if a != b]
    if after.status == "optimal" and before.bound:
        gains.append("proved optimal")
    return ", ".join(gains) or "no gain"
