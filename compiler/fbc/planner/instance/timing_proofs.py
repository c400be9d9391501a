"""What counting proves of timed flows: a loop is too long even alone, or some slots too full."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.service.fewest_grants import every_slot
from fbc.planner.service.messages import Messages, Span


class _Message(NamedTuple):
    opens: int
    closes: int
    tries: int
    flow: int


def loops_too_long(instance: Instance) -> list[Conflict]:
    """The required loops that are late, or jitter too much, even with every slot."""
    return [
        Conflict("loop", _cells_of(instance, loop.flows), flows=loop.flows)
        for loop in _required_loops(instance)
        if any(instance.demand((flow,)).service.hopeless for flow in loop.flows)
        or (
            0 < instance.frame.usable_slots < instance.frame.slots
            and not any(_in_time(instance, loop))
        )
    ]


def _least_delays(instance: Instance, loop: Loop) -> Iterator[list[int]]:
    """For each release that the loop may have: its flows' worst delays if each had every slot."""
    slots = instance.frame.slots
    offered = [every_slot(instance.frame, instance.width(flow)) for flow in loop.flows]
    free = range(loop.period if instance.frame.reserved else 1)
    for release in free if loop.release is None else [loop.release]:
        starts = range(release, release + slots, loop.period)
        arrivals: list[list[int]] = []
        for stage, times in zip(loop.stages, offered, strict=True):
            arrivals.append([])
            for k, start in enumerate(starts):
                ready = stage.processing + max((arrivals[n][k] for n in stage.after), default=start)
                first = ready // slots * len(times) + bisect_left(times, ready % slots)
                laps, last = divmod(first + stage.messages.tries - 1, len(times))
                arrivals[-1].append(laps * slots + times[last] + 1)
        yield [
            max(end - start for end, start in zip(ends, starts, strict=True)) for ends in arrivals
        ]


def soonest(instance: Instance, loop: Loop) -> list[int]:
    """The flows' least delays, at the release that leaves them least late."""
    deadlines = [instance.flows[flow].deadline or 0 for flow in loop.flows]
    return min(
        _least_delays(instance, loop),
        key=lambda delays: max(a - b for a, b in zip(delays, deadlines, strict=True)),
    )


def _in_time(instance: Instance, loop: Loop) -> Iterator[bool]:
    deadlines = [instance.flows[flow].deadline or 0 for flow in loop.flows]
    for delays in _least_delays(instance, loop):
        yield all(delay <= most for delay, most in zip(delays, deadlines, strict=True))


def overloaded_windows(instance: Instance) -> list[Conflict]:
    """Runs of slots into which more tries are forced than a clique or a radio has room for.

    All loops with a fixed release count together. One whose release is free counts alone.
    """
    loops = _required_loops(instance)
    fixed = [loop for loop in loops if loop.release is not None]
    free = [[loop] for loop in loops if loop.release is None and loop.flows[1:]]
    found: list[Conflict] = []
    for some in [fixed, *free] if fixed else free:
        blamed: set[int] = set()
        for conflict in sorted(_overloads(instance, some), key=lambda one: one.capacity - one.load):
            if blamed.isdisjoint(conflict.flows):
                blamed.update(conflict.flows)
                found.append(conflict)
    return found


def _required_loops(instance: Instance) -> list[Loop]:
    return [loop for loop in instance.loops if instance.flows[loop.flows[0]].required]


def _cells_of(instance: Instance, flows: Sequence[int]) -> list[int]:
    return sorted({instance.flows[flow].cell for flow in flows})


def _overloads(instance: Instance, loops: Sequence[Loop]) -> Iterator[Conflict]:
    sent = {flow: messages for loop in loops for flow, messages in _after_queueing(instance, loop)}
    # Reserved slots tell nothing about a loop that may be released anywhere among them.
    reserved = set() if loops[0].release is None else set(instance.frame.reserved)
    slots = instance.frame.slots
    usable = [0, *accumulate(slot % slots not in reserved for slot in range(3 * slots))]
    for flows, lanes, station in _competing(instance, list(sent)):
        messages = sorted(one for flow in flows for one in _messages(flow, sent[flow]))
        room = [lanes * count for count in usable]
        if (closes := _first_miss(messages, room)) is not None:
            yield _worst_window(instance, messages, closes, room, station)


