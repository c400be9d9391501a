"""Who takes the time from whom, and when each cell sends its beacon, under `Rules.clock_hops`."""

from fbc.clocks.relaxing import is_no_worse, relaxations
from fbc.clocks.settling import beacon_count, clockings, needs_settling, other_clockings

__all__ = [
    "beacon_count",
    "clockings",
    "is_no_worse",
    "needs_settling",
    "other_clockings",
    "relaxations",
]
