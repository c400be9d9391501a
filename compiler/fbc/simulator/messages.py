"""Sends whole messages over links that lose frames: through one queue, or around one loop."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fbc.model.plant import Flow
from fbc.simulator.links import Link
from fbc.simulator.loops import SteppedLoop
from fbc.simulator.receiver import Receiver


class Path(NamedTuple):
    """A flow, from its sender to its receiver."""

    flow: Flow
    link: Link
    receiver: Receiver


def send_through_queue(
    messages: Iterable[tuple[int, int]],
    paths: Sequence[Path],
    granted: list[int],
    length: int,
    *,
    blind: bool,
) -> None:
    """Sends messages first in, first out. Each is the slot of its release, and its path's place.

    A sender stops once a message is through, unless it is `blind` and so uses every try.
    """
    count, first_free = len(granted), 0
    terms = [(flow.size, flow.retries, link, receiver) for flow, link, receiver in paths]
    for released, place in messages:
        size, retries, link, receiver = terms[place]
        superframe, slot = divmod(released, length)
        first = max(first_free, superframe * count + bisect_right(granted, slot))
        lost = next(link)
        needed = size + min(lost, retries)
        first_free = first + (size + retries if blind else needed)
        superframe, last = divmod(first + needed - 1, count)
        receiver.take(released, superframe * length + granted[last] + 1, arrived=lost <= retries)


def send_around_loop(loop: SteppedLoop, paths: Sequence[Path], rounds: int) -> None:
    """Runs a loop so many times. A message is missed if one that it waits for was.

    A receiver holds each message until its last grant ends, so a lost frame moves no time.
    """
    periods = {path.flow.name: int(path.flow.period) for path in paths}
    for number in range(rounds):
        missed: set[str] = set()
        for leg, (flow, link, receiver) in zip(loop.legs, paths, strict=True):
            arrived = missed.isdisjoint(flow.after) and next(link) <= flow.retries
            if not arrived:
                missed.add(flow.name)
            released = loop.release + number * periods[flow.name]
            delay = leg.delays[number % len(leg.delays)]
            receiver.take(released, released + delay, arrived=arrived)
