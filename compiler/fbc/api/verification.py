"""`fbc verify`: any schedule.json, judged against a spec."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fbc import verify
from fbc.api.run import Run, open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.model.diagnostics import Diagnostic, RefusedError
from fbc.model.schedule import Schedule
from fbc.model.wording import counted
from fbc.schedule_json import read_schedule
from fbc.verify.grant_index import index_grants


@dataclass(frozen=True, slots=True)
class Verification:
    """A schedule that breaks no rule, and how much it holds."""

    diagnostics: tuple[Diagnostic, ...]
    """The warnings that were not ignored."""
    cells: int
    flows: int
    """How many flows have grants."""
    grants: int
    """A moving station's count once."""

    def document(self) -> dict[str, Any]:
        """The result as JSON values, as `--format json` prints it beside the diagnostics."""
        return {"verified": {"cells": self.cells, "flows": self.flows, "grants": self.grants}}

    def summary(self) -> list[str]:
        """A line for people. Its wording may change."""
        return [
            f"The schedule breaks no rule: {counted(self.grants, 'grant')} in "
            f"{counted(self.cells, 'cell')}, serving {counted(self.flows, 'flow')}"
        ]


def verify_schedule(
    spec: StrPath,
    schedule: StrPath,
    *,
    settings: Settings = NO_SETTINGS,
    progress: Progress | None = None,
) -> Verification:
    """Checks a schedule.json against a spec, trusting only its grants.

    Raises `RefusedError` with every broken rule. Of the settings, `strict` and `ignore` count.
    """
    with open_spec(spec, settings, progress) as run:
        verified = read_verified(run, Path(schedule))
        run.enforce_strict()
    index = index_grants(run.plant, verified)
    flows, grants = sum(map(bool, index.by_flow)), sum(index.area_loads().values())
    return Verification(tuple(run.warnings), len(verified.cells), flows, grants)


def read_verified(run: Run, path: Path) -> Schedule:
    """Reads a schedule, and raises `RefusedError` if it breaks a rule."""
    run.progress("reading the schedule")
    schedule = read_schedule(path)
    run.progress("verifying")
    findings = verify.verify_schedule(run.plant, schedule)
    if any(found.severity == "error" for found in findings):
        raise RefusedError(findings)
    run.warn(findings)
    return schedule
