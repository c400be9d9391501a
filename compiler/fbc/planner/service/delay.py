"""Worst-case delay and backlog of a token bucket that is served in given slots."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple


class Bucket(NamedTuple):
    """Up to `burst` fragments at once (c), then `fragments` more in every `slots` (r)."""

    burst: int
    fragments: int
    slots: int

    @classmethod
    def of(cls, burst: int, rate: Fraction) -> "Bucket":
        """The bucket with this rate, in fragments per slot."""
        return cls(burst, rate.numerator, rate.denominator)


def worst_delay(bucket: Bucket, granted: Sequence[int], superframe_slots: int) -> int:
    """The most slots from a fragment's release to its arrival.

    `granted` is sorted, names a slot once per grant, and keeps up with the bucket's rate.
    With t continued over later superframes, this is the ceiling of the greatest
    t[i + k] + 1 - t[i] - (k - c) / r for k >= c: data just misses grant i, and the k-th
    fragment from then on is released as early as the bucket allows.
    """
    burst, scale, spacing = bucket
    count = len(granted)
    laps, first = divmod(burst, count)
    times = [slot + lap * superframe_slots for lap in (0, 1, 2) for slot in granted]
    # Going backwards, `latest` is the greatest t[j] - (j - i - c) / r over all j >= i + c.
    latest = worst = -spacing
    for index in reversed(range(2 * count)):
        latest -= spacing
        if (served := times[index + first] * scale) > latest:
            latest = served
        if (wait := latest - times[index] * scale) > worst:
            worst = wait
    return -(-worst // scale) + laps * superframe_slots + 1


def worst_backlog(bucket: Bucket, superframe_slots: int) -> int:
    """A bound on the fragments waiting: the paper's c + rT, and a slot for the one on the air."""
    return bucket.burst - (-bucket.fragments * (superframe_slots + 1) // bucket.slots)


def even_slots(count: int, superframe_slots: int) -> list[int]:
    """The slots of `count` evenly spaced grants. No other spacing gives a lower delay."""
    return [index * superframe_slots // count for index in range(count)]
