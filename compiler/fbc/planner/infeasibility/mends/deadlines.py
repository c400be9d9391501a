"""Mends that make deadlines cheaper: a known phase, or a later deadline."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fbc.model.plant import Flow
from fbc.model.wording import time_text
from fbc.planner.infeasibility.copies import as_written, entry_of
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import Kind, Mend, Round, named, writing
from fbc.planner.infeasibility.mends.ledger import bucket_of
from fbc.planner.infeasibility.mends.loops import ABOUT_TIMING, blamed_loops
from fbc.planner.infeasibility.mends.overloads import overloads
from fbc.planner.infeasibility.mends.relief import Relief, Step, relieved, rewritten
from fbc.planner.instance.timing_proofs import soonest
from fbc.planner.service.delay import even_slots, worst_delay

_STEPS_IN_A_QUEUE = 16
"""A step saves one grant, or this share of a queue's if that is more."""


def _time_flows(now: Round) -> Edit | None:
    if not any(spot.part.has_deadlines for spot in now.spots):
        return None
    return now.edit.rewriting(rewritten(relieved(overloads(now), _timed) or ()))


def _timed(relief: Relief, flow: int) -> Step | None:
    """A timed flow needs no grants for its deadline, but a period that suits and its own queue."""
    part, source = relief.part, relief.version(flow)
    if source is None or source.timed or source.deadline is None or source.spare:
        return None
    if not source.suits(part.frame.slots):
        return None
    copies = relief.copies(flow)
    queues = {part.queues[n] for n in copies}
    if sum(part.queues[n] in queues for n in part.flows_in[part.flows[flow].cell]) > len(copies):
        return None
    timed = {n: replace(part.flows[n].source, release_asked="auto") for n in copies}
    return Step((), timed) if relief.grants(flow, timed) < relief.count(flow) else None


def _timed_text(mend: Mend) -> str:
    flows = list(mend.edit.flows.values())
    whose = "their applications" if as_written(flows)[1:] else "its application"
    in_csv = any(at.heading for flow in flows for at in flow.origin.values.values())
    return (
        f"write `release: auto` for {named(flows)}{' (in CSV, with `format: 2`)' * in_csv}; "
        f"{whose} must then run on the superframe's clock"
    )


def _relax_deadlines(now: Round) -> Edit | None:
    """Deadlines that are out of reach come first, since they hide how many grants they need."""
    if not any(spot.part.has_deadlines for spot in now.spots):
        return None
    if spots := [spot for spot in now.spots if spot.conflict.too_late]:
        now = replace(now, spots=spots)
        return now.edit.rewriting([*_within_reach(now), *_later_loops(now)])
    if (reliefs := relieved(overloads(now), _saving_grants)) is None:
        return None
    return now.edit.rewriting([*(rewritten(reliefs) or _with_slack(now)), *_later_loops(now)])


def _within_reach(now: Round) -> Iterator[Flow]:
    """Token buckets, with the least delay that every slot would give them."""
    least: dict[object, int] = {}
    for part, conflict in now.spots:
        for flow in conflict.flows if conflict.cause == "deadline" else ():
            entry = entry_of(part.flows[flow].source)
            delay = part.least_delay(part.demand(tuple(conflict.flows)))
            least[entry] = max(least.get(entry, 0), delay)
    for source in now.edit.mended.flows if least else ():
        if source.deadline is not None and source.deadline < least.get(entry_of(source), 0):
            yield _with_deadline(source, least[entry_of(source)])


def _later_loops(now: Round) -> Iterator[Flow]:
    """Timed flows: as late as they must be even alone, or else later by the stride."""
    for part, loop in blamed_loops(now):
        sources = [part.flows[flow].source for flow in loop.flows]
        least = soonest(part, loop)
        late = any(
            n > (part.flows[f].deadline or 0) for f, n in zip(loop.flows, least, strict=True)
        )
        for source, delay in zip(sources, least, strict=True):
            if source.deadline is not None:
                later = delay if late else source.deadline + now.stride
                if (later := min(later, source.cycle(part.frame.slots))) > source.deadline:
                    yield _with_deadline(source, later)


def _saving_grants(relief: Relief, flow: int) -> Step | None:
    """The soonest deadline at which the flow's queue does with fewer grants."""
    part, source = relief.part, relief.version(flow)
    if source is None or source.timed or source.deadline is None:
        return None
    queue = {n: one for n in relief.sharing(flow) if (one := relief.version(n))}
    count, slots = relief.count(flow), part.frame.slots
    least = sum(one.least_grants(slots) for one in queue.values())
    urgent = min(one.deadline for one in queue.values() if one.deadline is not None)
    if count <= least or source.deadline > urgent:
        return None
    fewer = max(least, count - max(1, count // _STEPS_IN_A_QUEUE))
    later = max(
        urgent + 1, worst_delay(bucket_of([*queue.values()]), even_slots(fewer, slots), slots)
    )
    changed = {
        copy: _with_deadline(one, later)
        for member in queue
        for copy in relief.copies(member)
        if (one := relief.version(copy)) and one.deadline is not None and one.deadline < later
    }
    return Step((later / max(1, part.flows[flow].deadline or 0),), changed)


def _with_slack(now: Round) -> Iterator[Flow]:
    """Where no deadline costs a grant, slack may still let token buckets interleave."""
    for part, conflict in now.spots if now.only(*ABOUT_TIMING) else ():
        for flow in (part.flows[f].source for n in conflict.cells for f in part.required_in[n]):
            if flow.deadline is not None and not flow.timed:
                yield _with_deadline(flow, flow.deadline + now.stride)


def _with_deadline(flow: Flow, deadline: int) -> Flow:
    """The flow with a later deadline, and a watchdog that allows it."""
    watchdog = flow.watchdog
    if watchdog is not None and watchdog < deadline + flow.period:
        watchdog = Fraction(math.ceil(deadline + flow.period))
    return replace(flow, deadline=deadline, watchdog=watchdog)


def _watchdogs(mend: Mend) -> dict[str, int]:
    return {
        name: int(flow.watchdog)
        for name, flow in mend.edit.flows.items()
        if flow.watchdog and flow.watchdog != mend.before[name].watchdog
    }


def _deadline_facts(mend: Mend) -> dict[str, Any]:
    facts: dict[str, Any] = {"deadlines": {n: f.deadline for n, f in mend.edit.flows.items()}}
    return facts | {"watchdogs": watchdogs} if (watchdogs := _watchdogs(mend)) else facts


def _deadline_text(mend: Mend) -> str:
    watchdogs, frame = _watchdogs(mend), mend.edit.superframe

    def keys(flow: Flow) -> str:
        deadline = f"`deadline: {time_text(flow.deadline or 0, frame)}`"
        if flow.name not in watchdogs:
            return deadline
        watchdog = f"`watchdog: {time_text(watchdogs[flow.name], frame)}`"
        return f"{deadline} with {watchdog}" if "deadline" in flow.origin.values else watchdog

    return writing(mend, keys)


TIME_FLOWS = Kind(
    "time-flows", _time_flows, lambda mend: {"flows": list(mend.edit.flows)}, _timed_text
)
RELAX_DEADLINES = Kind("relax-deadlines", _relax_deadlines, _deadline_facts, _deadline_text)
