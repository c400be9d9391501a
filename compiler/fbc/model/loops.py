"""Groups timed flows into loops: those that `after` joins, in an order in which they can run."""

from collections.abc import Iterable, Iterator, Sequence
from graphlib import TopologicalSorter
from typing import Any, TypeVar

from fbc.model.plant import FlowSpec

AnyFlow = TypeVar("AnyFlow", bound=FlowSpec[Any])


def loops_of(flows: Iterable[AnyFlow]) -> list[list[AnyFlow]]:
    """Every loop, with each flow after those that it waits for. A lone timed flow is a loop of one.

    Ties go by name, so the order of the spec leaves no trace. Unknown names are passed over, and a
    cycle raises `graphlib.CycleError`.
    """
    timed = {flow.name: flow for flow in sorted(flows, key=lambda flow: flow.name) if flow.timed}
    waits = {name: sorted(timed.keys() & flow.after) for name, flow in timed.items()}
    together = {name: {name} for name in timed}
    for name, others in waits.items():
        for other in others:
            smaller, larger = sorted((together[name], together[other]), key=len)
            if smaller is not larger:
                larger |= smaller
                together.update(dict.fromkeys(smaller, larger))
    loops: dict[int, list[AnyFlow]] = {}
    for name in TopologicalSorter(waits).static_order():
        loops.setdefault(id(together[name]), []).append(timed[name])
    return list(loops.values())


def upstream_of(loop: Iterable[AnyFlow]) -> dict[str, list[AnyFlow]]:
    """For each flow of a loop from `loops_of`: all that it waits for, even in turn, then itself."""
    found: dict[str, dict[str, AnyFlow]] = {}
    for flow in loop:
        before = (found.get(name, {}).items() for name in sorted(flow.after))
        found[flow.name] = {name: one for some in before for name, one in some} | {flow.name: flow}
    return {name: list(some.values()) for name, some in found.items()}


def outpacing(loop: Sequence[AnyFlow]) -> Iterator[tuple[AnyFlow, AnyFlow]]:
    """Each flow that cannot be sent in all its periods, with one that it would wait for in vain.

    Periods of several superframes count as one, so the flows of a loop may state different ones.
    """
    if len({flow.period for flow in loop}) > 1:
        upstream = upstream_of(loop)
        for flow in loop:
            if slower := [one for one in upstream[flow.name] if flow.period % one.period]:
                yield flow, slower[0]
