"""Computes the most fragments that a queue can hold, exactly."""

from collections.abc import Sequence
from operator import sub

from fbc.model.plant import Flow


def most_released(flows: Sequence[Flow], slots: int) -> int:
    """The most whole fragments that the flows' token buckets release within so many slots."""
    return sum(
        flow.tries - 1 - (-slots * flow.tries * flow.period.denominator // flow.period.numerator)
        for flow in flows
    )


def peak_backlog(flows: Sequence[Flow], granted: list[int], length: int) -> int:
    """The most fragments released and not yet arrived, given a superframe's sorted grants.

    The queue is fullest when every bucket is emptied just too late for one grant, and a later
    one is about to end. With `served` grants between the two, the longest such window is worst.
    Each flow has a superframe's worth of grants, so no window needs to be longer than that.
    """
    twice = granted + [slot + length for slot in granted]
    peak = 0
    for served in range(len(granted)):
        window = 1 + max(map(sub, twice[served + 1 :], granted))
        waiting = most_released(flows, window) - served
        if waiting <= 0:
            break  # The queue has run empty, so a longer window only starts afresh.
        peak = max(peak, waiting)
    return peak
