"""The paper's three admission methods, as written there."""

from collections.abc import Callable, Mapping

from fbc.planner.admission.paper.approx import approx
from fbc.planner.admission.paper.dp import dp
from fbc.planner.admission.paper.exhaustive import exhaustive
from fbc.planner.instance.instance import Instance

METHODS: Mapping[str, Callable[[Instance], list[int] | None]] = {
    "exhaustive": exhaustive,
    "dp": dp,
    "approx": approx,
}
"""Each gives the optional flows to admit, or None if it has proved that nothing fits."""
