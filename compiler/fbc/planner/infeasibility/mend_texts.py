"""Writes each kind of mend as data for programs, and as a sentence."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from fbc.model.plant import Flow
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.infeasibility.copies import as_written
from fbc.planner.instance.instance import Instance

Mend = dict[str, Any]

_MOST_NAMES = 12

_SETTINGS = {
    "allow-jitter": ("jitters", "jitter_limit", "raise the `jitter` of"),
    "relax-deadlines": ("deadlines", "deadline", "relax the deadline of"),
    "shorten-processing": ("processing", "processing", "shorten the `processing` of"),
    "lengthen-periods": ("periods", "period", "lengthen the `period` of"),
}
"""For each mend that gives flows new values in slots: its key, the flows' field, and its words."""


def rewriting(kind: str, flows: Iterable[Flow], instance: Instance) -> Mend:
    """The mend that rewrites some flows as these."""
    new = {flow.name: flow for flow in flows}
    if kind not in _SETTINGS:
        return {"kind": kind, "flows": list(new)}
    key, field, _ = _SETTINGS[kind]
    mend: Mend = {
        "kind": kind,
        key: {name: int(getattr(flow, field)) for name, flow in new.items()},
    }
    watchdogs = {
        name: math.ceil(flow.watchdog)
        for name, flow in new.items()
        if flow.watchdog and flow.watchdog != instance.sources[name].watchdog
    }
    return mend | {"watchdogs": watchdogs} if watchdogs else mend


def mend_text(mend: Mend, instance: Instance, one_of_many: bool) -> str:
    """What the user is to do."""
    if mend["kind"] == "add-channels":
        return f"add {counted(mend['channels'], 'channel')}" + ", for the whole plant" * one_of_many
    if mend["kind"] == "free-releases":
        return f"write `release: auto` for {listed(_written(mend['flows'], instance), _MOST_NAMES)}"
    if mend["kind"] == "shed":
        return _shedding(mend, instance)
    key, _, words = _SETTINGS[mend["kind"]]
    watchdogs = mend.get("watchdogs", {})
    stated = {
        name: slots
        for name, slots in mend[key].items()
        if name not in watchdogs or "deadline" in instance.sources[name].origin.values
    }
    steps = (words, stated), ("lengthen the `watchdog` of", watchdogs)
    return ", and ".join(f"{verb} {_values(some, instance)}" for verb, some in steps if some)


def _written(names: Iterable[str], instance: Instance) -> list[str]:
    return as_written([instance.sources[name] for name in names])


def _values(slots_by_flow: Mapping[str, int], instance: Instance) -> str:
    by_value: dict[int, list[str]] = {}
    for flow, slots in slots_by_flow.items():
        by_value.setdefault(slots, []).append(flow)
    changes = [
        f"{flow} to {slots_text(slots, instance.frame)}"
        for slots, flows in by_value.items()
        for flow in _written(flows, instance)
    ]
    return listed(changes, _MOST_NAMES)


def _shedding(mend: Mend, instance: Instance) -> str:
    flows = _written(mend["flows"], instance)
    steps = [f"make {listed(flows, _MOST_NAMES)} optional with a `reward`"] if flows else []
    lowered = [f"{cell} to {load:,}" for cell, load in mend["loads"].items()]
    steps += [f"lower the `load` of {listed(lowered, _MOST_NAMES)}"] if lowered else []
    cut_short = max(len(flows), len(lowered)) > _MOST_NAMES
    rest = " (--format json lists them all)" if cut_short else ""
    return f"shed {counted(mend['grants'], 'grant')}: {', and '.join(steps)}{rest}"
