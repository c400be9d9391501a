"""Runs admission and placement, and drops or refills flows until they agree."""

from fbc.planner.plan import plan
from fbc.planner.result.crowding import required_crowding
from fbc.planner.search.driver import Progress
from fbc.planner.trials import Verdict, heaviest_group, part_with, verdict_on

__all__ = [
    "Progress",
    "Verdict",
    "heaviest_group",
    "part_with",
    "plan",
    "required_crowding",
    "verdict_on",
]
