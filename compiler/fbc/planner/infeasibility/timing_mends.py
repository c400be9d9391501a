"""Edits to timed flows that make the required traffic fit. Each is tried before it is offered."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from fbc.model.plant import Flow
from fbc.planner.infeasibility.mends import conflicts_in, with_deadline
from fbc.planner.infeasibility.timing_statements import soonest
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.timing import time_flows

Edit = Mapping[int, Flow]
"""Some flows as the user would rewrite them."""
Edits = Callable[[Instance, Sequence[Loop]], Iterator[Edit]]
"""Ever larger edits of one kind, to these loops."""


def loops_in(instance: Instance, conflicts: Sequence[Conflict]) -> list[Loop]:
    """The required loops that have a part in these conflicts, with their copies by `count`."""
    blamed = {
        flow
        for one in conflicts
        for flow in one.flows or (f for cell in one.cells for f in instance.required_in[cell])
    }
    entries = {instance.flows[flow].source.origin.entry for flow in blamed} - {None}
    return [
        loop
        for loop in instance.loops
        if any(f in blamed or instance.flows[f].source.origin.entry in entries for f in loop.flows)
    ]


def timing_mends(instance: Instance, conflicts: Sequence[Conflict]) -> dict[str, Edit]:
    """For each kind of edit that mends all the conflicts, the smallest that was found to."""
    loops, found = loops_in(instance, conflicts), {}
    for kind, edits in _KINDS.items() if loops and instance.frame.usable_slots else ():
        # The largest goes first: if that fails, it is a waste of time to try the others.
        *smaller, largest = [edit for edit in edits(instance, loops) if edit] or [{}]
        if largest and _fits(instance, largest):
            found[kind] = next((edit for edit in smaller if _fits(instance, edit)), largest)
            if kind == "relax-deadlines":
                break  # The kinds after it change what a machine does, and so are a last resort.
    return found


def _fits(instance: Instance, edit: Edit) -> bool:
    flows = (
        flow._replace(source=edit.get(n, flow.source)) for n, flow in enumerate(instance.flows)
    )
    return not conflicts_in(time_flows(instance.varied(flows=tuple(flows))))


def _sources(instance: Instance, loops: Sequence[Loop]) -> Iterator[tuple[int, Flow]]:
    return ((flow, instance.flows[flow].source) for loop in loops for flow in loop.flows)


def _doubling(most: int) -> list[int]:
    return [1 << power for power in range(most.bit_length() + 1)]


def _free_releases(instance: Instance, loops: Sequence[Loop]) -> Iterator[Edit]:
    fixed = (one for one in _sources(instance, loops) if isinstance(one[1].release_asked, int))
    yield {index: replace(flow, release_asked="auto") for index, flow in fixed}


def _allow_jitter(instance: Instance, loops: Sequence[Loop]) -> Iterator[Edit]:
    for more in _doubling(max(loop.period for loop in loops)):
        yield {
            index: replace(flow, jitter_limit=flow.jitter_limit + more)
            for index, flow in _sources(
                instance, [n for n in loops if n.period < instance.frame.slots]
            )
            if flow.jitter_limit is not None
        }


def _relax_deadlines(instance: Instance, loops: Sequence[Loop]) -> Iterator[Edit]:
    least = {
        f: n for loop in loops for f, n in zip(loop.flows, soonest(instance, loop), strict=True)
    }
    for more in (0, *_doubling(max(loop.period for loop in loops))):
        yield {
            index: with_deadline(flow, later)
            for index, flow in _sources(instance, loops)
            if flow.deadline is not None
            for later in [
                min(max(flow.deadline, least[index]) + more, flow.cycle(instance.frame.slots))
            ]
            if later > flow.deadline
        }


def _shorten_processing(instance: Instance, loops: Sequence[Loop]) -> Iterator[Edit]:
    slow = [(index, flow) for index, flow in _sources(instance, loops) if flow.processing > 1]
    for less in _doubling(max((flow.processing for _, flow in slow), default=0)):
        yield {n: replace(flow, processing=max(1, flow.processing - less)) for n, flow in slow}


def _lengthen_periods(instance: Instance, loops: Sequence[Loop]) -> Iterator[Edit]:
    """A watchdog would have to change too, so loops with one are left as they are."""
    slots = instance.frame.slots
    plain = [loop for loop in loops if not any(f.watchdog for _, f in _sources(instance, [loop]))]
    for period in (period for period in range(2, slots + 1) if slots % period == 0):
        sooner = _sources(instance, [loop for loop in plain if loop.period < period])
        yield {index: replace(flow, period=Fraction(period)) for index, flow in sooner}


_KINDS: Mapping[str, Edits] = {
    "free-releases": _free_releases,
    "allow-jitter": _allow_jitter,
    "relax-deadlines": _relax_deadlines,
    "shorten-processing": _shorten_processing,
    "lengthen-periods": _lengthen_periods,
}
"""The least harmful first."""
