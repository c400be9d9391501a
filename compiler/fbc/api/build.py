"""What `compile` and `check` return."""

from collections import defaultdict
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from fbc.analysis.weak_points import loops_text, loss_text, weak_points
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Crowding, Schedule
from fbc.model.wording import counted, listed, reward_text, with_vehicles
from fbc.schedule_json import plant_document, reward_number

_MOST_ROUTES = 3


@dataclass(frozen=True, slots=True)
class FolderUpdate:
    """What happened to an output folder. Paths are relative to it, with forward slashes."""

    folder: Path
    written: tuple[str, ...] = ()
    unchanged: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    disowned: tuple[str, ...] = ()
    """Files that fbc no longer writes, and left in place because somebody had edited them."""


@dataclass(frozen=True)
class Build:
    """A verified schedule."""

    diagnostics: tuple[Diagnostic, ...]
    """The warnings and notes that were not ignored."""
    output: FolderUpdate | None
    """None after a check against no folder."""
    _schedule: Schedule = field(repr=False)
    site: dict[str, Any] = field(default_factory=dict, repr=False)
    """What the spec says of the air and schedule.json does not: `radio`, `range` and `radii`."""

    @cached_property
    def schedule(self) -> dict[str, Any]:
        """The contents of schedule.json."""
        return plant_document(self._schedule)

    def document(self) -> dict[str, Any]:
        """The summary as JSON values, as `--format json` prints it beside the diagnostics."""
        schedule, tightest, output = self._schedule, _tightest(self._schedule), self.output
        admission, claims = schedule.admission, schedule.schedulability
        admitted = sum(flow.admitted for flow in schedule.flows)
        return {
            "flows": {"admitted": admitted, "rejected": len(schedule.flows) - admitted},
            "admission": {
                "method": admission.method,
                "reward": reward_number(admission.reward),
                "bound": reward_number(admission.bound),
                "optimal": admission.optimal,
            },
            "schedulability": {"c1": claims.c1, "c2": claims.c2, "c3": True},
            "tightest": tightest
            and {
                "cells": list(tightest.group),
                **({"vehicles": list(tightest.vehicles)} if tightest.vehicles else {}),
                "load": tightest.group_load,
                "capacity": schedule.superframe.capacity,
            },
            **weak_points(schedule),
            "output": output
            and {
                "folder": str(output.folder),
                "written": list(output.written),
                "unchanged": len(output.unchanged),
                "removed": list(output.removed),
                "disowned": list(output.disowned),
            },
        }

    def summary(self) -> list[str]:
        """A few lines for people. Their wording may change."""
        schedule, frame = self._schedule, self._schedule.superframe
        rows = {
            "flows": _flows_text(schedule),
            "vehicles": _vehicles_text(schedule),
            "clocks": _clocks_text(schedule),
            "reward": _reward_text(schedule),
            "tightest": _tightest_text(schedule),
            "loops": loops_text(schedule),
            "loss": loss_text(schedule),
            "files": self.output and _files_text(self.output),
            "kept": self.output and _disowned_text(self.output),
        }
        return [
            f"Verified a schedule for {schedule.name or 'the plant'}: "
            f"{counted(len(schedule.cells), 'cell')}, "
            f"{counted(frame.slots, 'slot')} on {counted(len(frame.channels), 'channel')}",
            *(f"  {label:9} {text}" for label, text in rows.items() if text),
        ]


def site_of(plant: Plant) -> dict[str, Any]:
    """A build's `site`, as JSON values."""
    radio, radii = plant.radio, zip(plant.cells, plant.radii, strict=True)
    return {
        "radio": radio and asdict(radio) | {"ack_bitrate": radio.ack_bitrate},
        "range": None if plant.reach is None else float(plant.reach),
        "radii": {cell.name: float(radius) for cell, radius in radii},
    }


def _tightest(schedule: Schedule) -> Crowding | None:
    groups = (cell.crowding for cell in schedule.cells if cell.crowding)
    return max(groups, key=lambda crowding: crowding.group_load, default=None)


def _flows_text(schedule: Schedule) -> str:
    total, admitted = len(schedule.flows), sum(flow.admitted for flow in schedule.flows)
    if admitted < total:
        return f"{admitted:,} of {total:,} admitted, {total - admitted:,} rejected"
    return f"{total:,} of {total:,} admitted" if total else "none"


def _clocks_text(schedule: Schedule) -> str | None:
    senders = [cell for cell in schedule.cells if cell.beacon_slot is not None]
    roots = listed([cell.name for cell in senders if cell.clock_from is None], most=3)
    slots = counted(len({cell.beacon_slot for cell in senders}), "slot")
    return f"the time comes from {roots}, by beacons in {slots}" if senders else None


def _vehicles_text(schedule: Schedule) -> str | None:
    """Says who drives where, for the first few routes."""
    fleets = defaultdict(list)
    for station in schedule.stations:
        if station.cells:
            fleets[station.cells].append(station.name)
    parts = [
        f"{listed(names, most=2)} in "
        + ("every cell" if len(route) == len(schedule.cells) else listed(route, most=3))
        for route, names in fleets.items()
    ]
    if len(parts) > _MOST_ROUTES:
        vehicles = sum(map(len, fleets.values()))
        return f"{vehicles:,} on {len(fleets):,} routes, which schedule.json lists"
    return "; ".join(parts) or None


def _reward_text(schedule: Schedule) -> str | None:
    if all(flow.reward is None for flow in schedule.flows):
        return None
    reward, bound = schedule.admission.reward, schedule.admission.bound
    if reward == bound:
        return f"{reward_text(reward)}, proved optimal"
    return (
        f"{reward_text(reward)} of at most {reward_text(bound)} ({_percent(reward, bound)}), "
        "not proved optimal"
    )


def _tightest_text(schedule: Schedule) -> str | None:
    tightest, capacity = _tightest(schedule), schedule.superframe.capacity
    if tightest is None or not tightest.group_load:
        return None
    load, names = tightest.group_load, with_vehicles(listed(tightest.group), tightest.vehicles)
    return f"{names}: {load:,} of {capacity:,} grants ({_percent(load, capacity)})"


def _files_text(update: FolderUpdate) -> str:
    if not update.written and not update.removed:
        return f"{update.folder} is up to date ({counted(len(update.unchanged), 'file')})"
    others = {"unchanged": update.unchanged, "removed": update.removed}
    counts = [f"{len(paths):,} {state}" for state, paths in others.items() if paths]
    return ", ".join([f"{len(update.written):,} written to {update.folder}", *counts])


def _disowned_text(update: FolderUpdate) -> str | None:
    if not update.disowned:
        return None
    return f"{listed(update.disowned)}: edited by hand, and no longer part of the schedule"


def _percent(part: int, whole: int) -> str:
    """Writes a percentage, rounded down so that only the whole is 100%."""
    return f"{part * 1000 // whole / 10:g}%"
