"""What a device's application is told of its flows: when to sample, and how often to try."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fbc.model.schedule import ScheduledFlow


class Timing(NamedTuple):
    """One flow's messages, in whole slots and fragments. Checksums take the fields in this order.

    A message has arrived within its period, so the period tells whose a grant is. A follower thus
    needs nothing of the tables of the flows that it waits for.
    """

    timed: int
    """1 if its application runs on the superframe's clock."""
    release: int
    """Its loop's; 0 unless it is timed."""
    period: int
    """Rounded up, so that a sender that keeps to it stays within its rate."""
    after: int
    """How many flows it waits for."""
    processing: int
    size: int
    retries: int
    watchdog: int
    """0 for none. Rounded down, which loses nothing: messages arrive whole slots apart."""


def timing_of(flow: ScheduledFlow) -> Timing:
    """Returns what a table says of a flow's messages."""
    return Timing(
        timed=int(flow.timed),
        release=flow.release or 0,
        period=math.ceil(flow.period),
        after=len(flow.after),
        processing=flow.processing,
        size=flow.size,
        retries=flow.retries,
        watchdog=math.floor(flow.watchdog or 0),
    )


def device_timings(flows: Sequence[ScheduledFlow]) -> list[Timing]:
    """Returns the timing of each of a device's flows, or none if no flow needs it.

    A device without timed flows, retries and watchdogs thereby keeps its bytes and its checksum.
    """
    needed = any(flow.timed or flow.retries or flow.watchdog for flow in flows)
    return [timing_of(flow) for flow in flows] if needed else []
