"""`fbc diff`: what changed between two schedules, and how to roll it out."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from fbc.analysis.diff.changes import Changes, changes_between
from fbc.analysis.diff.devices import DeviceChange
from fbc.analysis.diff.flows import FlowChange
from fbc.analysis.diff.rollout import RolloutStep
from fbc.analysis.diff.text import DiffWriter
from fbc.api.documents import with_route
from fbc.api.settings import StrPath
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Superframe
from fbc.model.schedule import Schedule
from fbc.schedule_json import read_schedule


@dataclass(frozen=True, slots=True)
class Difference:
    """The change from one schedule to another. `document` has all of it."""

    diagnostics: tuple[Diagnostic, ...]
    _changes: Changes = field(repr=False)
    _old: Superframe = field(repr=False)
    _new: Superframe = field(repr=False)

    @property
    def needs_firmware(self) -> bool:
        """Whether any device must be flashed or switched off."""
        return any(device.needs_firmware for device in self._changes.devices)

    def document(self) -> dict[str, Any]:
        """The result as JSON values, as `--format json` prints it beside the diagnostics."""
        changes = self._changes
        routes = [
            {"name": route.name, "gained": list(route.gained), "lost": list(route.lost)}
            for route in changes.routes
        ]
        return {
            "needs_firmware": self.needs_firmware,
            "superframe_changed": self._old != self._new,
            "flows": [_flow_change(flow) for flow in changes.flows],
            "base_stations": [
                {"name": device.cell, **_device_change(device)}
                for device in changes.devices
                if device.station is None
            ],
            "stations": [
                with_route({"name": device.station, "cell": device.cell, "cells": device.cells})
                | _device_change(device)
                for device in changes.devices
                if device.station is not None
            ],
            "moves": [asdict(move) for move in changes.moves],
            **({"routes": routes} if routes else {}),
            "rollout": [_step(step) for step in changes.rollout],
            "hazards": [
                {"cells": list(hazard.cells), "tables": hazard.tables} for hazard in changes.hazards
            ],
        }

    def summary(self) -> list[str]:
        """Lines for people. Their wording may change."""
        return DiffWriter(self._changes, self._old, self._new, markdown=False).lines()

    def markdown(self) -> str:
        """The summary for a pull request."""
        lines = DiffWriter(self._changes, self._old, self._new, markdown=True).lines()
        return "".join(f"{line}\n" for line in lines)


def _flow_change(flow: FlowChange) -> dict[str, Any]:
    entry = with_route(asdict(flow))
    del entry["timed"], entry["figures"]
    for name, old, new in flow.figures:
        entry |= {f"old_{name}": old, f"new_{name}": new}
    return entry


def _step(step: RolloutStep) -> dict[str, Any]:
    entry: dict[str, Any] = {"cells": list(step.cells), "after": list(step.after)}
    loops = [{"flows": list(loop.flows), "cells": list(loop.cells)} for loop in step.loops]
    if step.outage.cells:
        entry |= {"without_clock": list(step.outage.cells), "rejoin": step.outage.rejoin}
    return entry | {"loops": loops} if loops else entry


def _device_change(device: DeviceChange) -> dict[str, Any]:
    return {
        "change": device.change,
        "needs_firmware": device.needs_firmware,
        "fields": list(device.fields),
        **({"radios": list(device.radios)} if device.radios else {}),
    }


def diff_schedules(old: StrPath, new: StrPath) -> Difference:
    """Compares two schedule.json files, each given by its own path or its folder's."""
    schedules: list[Schedule] = []
    errors: list[Diagnostic] = []
    for path in (old, new):
        try:
            schedules.append(read_schedule(Path(path)))
        except InputError as error:
            errors += error.diagnostics
    if errors:
        raise InputError(errors)
    before, after = schedules
    return Difference((), changes_between(before, after), before.superframe, after.superframe)
