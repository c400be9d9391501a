"""The rows that time a loop are guarded through the grant program, of which they are a part."""

from tests.planner.slots.test_grant_program import check
from tests.planner.tiny_plants import of_kind

__all__ = ["cases", "check"]


def cases():
    return [*of_kind("loops around taken slots"), *of_kind("loops")]
