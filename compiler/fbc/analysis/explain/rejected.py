"""Explains why a flow was left out."""

from collections.abc import Sequence

from fbc.analysis.explain.remedies import Remedy
from fbc.analysis.explain.subject import Subject, flow_subject, indented
from fbc.model.plant import REWARD_SCALE
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import counted, listed, reward_text, table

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
        "remedies": [{"kind": each.kind, "value": each.value, **each.facts} for each in remedies],
    }
    return flow_subject(flow, facts, lines)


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
