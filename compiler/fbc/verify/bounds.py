"""Computes the delay and backlog that a queue's grants guarantee."""

from itertools import accumulate
from math import lcm
from typing import NamedTuple

from fbc.verify.grant_index import GrantIndex
from fbc.verify.timing import Timings


class Bounds(NamedTuple):
    """A queue's worst delay in slots, and a bound on its backlog in fragments."""

    delay: int
    backlog: int
    release: int | None = None
    jitter: int | None = None
    """Like `release`, only a timed flow has it."""


def bounds_by_flow(index: GrantIndex, timings: Timings) -> dict[int, Bounds]:
    """The bounds of every flow whose queue is served at least as fast as it fills."""
    bounds = _bucket_bounds(index)
    for number, messages in timings.items():
        delays, tries = [message.delay for message in messages], index.plant.flows[number].tries
        bounds[number] = Bounds(max(delays), tries, messages[0].released, max(delays) - min(delays))
    return bounds


def _bucket_bounds(index: GrantIndex) -> dict[int, Bounds]:
    """The bounds of the token buckets. Each holds the tries of one message."""
    flows, length = index.plant.flows, index.plant.superframe.slots
    bounds = {}
    for queue in index.queues():
        if flows[queue[0]].timed:
            continue
        # The queue fills at `fragments` per `slots`: whole numbers, as fractions are slow.
        burst, fragments, slots = 0, 0, 1
        for number in queue:
            tries, period = flows[number].tries, flows[number].period
            common = lcm(slots, period.numerator)
            fragments *= common // slots
            fragments += tries * period.denominator * (common // period.numerator)
            burst, slots = burst + tries, common
        granted = index.slots_of(queue)
        if len(granted) * slots >= fragments * length:
            delay = _worst_delay(granted, length, burst, fragments, slots)
            backlog = burst - (-fragments * (length + 1) // slots)
            bounds.update(dict.fromkeys(queue, Bounds(delay, backlog)))
    return bounds


def _worst_delay(granted: list[int], length: int, burst: int, fragments: int, slots: int) -> int:
    """The longest wait of data that just misses grant i and leaves with grant j >= i + burst.

    That wait is t(j) + 1 - t(i) - (j - i - burst) / rate. With lag(n) = t(n) - n / rate it is
    lag(j) - lag(i) + 1 + burst / rate. The lag drops by the same `gain` >= 0 with each
    superframe, so the highest lag from any grant onwards lies in its superframe or the next.
    All times are multiplied by `fragments`, which makes them whole.
    """
    count = len(granted)
    lags = [slot * fragments - n * slots for n, slot in enumerate(granted)]
    gain = count * slots - length * fragments
    highest_from = list(accumulate(reversed(lags), max, initial=max(lags) - gain))[:0:-1]
    rise = max(
        highest_from[j % count] - j // count * gain - lag for j, lag in enumerate(lags, burst)
    )
    return 1 - (-(rise + burst * slots) // fragments)
