"""Who takes the time from whom, and when each cell sends its beacon, under `Rules.clock_hops`."""

from fbc.clocks.settling import beacon_count, clockings, needs_settling

__all__ = ["beacon_count", "clockings", "needs_settling"]
