"""The one shape that every step of the search has."""

from collections.abc import Callable
from dataclasses import dataclass

from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.search.result import Result


@dataclass(frozen=True)
class Strategy:
    """A way to a schedule, a better schedule, or a proof."""

    name: str
    run: Callable[[Instance, Result, Meter], Result]
    """It changes neither the instance nor the result, and takes its budgets from the meter."""
    supports: Callable[[Instance], bool] = lambda _: True