def _after_queueing(instance: Instance, loop: Loop) -> Iterator[tuple[int, Messages]]:
    """The loop's messages, each ready only once those that it waits for have had their turns."""
    opens: dict[int, int] = {}
    arrivals: dict[tuple[int, ...], int] = {}
    tries = {f: stage.messages.tries for f, stage in zip(loop.flows, loop.stages, strict=True)}
    for flow, (messages, after, processing) in zip(loop.flows, loop.stages, strict=True):
        if after not in arrivals:
            awaited = [loop.flows[n] for n in after]
            groups = [(some, lanes) for some, lanes, _ in _competing(instance, awaited)]
            groups += [([n], instance.width(n)) for n in awaited]
            arrivals[after] = max((_end_of(*group, opens, tries) for group in groups), default=0)
        alone, closes = messages.hull
        # A flow that cannot be in time keeps room for itself, so that those before it are blamed.
        latest = closes - math.ceil(messages.tries / instance.width(flow))
        opens[flow] = max(alone, min(arrivals[after] + processing, latest))
        yield flow, messages._replace(spans=(Span(opens[flow], closes),) * len(messages.spans))


def _end_of(
    flows: Sequence[int], lanes: int, opens: Mapping[int, int], tries: Mapping[int, int]
) -> int:
    """The soonest that these flows can all have arrived, with so many pairs in each slot."""
    latest_first = sorted(flows, key=opens.__getitem__, reverse=True)
    loads = accumulate(tries[flow] for flow in latest_first)
    both = zip(latest_first, loads, strict=True)
    return max(opens[flow] + math.ceil(load / lanes) for flow, load in both)


def _competing(
    instance: Instance, flows: Sequence[int]
) -> Iterator[tuple[Sequence[int], int, int | None]]:
    """Groups of the flows, each with the pairs that it has in one slot, and its station if one."""
    by_cell: dict[int, list[int]] = {}
    by_station: dict[int | None, list[int]] = {}
    for flow in flows:
        by_cell.setdefault(instance.flows[flow].cell, []).append(flow)
        by_station.setdefault(instance.flows[flow].station, []).append(flow)
    groups: dict[tuple[tuple[int, ...], int], int | None] = {
        (tuple(some), 1): station for station, some in by_station.items() if station is not None
    }
    for cell in by_cell:
        limits = [(clique, len(instance.frame.channels)) for clique in instance.cliques_of[cell]]
        limits += [(instance.hosted[n], instance.cells[n].radios) for n in instance.hosts(cell)]
        for cells, lanes in limits:
            groups.setdefault((tuple(f for n in cells for f in by_cell.get(n, ())), lanes), None)
    return ((some, lanes, station) for (some, lanes), station in groups.items() if some[1:])


def _messages(flow: int, messages: Messages) -> Iterator[_Message]:
    """Those of two superframes, since a window may span the end of one. With no release, one."""
    spans = messages.spans[:1] if messages.release is None else messages.spans * 2
    for k, (opens, closes) in enumerate(spans):
        start = (messages.release or 0) + k * messages.period
        yield _Message(start + opens, start + closes, messages.tries, flow)


def _first_miss(messages: Sequence[_Message], room: Sequence[int]) -> int | None:
    """The first deadline that earliest-deadline-first misses. No other order would meet them all.

    The messages are sorted, and time is measured in the `room` that there is before each slot.
    """
    waiting: list[tuple[int, int]] = []
    now = 0
    following = [*(room[one.opens] for one in messages[1:]), room[-1] + 1]
    for message, until in zip(messages, following, strict=True):
        now = max(now, room[message.opens])
        heapq.heappush(waiting, (message.closes, message.tries))
        while waiting and now < until:
            closes, left = heapq.heappop(waiting)
            if now + left > room[closes]:
                return closes
            if now + left > until:
                heapq.heappush(waiting, (closes, now + left - until))
            now = min(now + left, until)
    return None


def _worst_window(
    instance: Instance,
    messages: Sequence[_Message],
    closes: int,
    room: Sequence[int],
    station: int | None,
) -> Conflict:
    """Of the windows that end with a missed deadline, the one that is furthest over."""
    due = [message for message in reversed(messages) if message.closes <= closes]
    loads = list(accumulate(message.tries for message in due))
    first = max(range(len(due)), key=lambda n: loads[n] + room[due[n].opens])
    flows, opens = sorted({message.flow for message in due[: first + 1]}), due[first].opens
    cells, capacity = _cells_of(instance, flows), room[closes] - room[opens]
    return Conflict(
        "window", cells, loads[first], capacity, flows, station, window=Span(opens, closes)
    )
