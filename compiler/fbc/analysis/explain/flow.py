"""Explains a flow: where its delay comes from, or why it was left out."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from fbc.analysis.explain.remedies import Remedy
from fbc.analysis.explain.slot_grid import slot_grid
from fbc.analysis.explain.subject import Subject, indented, place_text, route_facts
from fbc.model.plant import REWARD_SCALE, Plant
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import counted, listed, reward_text, slots_text, table
from fbc.planner.service.delay import Bucket, even_slots, worst_delay

_MOST_HOLDERS = 10


def explain_rejected(
    schedule: Schedule, flow: ScheduledFlow, remedies: Sequence[Remedy]
) -> Subject:
    """Shows who holds the capacity that a flow lacks, and what would admit it."""
    cells = {cell.name: cell for cell in schedule.cells}
    around = filter(None, (cells[name].crowding for name in flow.cells or (flow.cell,)))
    crowding = max(around, key=lambda found: found.group_load)

    def competes(other: ScheduledFlow) -> bool:
        return other.station in crowding.vehicles if other.cells else other.cell in crowding.group

    holders = sorted(
        (other for other in schedule.flows if other.admitted and competes(other)),
        key=lambda f: (f.reward is None, (f.reward or 0) / f.fragments, -f.fragments),
    )
    moving = {station.name for station in schedule.stations if station.cells}
    loads = {n: sum(g.station not in moving for g in cells[n].grants) for n in crowding.group}
    shares = [f"{name} ({load:,})" for name, load in loads.items()]
    if crowding.vehicles:
        theirs = crowding.group_load - sum(loads.values())
        shares.insert(0, f"{counted(len(crowding.vehicles), 'vehicle')} ({theirs:,})")
    lines = [
        f"Why: {flow.reason}.",
        "",
        f"The fullest group around it holds {crowding.group_load:,} of "
        f"{counted(schedule.superframe.capacity, 'pair')}: " + listed(shares),
        *_holders_table(holders),
        "",
        "Any one of these admits it:" if remedies else "No single change that fbc tried admits it.",
        *(f"  - {remedy.text}" for remedy in remedies),
    ]
    facts = {
        "reason": flow.reason,
        "cells": list(loads),
        **({"vehicles": list(crowding.vehicles)} if crowding.vehicles else {}),
        "holders": [
            {
                "flow": other.name,
                "cell": other.cell,
                "fragments": other.fragments,
                "reward": None if other.reward is None else other.reward / REWARD_SCALE,
            }
            for other in holders
        ],
        "remedies": [{"kind": remedy.kind, "value": remedy.value} for remedy in remedies],
    }
    return _subject(flow, facts, lines)


def explain_admitted(plant: Plant, schedule: Schedule, flow: ScheduledFlow) -> Subject:
    """Shows a flow's grants, and the events that give its worst delay."""
    frame = schedule.superframe
    queue = [flow]
    if plant.rules.shared_queues:
        key = flow.station, flow.direction
        queue = [f for f in schedule.flows if f.admitted and (f.station, f.direction) == key]
    names = {other.name for other in queue}
    cell = next(cell for cell in schedule.cells if cell.name == flow.cell)
    grants = [grant for grant in cell.grants if grant.flow in names]
    bucket = Bucket.of(
        sum(f.size for f in queue), sum((f.size / f.period for f in queue), Fraction())
    )
    even = worst_delay(bucket, even_slots(len(grants), frame.slots), frame.slots)
    assert flow.worst_delay is not None
    others = sorted(names - {flow.name})
    rows = [
        ("grants", _grants_text(flow, frame.slots)),
        *(
            [("queue", f"shared with {listed(others)} (+), so the bounds are the queue's")]
            * bool(others)
        ),
        (
            "delay",
            f"at most {slots_text(flow.worst_delay, frame)}" + _deadline_text(flow, schedule),
        ),
        ("", _worst_case(bucket, [grant.slot for grant in grants], frame.slots, flow.worst_delay)),
        ("", f"Perfectly even spacing would give {slots_text(even, frame)}."),
        ("backlog", f"at most {counted(flow.worst_backlog or 0, 'fragment')}"),
    ]
    marks = {grant[:2]: "A" if grant.flow == flow.name else "+" for grant in grants}
    facts = {
        "grants": [{"slot": g.slot, "channel": g.channel} for g in grants if g.flow == flow.name],
        "shares_queue_with": others,
        "worst_delay": flow.worst_delay,
        "even_delay": even,
        "deadline": flow.deadline,
        "worst_backlog": flow.worst_backlog,
    }
    return _subject(flow, facts, [*table(rows, left=2), "", *slot_grid(frame, marks)])


def _subject(flow: ScheduledFlow, facts: dict[str, Any], lines: list[str]) -> Subject:
    where = f"{flow.direction} of {flow.station} in" if flow.station else "in"
    worth = "required" if flow.reward is None else f"reward {reward_text(flow.reward)}"
    state = "admitted" if flow.admitted else "not admitted"
    identity = {"kind": "flow", "name": flow.name, "cell": flow.cell, **route_facts(flow)}
    return Subject(
        {**identity, "admitted": flow.admitted, **facts},
        [f"Flow {flow.name} ({where} {place_text(flow)}, {worth}): {state}", *indented(lines)],
    )


def _holders_table(holders: Sequence[ScheduledFlow]) -> list[str]:
    if not holders:
        return []
    rows = [("held by", "in", "grants", "reward", "per grant")]
    for flow in holders[:_MOST_HOLDERS]:
        worth = ("required", "")
        if flow.reward is not None:
            worth = reward_text(flow.reward), f"{flow.reward / REWARD_SCALE / flow.fragments:.2f}"
        place = counted(len(flow.cells), "cell") if flow.cells else flow.cell
        rows.append((flow.name, place, f"{flow.fragments:,}", *worth))
    more = len(holders) - _MOST_HOLDERS
    return indented([*table(rows, left=2), *[f"and {counted(more, 'more flow')}"] * (more > 0)])


def _grants_text(flow: ScheduledFlow, slots: int) -> str:
    """Says how many of a flow's grants are for its rate, its spare and its deadline."""
    for_rate = math.ceil(flow.size * slots / flow.period)
    parts = {
        f"for {counted(flow.size, 'fragment')} every {float(flow.period):g} slots": for_rate,
        "spare": flow.spare,
        "for the deadline": flow.fragments - for_rate - flow.spare,
    }
    told = ", ".join(f"{count:,} {purpose}" for purpose, count in parts.items() if count)
    return f"{flow.fragments:,} (A): {told}"


def _deadline_text(flow: ScheduledFlow, schedule: Schedule) -> str:
    if flow.deadline is None:
        return ""
    return f", against a deadline of {slots_text(flow.deadline, schedule.superframe)}"


def _worst_case(bucket: Bucket, granted: Sequence[int], slots: int, delay: int) -> str:
    """Tells the run of events in which a fragment takes all of `delay`."""
    burst, fragments, per_slots = bucket
    for later in range(len(granted)):
        released = later * per_slots // fragments
        for index, missed in enumerate(granted):
            laps, served = divmod(index + burst + later, len(granted))
            if granted[served] + laps * slots + 1 - missed - released == delay:
                which = "the last of them" if burst > 1 else "it"
                if later:
                    which = f"the one released {counted(released, 'slot')} later"
                return (
                    f"Worst case: {counted(burst, 'fragment')} released just too late for slot "
                    f"{missed}; {which} leaves in slot {granted[served]}"
                    + (f", {counted(laps, 'superframe')} on." if laps else ".")
                )
    raise AssertionError("no run of events gives the stated delay")
