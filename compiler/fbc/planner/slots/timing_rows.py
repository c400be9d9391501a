"""The rows by which the grant program times a loop. Time runs on past the superframe's end."""

from collections.abc import Mapping, Sequence

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.solvers.program import Program

Variables = Mapping[int, int]
"""A variable for each slot, or for each pair."""


def coefficients_for(loop: Loop) -> int:
    """About as many as `add_timing` writes."""
    releases = loop.period if loop.release is None else 1
    return sum(
        (releases + closes - opens) * (closes - opens) * (2 + len(stage.after))
        for stage in loop.stages
        for opens, closes in stage.messages.spans
    )


def add_timing(
    program: Program, instance: Instance, loop: Loop, grants: Sequence[Variables], taken: int
) -> dict[int, int]:
    """Makes the flows' `grants` those of their messages, if the loop is `taken`.

    Returns a variable for each release.
    """
    choices = range(loop.period) if loop.release is None else [loop.release]
    releases = {release: program.variable() for release in choices}
    program.require([*((one, 1) for one in releases.values()), (taken, -1)], 0, 0)
    awaited = {other for stage in loop.stages for other in stage.after}
    arrivals: list[list[Variables]] = []
    for index, (flow, stage) in enumerate(zip(loop.flows, loop.stages, strict=True)):
        messages, width = stage.messages, min(stage.messages.tries, instance.width(flow))
        sent = [_add_tries(program, releases, span, width) for span in messages.spans]
        in_slot: list[list[tuple[int, int]]] = [[] for _ in range(messages.length)]
        for pair, held in grants[index].items():
            in_slot[pair % messages.length].append((held, -1))
        for k, tries in enumerate(sent):
            program.require([*((one, 1) for one in tries.values()), (taken, -messages.tries)], 0, 0)
            for time, one in tries.items():
                in_slot[(k * loop.period + time) % messages.length].append((one, 1))
            for other in stage.after:
                _add_waiting(program, tries, arrivals[other][k], stage.processing, width)
        for terms in filter(None, in_slot):
            program.require(terms, 0, 0)
        timed = index in awaited or messages.jitter is not None
        arrivals.append([_add_arrival(program, tries, width, taken) for tries in sent if timed])
        if messages.jitter is not None:
            earliest = program.variable(most=2 * loop.period)
            for last in arrivals[-1]:
                ends = [*((one, time) for time, one in last.items()), (earliest, -1)]
                program.require(ends, 0, messages.jitter)
    return releases


def _add_tries(
    program: Program, releases: Variables, span: tuple[int, int], width: int
) -> Variables:
    """One message's tries in each slot since its period began. They lie within its span."""
    opens, closes = span
    times = range(min(releases) + opens, max(releases) + closes)
    tries = {time: program.variable(most=width) for time in times}
    for time, one in tries.items():
        within = [
            (v, -width) for release, v in releases.items() if opens <= time - release < closes
        ]
        program.require([(one, 1), *within], most=0)
    return tries


def _add_arrival(program: Program, tries: Variables, width: int, taken: int) -> Variables:
    """For each slot, whether the message's last try is in it."""
    last = {time: program.variable() for time in tries}
    program.require([*((one, 1) for one in last.values()), (taken, -1)], most=0)
    for time, one in tries.items():
        program.require([(last[time], 1), (one, -1)], most=0)
        program.require([(one, 1), *((v, -width) for t, v in last.items() if t >= time)], most=0)
    return last


def _add_waiting(
    program: Program, tries: Variables, awaited: Variables, processing: int, width: int
) -> None:
    """No try comes before the awaited message has arrived and been processed."""
    for time, one in tries.items():
        arrived = [(v, -width) for last, v in awaited.items() if last + processing < time]
        program.require([(one, 1), *arrived], most=0)
