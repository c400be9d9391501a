"""Mends for timed flows, other than later deadlines."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from fbc.model.plant import Flow
from fbc.model.wording import time_text
from fbc.planner.infeasibility.copies import entry_of
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import Kind, Mend, Round, named, writing
from fbc.planner.infeasibility.mends.overloads import overloads
from fbc.planner.infeasibility.mends.relief import Relief, Step, relieved, rewritten
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop

ABOUT_TIMING = ("loop", "window", "slots", "undecided")
"""The causes that can go away with no change in the number of grants."""


def blamed_loops(now: Round) -> Iterator[tuple[Instance, Loop]]:
    """The required loops that have a part in a conflict of timing, with their copies by `count`."""
    entries = {
        entry_of(part.flows[flow].source)
        for part, conflict in now.spots
        if conflict.cause in ABOUT_TIMING
        for flow in conflict.flows or (f for cell in conflict.cells for f in part.required_in[cell])
    }
    for part in dict.fromkeys(spot.part for spot in now.spots):
        for loop in part.loops:
            if any(entry_of(part.flows[flow].source) in entries for flow in loop.flows):
                yield part, loop


def _blamed_flows(now: Round) -> list[Flow]:
    """Empty if some conflict is not about timing, since no such mend can then do."""
    loops = blamed_loops(now) if now.only(*ABOUT_TIMING) else ()
    return [part.flows[flow].source for part, loop in loops for flow in loop.flows]


def _free_releases(now: Round) -> Edit | None:
    fixed = (flow for flow in _blamed_flows(now) if isinstance(flow.release_asked, int))
    return now.edit.rewriting(replace(flow, release_asked="auto") for flow in fixed)


def _allow_jitter(now: Round) -> Edit | None:
    slots = now.edit.superframe.slots
    return now.edit.rewriting(
        replace(flow, jitter_limit=flow.jitter_limit + now.stride)
        for flow in _blamed_flows(now)
        if flow.jitter_limit is not None and flow.jitter_limit < flow.period < slots
    )


def _shorten_processing(now: Round) -> Edit | None:
    slow = (flow for flow in _blamed_flows(now) if flow.processing > 1)
    return now.edit.rewriting(
        replace(f, processing=max(1, f.processing - now.stride)) for f in slow
    )


def _lengthen_periods(now: Round) -> Edit | None:
    if not any(spot.part.loops for spot in now.spots):
        return None
    return now.edit.rewriting(rewritten(relieved(overloads(now), _longer_period) or ()))


def _longer_period(relief: Relief, flow: int) -> Step | None:
    """The next period that suits. A watchdog or a `rate` would have to change too, so not those."""
    source, slots = relief.part.flows[flow].source, relief.part.frame.slots
    if not source.timed:
        return None
    flows = {n: one for n in relief.loop_with(flow) if (one := relief.version(n))}
    if any(one.watchdog or "rate" in one.origin.values for one in flows.values()):
        return None
    if (period := min(flows[flow].longer_cycles(slots), default=None)) is None:
        return None
    changed = {n: replace(one, period=Fraction(period)) for n, one in flows.items()}
    return Step((period / int(source.period),), changed)


def _setting(
    name: str, grow: Callable[[Round], Edit | None], key: str, plural: str, field: str
) -> Kind:
    """A kind that gives the spec's `key`, which is this field of a flow, a new time."""

    def slots(flow: Flow) -> int:
        return int(getattr(flow, field))

    def text(mend: Mend) -> str:
        return writing(
            mend, lambda flow: f"`{key}: {time_text(slots(flow), mend.edit.superframe)}`"
        )

    return Kind(
        name, grow, lambda m: {plural: {n: slots(f) for n, f in m.edit.flows.items()}}, text
    )


FREE_RELEASES = Kind(
    "free-releases",
    _free_releases,
    lambda mend: {"flows": list(mend.edit.flows)},
    lambda mend: f"write `release: auto` for {named(mend.edit.flows.values())}",
)
ALLOW_JITTER = _setting("allow-jitter", _allow_jitter, "jitter", "jitters", "jitter_limit")
SHORTEN_PROCESSING = _setting(
    "shorten-processing", _shorten_processing, "processing", "processing", "processing"
)
LENGTHEN_PERIODS = _setting("lengthen-periods", _lengthen_periods, "period", "periods", "period")
