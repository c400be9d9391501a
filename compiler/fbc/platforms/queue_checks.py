"""Holds a spec to `Rules.sender_frames` and `Rules.queue_grants`, before any planning."""

import math
from collections.abc import Iterator

from fbc.model.codes.spec import PLATFORM_RULE
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Flow, Plant
from fbc.model.wording import counted, listed


def check_queues(plant: Plant) -> Iterator[Diagnostic]:
    """Reports a limit that any schedule would pass if it admitted all flows."""
    if most := plant.rules.sender_frames:
        yield from _check_frames(plant, most)
    if most := plant.rules.queue_grants:
        yield from _check_grants(plant, most)


def _queues(plant: Plant) -> list[list[Flow]]:
    queues: dict[object, list[Flow]] = {}
    for flow in plant.flows:
        key = (flow.station, flow.direction) if plant.rules.shared_queues else flow.name
        queues.setdefault(key, []).append(flow)
    return list(queues.values())


def _check_frames(plant: Plant, most: int) -> Iterator[Diagnostic]:
    """Looks at each queue, and then at all the downlinks that a cell's radios share out."""
    downlinks: dict[int, list[Flow]] = {}
    for flows in _queues(plant):
        if _burst(flows) > most:
            yield _too_many_frames(flows, f"a sender on {plant.platform} holds {most:,}")
        elif flows[0].direction == "downlink":
            downlinks.setdefault(flows[0].cell, []).extend(flows)
    channels = len(plant.superframe.channels)
    for number, flows in downlinks.items():
        cell = plant.cells[number]
        radios = min(cell.radios or channels, channels)
        if _burst(flows) > radios * most:
            room = f"cell '{cell.name}' holds {radios * most:,} in {counted(radios, 'radio')}"
            yield _too_many_frames(flows, room, "; or give the cell another radio")


def _burst(flows: list[Flow]) -> int:
    """The frames of one message each. A timed one is queued while the last may still be there."""
    return sum(flow.size * (1 + flow.timed) for flow in flows)


def _too_many_frames(flows: list[Flow], room: str, other_mend: str = "") -> Diagnostic:
    largest = max(flows, key=lambda flow: flow.size)
    return Diagnostic(
        PLATFORM_RULE,
        f"{_names(flows)} can queue {_burst(flows):,} frames at once, and {room}",
        largest.origin.of("rate" if "rate" in largest.origin.values else "size"),
        f"send '{largest.name}' in smaller parts: divide its `size` and its `period` alike"
        + other_mend,
    )


def _check_grants(plant: Plant, most: int) -> Iterator[Diagnostic]:
    frame = plant.superframe
    for flows in _queues(plant) if frame.usable_slots > most else ():
        if (grants := _least_grants(flows, frame.slots)) > most:
            yield Diagnostic(
                PLATFORM_RULE,
                f"the queue of {_names(flows)} needs {grants:,} grants in a superframe, "
                f"and {plant.platform} has at most {most:,} links to one neighbour",
                max(flows, key=lambda flow: flow.tries / flow.period).origin.of("period"),
                f"shorten the superframe, to {max(most, frame.slots * most // grants):,} slots "
                "or fewer",
            )


def _names(flows: list[Flow]) -> str:
    return listed([f"'{flow.name}'" for flow in flows])


def _least_grants(flows: list[Flow], slots: int) -> int:
    """The grants that keep up with a queue, and that can clear its burst by its deadline."""
    for_rate = sum(math.ceil(flow.tries * slots / flow.period) + flow.spare for flow in flows)
    burst = sum(flow.tries for flow in flows)
    deadlines = [flow.deadline for flow in flows if flow.deadline and not flow.timed]
    if deadlines and min(deadlines) > burst:
        return max(for_rate, -(-burst * slots // (min(deadlines) - 1)))
    return for_rate
