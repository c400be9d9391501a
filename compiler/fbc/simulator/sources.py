"""Traffic for the simulator: what a flow's token bucket may release, and in which slots.

A release is counted in the slot during which it happens, and is always too late for that slot.
That includes the hardest case, data that appears just after a slot has started. A bucket holds
the tries of one message.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from random import Random

from fbc.model.plant import Flow

Releases = list[tuple[int, int]]
"""Slots in rising order, each with the number of fragments released during it."""

_TICKS_PER_SLOT = 16
_LONGEST_RUN = 64
"""Of whole messages between two pauses."""


def greedy_releases(flows: Iterable[Flow], duration: int) -> Releases:
    """Every flow empties its bucket just after slot 0 starts, then spends each token at once."""
    released: Counter[int] = Counter()
    for flow in flows:
        released[0] += flow.tries
        slots, tokens = flow.period.numerator, flow.tries * flow.period.denominator
        released.update(due // tokens for due in range(slots, duration * tokens, slots))
    return sorted(released.items())


def random_releases(flows: Iterable[Flow], duration: int, random: Random) -> Releases:
    """Every flow wakes at random instants, and spends all its tokens or some of them."""
    released: Counter[int] = Counter()
    for flow in flows:
        # Credit is kept in a unit that makes both a token and a tick's refill whole numbers.
        token = flow.period.numerator * _TICKS_PER_SLOT
        refill = flow.tries * flow.period.denominator
        credit = full = flow.tries * token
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


def prompt_messages(flow: Flow, duration: int) -> list[int]:
    """The slots of whole messages exactly a period apart, from just after slot 0 starts."""
    slots, parts = flow.period.as_integer_ratio()
    return [instant // parts for instant in range(0, duration * parts, slots)]


def random_messages(flow: Flow, length: int, random: Random) -> Iterator[int]:
    """The slots of whole messages without end, a period apart or now and then more.

    A pause moves the flow to any other phase. One with a watchdog must never pause.
    """
    slots, parts = flow.period.as_integer_ratio()
    instant = random.randrange(length * parts)
    while True:
        run = range(instant, instant + random.randint(1, _LONGEST_RUN) * slots, slots)
        yield from (each // parts for each in run)
        instant = run.stop + (0 if flow.watchdog else random.randrange(length * parts))


def hardest_phases(granted: list[int], length: int) -> Iterator[int]:
    """Every slot, the hardest first: those that just miss a grant with a long wait after it."""
    following = [*granted[1:], granted[0] + length]
    waits = {slot: after - slot for slot, after in zip(granted, following, strict=True)}
    hardest = sorted(waits, key=waits.__getitem__, reverse=True)
    return chain(hardest, (slot for slot in range(length) if slot not in waits))
