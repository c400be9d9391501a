"""Traffic for the simulator: what a flow's token bucket may release, and in which slots.

A release is counted in the slot during which it happens, and is always too late for that slot.
That includes the hardest case, data that appears just after a slot has started.
"""

from collections import Counter
from collections.abc import Iterable
from random import Random

from fbc.model.plant import Flow

Releases = list[tuple[int, int]]
"""Slots in rising order, each with the number of fragments released during it."""

_TICKS_PER_SLOT = 16


def greedy_releases(flows: Iterable[Flow], duration: int) -> Releases:
    """Every flow empties its bucket just after slot 0 starts, then spends each token at once."""
    released: Counter[int] = Counter()
    for flow in flows:
        released[0] += flow.size
        slots, tokens = flow.period.numerator, flow.size * flow.period.denominator
        released.update(due // tokens for due in range(slots, duration * tokens, slots))
    return sorted(released.items())


def random_releases(flows: Iterable[Flow], duration: int, random: Random) -> Releases:
    """Every flow wakes at random instants, and spends all its tokens or some of them."""
    released: Counter[int] = Counter()
    for flow in flows:
        # Credit is kept in a unit that makes both a token and a tick's refill whole numbers.
        token = flow.period.numerator * _TICKS_PER_SLOT
        refill = flow.size * flow.period.denominator
        credit = full = flow.size * token
        longest_pause = min(2 * full // refill, duration * _TICKS_PER_SLOT // 2) + 2
        tick = random.randrange(longest_pause)
        while tick < duration * _TICKS_PER_SLOT:
            count = credit // token if random.random() < 0.7 else random.randint(0, credit // token)
            if count:
                released[tick // _TICKS_PER_SLOT] += count
            pause = random.randrange(1, longest_pause)
            tick += pause
            credit = min(full, credit - count * token + pause * refill)
    return sorted(released.items())
