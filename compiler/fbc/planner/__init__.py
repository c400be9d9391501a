"""Turns a `Plant` into a `Schedule`, or into the reason why it has none. Start at `plan.py`."""

from fbc.planner.infeasibility.leeway import Leeway
from fbc.planner.plan import plan
from fbc.planner.result.crowding import required_crowding
from fbc.planner.search.trace import Progress, Trace
from fbc.planner.trials import Verdict, heaviest_group, part_with, verdict_on

__all__ = [
    "Leeway",
    "Progress",
    "Trace",
    "Verdict",
    "heaviest_group",
    "part_with",
    "plan",
    "required_crowding",
    "verdict_on",
]
