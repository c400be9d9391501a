"""Finds the plant's loops, and the slot in which a schedule releases each."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import NamedTuple

from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, Related, other_party
from fbc.model.plant import Flow
from fbc.model.source import Position
from fbc.verify.grant_index import GrantIndex


class Loop(NamedTuple):
    """Timed flows that `after` joins, or a lone one."""

    flows: list[int]
    """Each comes after those that it waits for."""
    release: int | None
    """None if the schedule does not settle it."""
    errors: list[Diagnostic]
    """Why it is not settled."""


def released_loops(index: GrantIndex) -> Iterator[Loop]:
    """Every loop that has grants, with its release or what is wrong with that."""
    for numbers in _loops(index):
        if any(index.by_flow[number] for number in numbers):
            yield _released(index, numbers)


def _loops(index: GrantIndex) -> list[list[int]]:
    waits = {
        number: [index.flow_numbers[name] for name in flow.after]
        for number, flow in enumerate(index.plant.flows)
        if flow.timed
    }
    joined = {number: list(others) for number, others in waits.items()}
    for number, others in waits.items():
        for other in others:
            joined[other].append(number)
    loop_of: dict[int, int] = {}
    for first in waits:
        reached = [first]
        while reached:
            if (number := reached.pop()) not in loop_of:
                loop_of[number] = first
                reached += joined[number]
    loops: dict[int, list[int]] = {}
    for number in TopologicalSorter(waits).static_order():
        loops.setdefault(loop_of[number], []).append(number)
    return [loops[first] for first in sorted(loops)]


def _released(index: GrantIndex, numbers: list[int]) -> Loop:
    """The spec's release if it fixes one, and else the first that the schedule states."""
    flows = [index.plant.flows[number] for number in numbers]
    cycle = flows[0].cycle(index.plant.superframe.slots)
    errors = [_missing(index, flow, cycle) for flow in flows if _lacks_release(index, flow)]
    release, source, related = _fixed_release(flows)
    for flow in flows:
        for entry in index.entries.get(flow.name, ()):
            if entry.release is None:
                continue
            position = entry.origin.of("release")
            stated = f"the schedule releases flow {flow.name} in slot {entry.release}"
            if release is not None and entry.release != release:
                hint = f"state `release` {release}: a loop's delays all count from one release"
                errors.append(_fault(flow, f"{stated}, but {source}", position, hint, related))
            elif not 0 <= entry.release < cycle:
                message = f"{stated}, but a release is one of slots 0 to {cycle - 1}"
                hint = f"state `release` {entry.release % cycle}, which gives the same slots"
                errors.append(_fault(flow, message, position, hint))
            elif release is None:
                release, source = entry.release, f"flow {flow.name} in slot {entry.release}"
                related = other_party("the loop's first `release`", position)
    return Loop(numbers, None if errors else release, errors)


def _fixed_release(flows: list[Flow]) -> tuple[int | None, str, tuple[Related, ...]]:
    """The release that the spec gives a loop, if any, and the words and the place that say so."""
    for flow in flows:
        if isinstance(flow.release_asked, int):
            source = f"the spec releases {flow.name} in slot {flow.release_asked}"
            return flow.release_asked, source, other_party("the spec's", flow.origin.of("release"))
    return None, "", ()


def _lacks_release(index: GrantIndex, flow: Flow) -> bool:
    entries = index.entries.get(flow.name, ())
    return flow.release_asked == "auto" and all(entry.release is None for entry in entries)


def _missing(index: GrantIndex, flow: Flow, cycle: int) -> Diagnostic:
    entries = index.entries.get(flow.name)
    return _fault(
        flow,
        f"flow {flow.name} has `release: auto`, but the schedule does not say which slot it chose",
        entries[0].origin.entry if entries else index.schedule.origin.of("flows"),
        f"give its entry under `flows` a `release` from 0 to {cycle - 1}",
        other_party("the flow in the spec", flow.origin.of("release")),
    )


def _fault(
    flow: Flow,
    message: str,
    position: Position | None,
    hint: str,
    related: tuple[Related, ...] = (),
) -> Diagnostic:
    data = {"flow": flow.name}
    return Diagnostic(codes.RELEASE_MISMATCH, message, position, hint, related, data=data)
