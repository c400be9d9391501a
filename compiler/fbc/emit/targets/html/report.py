"""report.html, for a build that succeeded and for one that failed.

The verdict, the tightest groups and the map are drawn here, so they need no script. The slot
grid and the table of flows could be huge, so report.js draws the part that is being looked at.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from pathlib import PurePath
from typing import Any, NamedTuple, get_args

from jinja2.utils import htmlsafe_json_dumps

from fbc.emit.targets.html.cell_map import draw_map
from fbc.emit.targets.html.data import ReportData, planned, unplanned
from fbc.emit.targets.html.gauges import Marker, marker, tightest_groups
from fbc.emit.templating.builtin_templates import builtin_environment, builtin_text
from fbc.model.codes import Severity
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Crowding, Schedule
from fbc.model.wording import counted, duration_text, listed, reward_text

_MOST_FINDINGS = 20


class Finding(NamedTuple):
    """A diagnostic as the report of a failed build lists it."""

    diagnostic: Diagnostic
    place: str | None
    proven: bool | None


def render_report(schedule: Schedule) -> bytes:
    """Renders the report of a schedule."""
    return _render(report_context(schedule))


def render_failure_report(
    plant: Plant, crowding: Sequence[Crowding], diagnostics: Sequence[Diagnostic]
) -> bytes:
    """Renders the report of a plant that got no schedule.

    `crowding` is that of the required traffic, for each cell.
    """
    errors = [found for found in diagnostics if found.severity == "error"]
    ordered = sorted(diagnostics, key=lambda found: get_args(Severity).index(found.severity))
    blamed = [found.data.get("cells", ()) for found in errors]
    context = _context(unplanned(plant, crowding), blamed)
    context["outcome"] = None
    context["impossible"] = any(found.data.get("proven") for found in errors)
    context["findings"] = [_finding(found) for found in ordered[:_MOST_FINDINGS]]
    context["more_findings"] = max(0, len(ordered) - _MOST_FINDINGS)
    return _render(context)


def report_context(schedule: Schedule) -> dict[str, Any]:
    """Returns the names that the report's template sees for a schedule."""
    admission = schedule.admission
    context = _context(planned(schedule), [])
    context["outcome"] = {
        "reward": f"{Decimal(reward_text(admission.reward)):,}",
        "bound": f"{Decimal(reward_text(admission.bound)):,}",
        "optimal": admission.optimal,
        "percent": admission.reward * 1000 // (admission.bound or 1) / 10,
        "rewarded": any(flow.reward is not None for flow in schedule.flows),
    }
    return context


def _render(context: dict[str, Any]) -> bytes:
    return builtin_environment().get_template("html/plant/report.html.j2").render(context).encode()


def _context(subject: ReportData, blamed: list[Sequence[str]]) -> dict[str, Any]:
    """Returns the names that both kinds of report see. `blamed` lists groups to mark."""
    frame, cells = subject.superframe, subject.cells
    capacity = frame.capacity
    overloaded = {cell.crowding.group for cell in cells if cell.crowding.group_load > capacity}
    faults_of = defaultdict(set)
    for number, group in enumerate([*blamed, *overloaded]):
        for name in group:
            faults_of[name].add(number)
    faults = [faults_of[cell.name] for cell in cells]
    markers = [marker(cell, capacity, at_fault=bool(faults_of[cell.name])) for cell in cells]
    drawing = draw_map(
        [cell.neighbours for cell in cells],
        [cell.position for cell in cells],
        max((len(each.label) for each in markers), default=0),
    )
    return {
        "name": subject.name,
        "facts": _facts(subject),
        "capacity": capacity,
        "synchronised": subject.synchronised,
        "has_vehicles": bool(subject.vehicles),
        "flow_count": len(subject.flows),
        "statuses": Counter(flow.status for flow in subject.flows),
        "groups": tightest_groups(subject),
        "map": drawing,
        "markers": markers,
        "links": [(a, b, path, bool(faults[a] & faults[b])) for a, b, path in drawing.links],
        "located": sum(cell.position is not None for cell in cells),
        "extent": _extent(subject),
        "links_omitted": not drawing.links and any(cell.neighbours for cell in cells),
        "counted": counted,
        "data": _script_data(subject, markers),
        "style": builtin_text("html/report.css"),
        "script": builtin_text("html/report.js"),
    }


def _facts(subject: ReportData) -> list[str]:
    """Words the line of facts under the title."""
    frame = subject.superframe
    slots = counted(frame.slots, "slot")
    if frame.slot_time_ns:
        slots += f" of {duration_text(frame.slot_time_ns)}"
    if frame.reserved:
        slots += f", {len(frame.reserved):,} reserved"
    channels = listed([str(channel) for channel in frame.channels], most=8)
    return [
        counted(len(subject.cells), "cell"),
        *([counted(len(subject.vehicles), "vehicle")] if subject.vehicles else []),
        slots,
        f"channel{'s' * (len(frame.channels) > 1)} {channels}",
        f"capacity {counted(frame.capacity, 'grant')}",
        subject.platform if subject.synchronised else f"{subject.platform}, no common clock",
    ]


def _extent(subject: ReportData) -> str | None:
    """Says how far the positions reach in x and y, so that a wrong unit shows."""
    points = [cell.position[:2] for cell in subject.cells if cell.position]
    if subject.length_unit is None or len(points) < 2:
        return None
    spans = (float(max(axis) - min(axis)) for axis in zip(*points, strict=True))
    return " by ".join(f"{span:,.9g} {subject.length_unit}" for span in spans)


def _finding(found: Diagnostic) -> Finding:
    # The file's name alone, so that the report is the same from any folder.
    at = found.position
    place = None if at is None else f"{PurePath(at.source.path).name}:{at.line}"
    return Finding(found, place, found.data.get("proven"))


def _script_data(subject: ReportData, markers: list[Marker]) -> str:
    """Packs the grants and flows as compact JSON for report.js."""
    frame = subject.superframe
    column = {channel: index for index, channel in enumerate(frame.channels)}
    # A grant's holder is a flow's index, a station's name for its upkeep, or null for the cell.
    holders = {flow.name: index for index, flow in enumerate(subject.flows)}
    notes = {note: index for index, note in enumerate({flow.note: 0 for flow in subject.flows})}
    data = {
        "slots": frame.slots,
        "slotTimeNs": frame.slot_time_ns,
        "channels": frame.channels,
        "reserved": frame.reserved,
        "capacity": frame.capacity,
        "synchronised": subject.synchronised,
        "first": max(
            range(len(markers)), key=lambda n: (markers[n].at_fault, markers[n].percent), default=0
        ),
        "cells": [
            {
                "name": cell.name,
                "description": cell.description,
                "neighbours": cell.neighbours,
                "load": cell.crowding.load,
                "groupLoad": cell.crowding.group_load,
                "pairs": [
                    grant.slot * len(column) + column[grant.channel] for grant in cell.grants
                ],
                "holders": [holders[g.flow] if g.flow else g.station for g in cell.grants],
            }
            for cell in subject.cells
        ],
        "flows": [
            (*flow[:-2], notes[flow.note], *filter(None, [flow.extras])) for flow in subject.flows
        ],
        "notes": list(notes),
        "routes": [(name, vehicle.route) for name, vehicle in subject.vehicles.items()],
    }
    return htmlsafe_json_dumps(data, json.dumps, separators=(",", ":"), ensure_ascii=False)
