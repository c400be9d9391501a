"""Computes when each message of a timed flow is ready, and when it has arrived."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from fbc.verify.grant_index import GrantIndex
from fbc.verify.releases import Loop


class Message(NamedTuple):
    """One message's times, in slots from the start of the superframe in which it is released."""

    released: int
    ready: int
    arrived: int
    """The end of its last try."""

    @property
    def delay(self) -> int:
        return self.arrived - self.released


Timings = dict[int, list[Message]]
"""The messages of one superframe, by the number of their flow."""


def time_messages(index: GrantIndex, loops: Iterable[Loop]) -> Timings:
    """Times each flow that has a release and enough grants, if all that it waits for have too."""
    length, timings = index.plant.superframe.slots, Timings()
    for loop in loops:
        if loop.release is None:
            continue
        for number in loop.flows:
            flow, granted = index.plant.flows[number], index.slots_of([number])
            before = [index.flow_numbers[name] for name in flow.after]
            releases = range(loop.release, length, flow.cycle(length))
            if len(granted) < flow.tries * len(releases) or not timings.keys() >= set(before):
                continue
            timings[number] = []
            for k, released in enumerate(releases):
                inputs = (timings[other][k].arrived + flow.processing for other in before)
                ready = max(inputs, default=released)
                arrived = _end_of_tries(granted, length, ready, flow.tries)
                timings[number].append(Message(released, ready, arrived))
    return timings


def _end_of_tries(granted: list[int], length: int, ready: int, tries: int) -> int:
    """When the first so many grants from slot `ready` on have ended."""
    superframe, slot = divmod(ready, length)
    later, last = divmod(bisect_left(granted, slot) + tries - 1, len(granted))
    return (superframe + later) * length + granted[last] + 1
