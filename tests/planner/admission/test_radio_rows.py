"""The rows that hold routes to their base stations' radios are judged in the grant program."""

from tests.planner.slots.test_grant_program import check
from tests.planner.tiny_plants import of_kind

__all__ = ["cases", "check"]


def cases():
    return of_kind("radios shared with routes")
