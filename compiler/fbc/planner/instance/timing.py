"""Lowers timed flows, and settles loops.

The flows of a loop depend on each other, across cells. To *settle* a loop is to choose its release,
and for each message a span that closes before the next flow's opens. Each flow is then a demand
like any other. A settled instance is a restriction, so it gives schedules but no proofs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from fbc.model.loops import loops_of
from fbc.model.margins import due
from fbc.model.plant import Plant
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.lowered import Timing
from fbc.planner.service.messages import Messages, Span


class Timetable(NamedTuple):
    """A loop's release, and the pairs of each of its flows."""

    release: int
    pairs: Sequence[Sequence[int]]


def time_flows(plant: Plant, instance: Instance) -> Instance:
    """Gives each timed flow its place in its loop, and its period as its longest deadline."""
    if not (loops := loops_of(plant.flows)):
        return instance
    flows, slots = list(instance.flows), instance.frame.slots
    index_of = {flow.source.name: index for index, flow in enumerate(flows)}
    for number, loop in enumerate(loops):
        steps = {flow.name: step for step, flow in enumerate(loop)}
        release = loop[0].release_asked if isinstance(loop[0].release_asked, int) else None
        for flow in loop:
            after = tuple(sorted(steps[name] for name in flow.after))
            flows[index_of[flow.name]] = flows[index_of[flow.name]]._replace(
                period=Fraction(flow.cycle(slots)),
                deadline=due(flow, slots),
                timing=Timing(
                    number, steps[flow.name], after, flow.processing, release, flow.jitter_limit
                ),
            )
    return replace(instance, flows=tuple(flows))


def retimed(instance: Instance, changes: Mapping[int, Mapping[str, Any]]) -> Instance:
    """The instance with these fields of some flows' timings changed."""
    flows = list(instance.flows)
    for flow, fields in changes.items():
        flows[flow] = flows[flow]._replace(timing=instance.timing(flow)._replace(**fields))
    return instance.varied(flows=tuple(flows)) if changes else instance


def settled(instance: Instance, timetables: Mapping[Loop, Timetable]) -> Instance:
    """The instance with these loops settled around their timetables, and any open one somehow."""
    changes = {
        flow: {"settled": messages}
        for loop in dict.fromkeys([*instance.open_loops, *timetables])
        if loop.flows[1:]
        for flow, messages in zip(loop.flows, _settle(loop, timetables.get(loop)), strict=True)
    }
    return retimed(instance, changes)


def settled_like(instance: Instance, other: Instance) -> Instance:
    """The instance with its timed flows as they are in a variant of it."""
    changes = {
        flow: other.flows[flow]._replace(reward=instance.flows[flow].reward)
        for loop in instance.loops
        for flow in loop.flows
        if instance.timing(flow) != other.timing(flow)
    }
    flows = (changes.get(index, flow) for index, flow in enumerate(instance.flows))
    return instance.varied(flows=tuple(flows)) if changes else instance


def spans_used(messages: Messages, release: int, pairs: Sequence[int]) -> list[Span]:
    """From each message's first try to the end of its last, given just the pairs that they take."""
    times, period = sorted((pair - release) % messages.length for pair in pairs), messages.period
    ends = zip(times[:: messages.tries], times[messages.tries - 1 :: messages.tries], strict=True)
    return [Span(a - k * period, b + 1 - k * period) for k, (a, b) in enumerate(ends)]


def delays_in(loop: Loop, timetable: Timetable) -> list[list[int]]:
    """For each of the loop's flows, the delay of each message."""
    return [
        [span.closes for span in spans_used(stage.messages, timetable.release, pairs)]
        for stage, pairs in zip(loop.stages, timetable.pairs, strict=True)
    ]


def keeps_time(loop: Loop, timetable: Timetable) -> bool:
    """Whether these are just the pairs that the loop's messages take, and all arrive in time."""
    used: list[list[Span]] = []
    for (messages, after, processing), pairs in zip(loop.stages, timetable.pairs, strict=True):
        if len(pairs) != messages.tries * len(messages.spans):
            return False
        used.append(spans_used(messages, timetable.release, pairs))
        for k, (own, limits) in enumerate(zip(used[-1], messages.spans, strict=True)):
            ready = processing + max((used[other][k].closes for other in after), default=0)
            if own.opens < ready or own.closes > limits.closes:
                return False
        delays = [span.closes for span in used[-1]]
        if messages.jitter is not None and max(delays) - min(delays) > messages.jitter:
            return False
    return loop.release in (None, timetable.release)


def _settle(loop: Loop, timetable: Timetable | None) -> list[Messages]:
    """Where one flow is done before the next starts, each gets half of the time in between."""
    if timetable is None:
        release, used = loop.release or 0, [list(stage.messages.spans) for stage in loop.stages]
    else:
        release, both = timetable.release, zip(loop.stages, timetable.pairs, strict=True)
        used = [spans_used(stage.messages, release, pairs) for stage, pairs in both]
    closes = [[span.closes for span in stage.messages.spans] for stage in loop.stages]
    for stage, spans in zip(loop.stages, used, strict=True):
        for other in stage.after:
            closes[other] = [
                min(latest, (theirs.closes + own.opens - stage.processing) // 2)
                for latest, theirs, own in zip(closes[other], used[other], spans, strict=True)
            ]
    found = []
    for stage, own in zip(loop.stages, closes, strict=True):
        opens = [
            stage.processing + max((closes[other][k] for other in stage.after), default=0)
            for k in range(len(own))
        ]
        found.append(stage.messages._replace(release=release, spans=tuple(map(Span, opens, own))))
    return found
