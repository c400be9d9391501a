"""Checks that a radio's downlink queues fit in the buffer that its driver shares among them."""

from collections import defaultdict
from collections.abc import Iterator

from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Flow, Plant
from fbc.model.wording import counted, listed
from fbc.verify.backlog import most_released, peak_backlog
from fbc.verify.bounds import Bounds
from fbc.verify.grant_index import GrantIndex

_Queue = list[int]


def check_queue_depth(index: GrantIndex, bounds: dict[int, Bounds]) -> Iterator[Diagnostic]:
    """A finding for each radio that may stall, in a schedule that breaks no other rule."""
    plant, depth = index.plant, index.plant.rules.queue_depth
    if depth is None:
        return
    for (cell, channel), queues in sorted(_downlink_queues(index).items()):
        flows = [plant.flows[number] for queue in queues for number in queue]
        timed = sum(flow.tries for flow in flows if flow.timed)
        buckets = [queue for queue in queues if not plant.flows[queue[0]].timed]
        members = [[plant.flows[number] for number in queue] for queue in buckets]
        # Whatever waits was released within the worst delay. This spares most radios the search.
        delays = [bounds[queue[0]].delay for queue in buckets]
        if timed + sum(map(most_released, members, delays)) <= depth:
            continue
        backlog = timed + sum(
            peak_backlog(sharing, index.slots_of(queue), plant.superframe.slots)
            for sharing, queue in zip(members, buckets, strict=True)
        )
        if backlog > depth:
            yield _too_deep(plant, cell, channel, flows, backlog, depth)


def _downlink_queues(index: GrantIndex) -> dict[tuple[int, int], list[_Queue]]:
    """Groups the downlink queues by cell and channel."""
    radios = defaultdict(list)
    for queue in index.queues():
        flow = index.plant.flows[queue[0]]
        if flow.direction == "downlink":
            grant = index.tables[flow.cell].grants[index.by_flow[queue[0]][0]]
            radios[flow.cell, grant.channel].append(queue)
    return radios


def _too_deep(
    plant: Plant, cell: int, channel: int, flows: list[Flow], backlog: int, depth: int
) -> Diagnostic:
    """Words an overflow: an error if the radio has a deadline, and else a note."""
    name, largest = plant.cells[cell].name, max(flows, key=lambda flow: flow.tries)
    urgent = [flow for flow in flows if _is_urgent(flow)]
    proven = _overflows_in_every_schedule(plant, flows, depth)
    message = (
        f"the downlink queues of cell {name} on channel {channel} can hold "
        f"{counted(backlog, 'frame')}, and beyond {depth:,} the driver stalls them all"
    )
    hint = f"send {largest.name} in smaller parts: divide its `size` and its `period` alike"
    if largest.retries >= largest.size:
        hint = f"give {largest.name} fewer retries: each of its {largest.tries:,} tries is a frame"
    if urgent:
        message += f", so {listed([flow.name for flow in urgent])} may be late"
    else:
        message += ", so their `worst_delay` may not hold"
    if urgent and not proven:
        message += "; another schedule may avoid that"
        hint += "; or pin stations to different channels, or leave optional flows out"
    return Diagnostic(
        codes.QUEUE_OVERFLOW if urgent else codes.QUEUE_STALL,
        message,
        largest.origin.of("size"),
        hint,
        other_party("a deadline on this radio", urgent[0].origin.of("deadline")) if urgent else (),
        data={
            "cells": [name],
            "channel": channel,
            "flow": largest.name,
            "backlog": backlog,
            "limit": depth,
            "proven": proven,
        },
    )


def _is_urgent(flow: Flow) -> bool:
    """Whether it has a deadline. A timed flow always does: its period."""
    return flow.deadline is not None or flow.timed


def _overflows_in_every_schedule(plant: Plant, flows: list[Flow], depth: int) -> bool:
    """Whether required flows that must share a radio have a deadline, and bursts beyond `depth`."""
    sharing: defaultdict[object, list[Flow]] = defaultdict(list)
    for flow in flows:
        if flow.required:
            sharing[_forced_radio(plant, flow)].append(flow)
    return any(
        sum(flow.tries for flow in group) > depth and any(map(_is_urgent, group))
        for group in sharing.values()
    )


def _forced_radio(plant: Plant, flow: Flow) -> object:
    """A key that two flows of one cell share only if no schedule can part them."""
    if plant.cells[flow.cell].radios == 1 or len(plant.superframe.channels) == 1:
        return None
    if flow.station is None:
        return flow.name
    station = plant.stations[flow.station]
    return ("station", station.name) if station.channel is None else station.channel
