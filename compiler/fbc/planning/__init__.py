"""Runs admission and placement, and drops or refills flows until they agree."""

from fbc.planning.crowding import required_crowding
from fbc.planning.planner import plan
from fbc.planning.search import Progress
from fbc.planning.trials import Verdict, heaviest_group, part_with, verdict_on

__all__ = [
    "Progress",
    "Verdict",
    "heaviest_group",
    "part_with",
    "plan",
    "required_crowding",
    "verdict_on",
]
