"""Steps each loop's messages from their release, through one flow's grants after another."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from fbc.model.loops import loops_of
from fbc.model.plant import Flow
from fbc.verify.grant_index import GrantIndex

_SUPERFRAMES = 2
"""The second starts with whatever the first left waiting, as every later one does."""


class Leg(NamedTuple):
    """What one flow of a loop went through, when every message needed all its tries."""

    flow: Flow
    delays: list[int]
    """Of each message in turn, from the loop's release."""
    backlog: int


class SteppedLoop(NamedTuple):
    """A loop's release, and its flows. Each comes after those that it waits for."""

    release: int
    legs: list[Leg]


def step_loops(index: GrantIndex) -> Iterator[SteppedLoop]:
    """Runs every loop that has grants, in a valid schedule."""
    length = index.plant.superframe.slots
    for flows in loops_of(index.plant.flows):
        granted = [index.slots_of([index.flow_numbers[flow.name]]) for flow in flows]
        if not all(granted):
            continue
        release = _release(index, flows[0])
        releases = range(release, _SUPERFRAMES * length, flows[0].cycle(length))
        arrivals: dict[str, list[int]] = {}
        legs = []
        for flow, slots in zip(flows, granted, strict=True):
            inputs = zip(releases, *(arrivals[name] for name in flow.after), strict=True)
            ready = [max(times) + flow.processing for times in inputs]
            arrivals[flow.name], backlog = _send(ready, flow.tries, _for_ever(slots, length))
            delays = [end - start for start, end in zip(releases, arrivals[flow.name], strict=True)]
            legs.append(Leg(flow, delays, backlog))
        yield SteppedLoop(release, legs)


def _release(index: GrantIndex, first: Flow) -> int:
    if isinstance(first.release_asked, int):
        return first.release_asked
    return next(entry.release for entry in index.entries[first.name] if entry.release is not None)


def _for_ever(slots: list[int], length: int) -> Iterator[int]:
    return (start + slot for start in count(0, length) for slot in slots)


def _send(ready: list[int], tries: int, grants: Iterator[int]) -> tuple[list[int], int]:
    """When each message has arrived, and the most tries that waited. Idle grants pass unused."""
    ends: list[int] = []
    backlog = 0
    for start in ready:
        for _ in range(tries):
            ends.append(next(slot for slot in grants if slot >= start) + 1)
        backlog = max(backlog, len(ends) - bisect_right(ends, start))
    return ends[tries - 1 :: tries], backlog
