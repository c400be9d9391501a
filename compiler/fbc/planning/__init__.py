"""Runs admission and placement, and drops or refills flows until they agree."""

from fbc.planning.crowding import required_crowding
from fbc.planning.planner import plan

__all__ = ["plan", "required_crowding"]
