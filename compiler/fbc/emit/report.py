"""report.html, for a build that succeeded and for one that failed."""

from collections.abc import Sequence
from typing import Any

from fbc.emit.builtin_templates import builtin_environment
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Crowding, Schedule


def report_context(schedule: Schedule) -> dict[str, Any]:
    return {"name": schedule.name}


def render_report(schedule: Schedule) -> bytes:
    return _render(report_context(schedule))


def render_failure_report(
    plant: Plant, crowding: Sequence[Crowding], diagnostics: Sequence[Diagnostic]
) -> bytes:
    return _render({"name": plant.name})


def _render(context: dict[str, Any]) -> bytes:
    return builtin_environment().get_template("html/plant/report.html.j2").render(context).encode()
