"""The stages between a plant and its files, for the commands that plan."""

import logging
import os
from collections.abc import Container
from dataclasses import replace
from pathlib import Path

from fbc import emit, planner
from fbc.analysis.leeway import PlatformLeeway
from fbc.api.run import Run
from fbc.model.codes import commands, output, verification
from fbc.model.diagnostics import Diagnostic, InputError, RefusedError, UndecidedError
from fbc.model.paths import SCHEDULE
from fbc.model.schedule import Schedule
from fbc.outdir import write_file
from fbc.platforms import TARGETS
from fbc.schedule_json import read_schedule
from fbc.verify import verify_schedule

DEFAULT_OUTPUT = Path("build")
REPORT_FILE = "report.html"
_QUEUE_FAULTS = (verification.QUEUE_OVERFLOW, verification.QUEUE_LIMIT)


def baseline_file(run: Run) -> Path | None:
    """The schedule that the spec or a flag names, by itself or by its folder."""
    path = run.plant.options.baseline
    if path is None or run.settings.no_baseline:
        return None
    return path / SCHEDULE if os.path.isdir(path) else path  # noqa: PTH112 (never raises)


def read_baseline(run: Run, folder: Path = DEFAULT_OUTPUT) -> Schedule | None:
    """Reads the schedule to plan around; None if there is none, or none yet in `folder`."""
    path = baseline_file(run)
    if path is None:
        return None
    if os.path.lexists(path):
        return read_schedule(path)
    if same_place(path, folder) or same_place(path, folder / SCHEDULE):
        return None  # The first build into a folder that is its own baseline.
    from_spec = run.settings.baseline is None
    error = Diagnostic(
        commands.BASELINE_MISSING,
        f"the baseline {path} does not exist",
        run.plant.origin.of("options.baseline") if from_spec else None,
        hint="correct the path, pass --no-baseline, or compile into its folder to create it",
        data={"path": str(path)},
    )
    raise InputError([error])


def plan_verified(run: Run, baseline: Schedule | None, report: Path | None = None) -> Schedule:
    """Plans a schedule and verifies it. `report` is written even if there is none."""
    run.progress("planning")
    trace = planner.Trace(run.progress, log=logging.getLogger("fbc").debug)
    try:
        schedule, warnings = planner.plan(run.plant, baseline, trace, PlatformLeeway)
        run.warn(warnings)
        _verify(run, schedule)
    except (RefusedError, UndecidedError) as error:
        if report is not None:
            _write_failure_report(run, report, error.diagnostics)
        raise
    if report is not None:
        write_file(report, emit.render_report(schedule))
    return schedule


def _verify(run: Run, schedule: Schedule) -> None:
    """Runs the verifier on the planner's schedule.

    The planner does not know the limits of a driver's queues. Any other fault is its bug.
    """
    run.progress("verifying")
    findings = verify_schedule(run.plant, schedule)
    faults = [found for found in findings if found.severity != "note"]
    if bugs := [found for found in faults if found.kind not in _QUEUE_FAULTS]:
        lines = (f"  {found.code}: {found.message}" for found in bugs[:10])
        raise RuntimeError("\n".join(["the verifier rejected the planner's schedule:", *lines]))
    run.warn(found for found in findings if found.severity == "note")
    if any(found.data["proven"] for found in faults):
        raise RefusedError(faults)
    if faults:
        raise UndecidedError(faults)


def _write_failure_report(run: Run, report: Path, errors: tuple[Diagnostic, ...]) -> None:
    crowding = planner.required_crowding(run.plant)
    page = emit.render_failure_report(run.plant, crowding, [*errors, *run.warnings])
    try:
        write_file(report, page)
    except InputError as failure:
        raise InputError([*errors, *failure.diagnostics]) from None


def render_files(run: Run, schedule: Schedule, without: Container[str] = ()) -> dict[str, bytes]:
    """Renders the output folder in memory, less the targets `without`, and gathers all notes."""
    run.progress("rendering")
    options = run.plant.options
    targets = [TARGETS[name] for name in dict.fromkeys(options.targets)]
    if errors := [found for target in targets for found in target.errors(run.plant, schedule)]:
        raise InputError(errors)
    try:
        wanted = [name for name in options.targets if name not in without]
        files = emit.render(schedule, wanted, options.templates, known=TARGETS)
    except InputError as error:
        # What is wrong with the templates folder as a whole is shown where the spec names it.
        named_at = run.plant.origin.values.get("options.templates")
        raise InputError(
            replace(found, position=found.position or named_at)
            if found.kind == output.TEMPLATE_MISPLACED
            else found
            for found in error.diagnostics
        ) from None
    for target in targets:
        run.warn(target.notes(run.plant, schedule))
    return files


def same_place(one: Path, other: Path) -> bool:
    """Whether two paths lead to one file, existing or not."""
    return os.path.realpath(one) == os.path.realpath(other)
