"""report.html, for a build that succeeded and for one that failed.

The verdict, the map and its bars are drawn here, so they need no script. The loops, the slot grid
and the table of flows could be huge, so the script draws the part that is being looked at.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from fbc.emit.targets.html.data import ReportData, planned, unplanned
from fbc.emit.targets.html.findings import failure_context
from fbc.emit.targets.html.gauges import tightest_groups
from fbc.emit.targets.html.headline import facts, headline, tiles
from fbc.emit.targets.html.map_view import MapView, map_view
from fbc.emit.targets.html.script_data import script_data
from fbc.emit.templating.builtin_templates import builtin_environment
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Crowding, Schedule


def render_report(schedule: Schedule) -> bytes:
    """Renders the report of a schedule."""
    return _render(report_context(schedule))


def render_failure_report(
    plant: Plant, crowding: Sequence[Crowding], diagnostics: Sequence[Diagnostic]
) -> bytes:
    """Renders the report of a plant that got no schedule.

    `crowding` is that of the required traffic, for each cell.
    """
    subject = unplanned(plant, crowding)
    blamed = [found.data.get("cells", ()) for found in diagnostics if found.severity == "error"]
    context = _context(subject, map_view(subject, blamed, planned=False))
    return _render(context | failure_context(plant, diagnostics) | {"planned": False})


def report_context(schedule: Schedule) -> dict[str, Any]:
    """Returns the names that the report's template sees for a schedule."""
    subject = planned(schedule)
    context = _context(subject, map_view(subject, [], planned=True))
    return context | {
        "planned": True,
        "headline": headline(Counter(flow.status for flow in subject.flows)),
        "tiles": list(tiles(schedule, context["groups"])),
        "refusal": None,
    }


def _render(context: dict[str, Any]) -> bytes:
    return builtin_environment().get_template("html/plant/report.html.j2").render(context).encode()


def _context(subject: ReportData, view: MapView) -> dict[str, Any]:
    """Returns the names that both kinds of report see."""
    return {
        "name": subject.name,
        "facts": facts(subject),
        "has_vehicles": bool(subject.vehicles),
        "statuses": sorted({flow.status for flow in subject.flows}),
        "groups": tightest_groups(subject),
        "map": view,
        "data": script_data(subject, view.first),
    }
