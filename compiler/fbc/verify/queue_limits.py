"""Checks what a stack limits: the grants of one queue, and the frames that one sender holds."""

import math
from collections.abc import Iterator

from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.wording import listed
from fbc.verify.backlog import peak_backlog
from fbc.verify.bounds import Bounds
from fbc.verify.grant_index import GrantIndex

_Queue = list[int]


def check_queue_limits(index: GrantIndex, bounds: dict[int, Bounds]) -> Iterator[Diagnostic]:
    """An error for each limit that is passed, in a schedule that breaks no other rule."""
    rules = index.plant.rules
    if most := rules.queue_grants:
        for queue in index.queues():
            if (grants := len(index.slots_of(queue))) > most:
                yield _too_much(index, queue, "the queue of {} has", grants, "grants", most)
    if most := rules.sender_frames:
        for queues in _by_sender(index):
            if (frames := sum(_most_frames(index, queue, bounds) for queue in queues)) > most:
                flows = [flow for queue in queues for flow in queue]
                yield _too_much(index, flows, "the sender of {} can hold", frames, "frames", most)


def _by_sender(index: GrantIndex) -> list[list[_Queue]]:
    """Groups the queues by the station, or the cell and channel, that sends them."""
    senders: dict[object, list[_Queue]] = {}
    for queue in index.queues():
        flow = index.plant.flows[queue[0]]
        channel = index.tables[flow.cell].grants[index.by_flow[queue[0]][0]].channel
        sender = flow.station if flow.direction == "uplink" else (flow.cell, channel)
        senders.setdefault(sender, []).append(queue)
    return list(senders.values())


def _most_frames(index: GrantIndex, queue: _Queue, bounds: dict[int, Bounds]) -> int:
    flows = [index.plant.flows[number] for number in queue]
    if flows[0].timed:
        return 2 * flows[0].size  # A message is queued ahead of its slot, behind the last.
    if any(flow.retries for flow in flows):
        # The backlog counts tries. The frames are those released within the worst delay.
        delay = bounds[queue[0]].delay
        return sum(flow.size - 1 + math.ceil(delay * flow.size / flow.period) for flow in flows)
    return peak_backlog(flows, index.slots_of(queue), index.plant.superframe.slots)


def _too_much(
    index: GrantIndex, numbers: list[int], subject: str, amount: int, what: str, limit: int
) -> Diagnostic:
    flows = [index.plant.flows[number] for number in numbers]
    largest = max(flows, key=lambda flow: flow.size)
    return Diagnostic(
        codes.QUEUE_LIMIT,
        f"{subject.format(listed([flow.name for flow in flows]))} {amount:,} {what}, "
        f"and the stack allows {limit:,}; another schedule may avoid that",
        largest.origin.of("size"),
        f"use a shorter superframe, send {largest.name} in smaller parts, "
        "or pin stations to different radios' channels",
        data={
            "cells": [index.plant.cells[largest.cell].name],
            "flow": largest.name,
            what: amount,
            "limit": limit,
            "proven": False,
        },
    )
