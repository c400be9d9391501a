"""The verdict on a plant whose required traffic does not fit, as its diagnostics carry it.

There is one diagnostic for each group of cells, worst first. Each has the number of its stretch in
`data["stretch"]`, and the first has the whole `Refusal` in `data["verdict"]`.
"""

from collections.abc import Iterable
from typing import Any, TypedDict

from fbc.model.diagnostics import Diagnostic


class Stretch(TypedDict):
    """Overloaded groups that overlap, and so read as one place."""

    cells: list[str]
    vehicles: list[str]
    groups: int
    summary: str
    """A sentence on how far it reaches. Empty if it is a single group."""


class Refusal(TypedDict):
    """What is said of the plant as a whole."""

    summary: str
    """A sentence on how far over the plant is, and where that is worst."""
    advice: str
    """A sentence with the first of the `mends`, or that none was found."""
    stretches: list[Stretch]
    """Worst first."""
    why: list[str]
    """Sentences on what the worst group takes beyond its rates: a sum, and then examples."""
    mends: list[dict[str, Any]]
    """Least harmful first. Each mends the whole plant, and has its `kind` and its `text`."""


def refusal_in(diagnostics: Iterable[Diagnostic]) -> Refusal | None:
    """The verdict that these diagnostics carry, if they are the planner's."""
    return next((found.data["verdict"] for found in diagnostics if "verdict" in found.data), None)
