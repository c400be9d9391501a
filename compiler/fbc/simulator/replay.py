"""One first-in first-out queue, fed with releases and emptied by its grants."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from fbc.simulator.sources import Releases


class Observed(NamedTuple):
    """The worst that one queue went through in a replay."""

    delay: int
    """The longest time from a release to the end of the slot that carried it, rounded up."""
    backlog: int
    """The most fragments released and not yet arrived."""


def replay(releases: Releases, phase: int, granted: list[int], length: int) -> Observed:
    """Gives each fragment the next free grant, and runs until the last one has arrived.

    `granted` holds the sorted slots of one superframe of `length` slots; the grants of all
    superframes are numbered in one sequence. Releases are shifted by `phase` slots. Slots that
    release nothing only drain the queue, so they are crossed in one step.
    """
    count = len(granted)
    first_free = delay = backlog = 0
    for offset, fragments in releases:
        now = phase + offset
        frame, slot = divmod(now, length)
        ended = frame * count + bisect_left(granted, slot)
        begun = frame * count + bisect_right(granted, slot)
        backlog = max(backlog, max(first_free - ended, 0) + fragments)
        first_free = max(first_free, begun) + fragments
        last_frame, last = divmod(first_free - 1, count)
        delay = max(delay, last_frame * length + granted[last] + 1 - now)
    return Observed(delay, backlog)
