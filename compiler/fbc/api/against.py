"""`check --against`: is a committed output folder what the spec compiles to?

An upgrade of fbc must not change the answer. So the folder's schedule is the baseline, which keeps
any planner to its grants; what a planner merely remarks on them is overlooked; and the files may be
those that any release writes for that schedule. They are rendered again and compared, because a
manifest can be merged or rewritten, and so cannot show that a table belongs to the schedule.
"""

import os
import shlex
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fbc import emit
from fbc.api.run import Run
from fbc.api.settings import as_flags
from fbc.api.stages import (
    REPORT_FILE,
    baseline_file,
    read_baseline,
    render_files,
    same_place,
)
from fbc.model.codes import commands, output
from fbc.model.diagnostics import Diagnostic, InputError, RefusedError
from fbc.model.paths import SCHEDULE
from fbc.model.schedule import Schedule
from fbc.model.source import Position, Source
from fbc.model.wording import counted
from fbc.outdir import FolderComparison, compare_folder
from fbc.platforms import TARGETS
from fbc.schedule_json import read_schedule

_MOST_FILES_SHOWN = 20
_REPORT_TARGET = "html"


class CommittedFolder:
    """A folder of committed tables, and the schedule in it."""

    def __init__(self, run: Run, spec: Path, folder: Path) -> None:
        self._run, self._spec, self._folder = run, spec, folder
        self._file = folder / SCHEDULE
        self._committed = self._read()

    def baseline(self) -> Schedule | None:
        """Returns the schedule to plan around: the folder's, unless a flag says otherwise."""
        if self._committed is None or self._flag_chooses_baseline():
            return read_baseline(self._run, self._folder)
        return self._committed

    def current_files(self, schedule: Schedule) -> dict[str, bytes]:
        """Returns the folder's files. Raises `RefusedError` unless they are this schedule's."""
        options = self._run.plant.options
        if _REPORT_TARGET in options.targets and options.templates is None:
            # Any look of the report will do, so it is drawn only if the folder is in doubt.
            files = render_files(self._run, schedule, without=[_REPORT_TARGET])
            files[REPORT_FILE] = self._report()
            if compare_folder(self._folder, files).up_to_date:
                return files
            files[REPORT_FILE] = emit.render_report(schedule)
        else:
            files = render_files(self._run, schedule)
        comparison = compare_folder(self._folder, files)
        if not comparison.up_to_date and not self._written_by_a_release(schedule, comparison):
            raise RefusedError([self._out_of_date(comparison)])
        return files

    def _report(self) -> bytes:
        """The folder's report. No device depends on it, so the manifest alone vouches for it."""
        report = self._folder / REPORT_FILE
        with suppress(OSError):  # Comparing the folder says what is wrong with the file.
            if report.is_file():
                return report.read_bytes()
        return b""

    def _read(self) -> Schedule | None:
        """Reads the folder's schedule; None if it has none."""
        if os.path.lexists(self._folder) and not self._folder.is_dir():
            message = f"--against needs the folder that `fbc compile` wrote; {self._folder} is none"
            raise InputError([Diagnostic(commands.BAD_USAGE, message)])
        if not os.path.lexists(self._file):
            return None
        try:
            return read_schedule(self._file)
        except InputError as error:
            if any(found.kind == output.SCHEDULE_TOO_NEW for found in error.diagnostics):
                raise
            afresh = replace(self._run.settings, baseline=None, no_baseline=True)
            damaged = Diagnostic(
                commands.OUT_OF_DATE,
                f"{self._file} is damaged",
                hint="restore it from version control, or plan afresh with "
                + self._command(as_flags(afresh)),
                data={"edited": [SCHEDULE], "stale": [], "missing": [], "left_over": []},
            )
            raise RefusedError([*error.diagnostics, damaged]) from None

    def _flag_chooses_baseline(self) -> bool:
        return self._run.settings.no_baseline or self._run.settings.baseline is not None

    def _written_by_a_release(self, schedule: Schedule, found: FolderComparison) -> bool:
        """Whether the folder holds this schedule, just as some release of fbc writes it."""
        if self._committed is None or found.edited or found.crlf:
            return False
        committed = self._committed
        return any(
            _comparable(committed, edition) == _comparable(schedule, edition)
            and self._is_rendering_of(committed, edition)
            for edition in emit.EDITIONS
        )

    def _is_rendering_of(self, schedule: Schedule, edition: emit.Edition) -> bool:
        """Whether the folder's files are those that one release writes for a schedule."""
        options = self._run.plant.options
        try:
            files = emit.render(
                schedule, options.targets, options.templates, edition, known=TARGETS
            )
        except InputError:
            return False  # One of the user's templates needs more than that release gave it.
        own_report = any(
            path.stem == REPORT_FILE for path in emit.template_files(options.templates)
        )
        if REPORT_FILE in files and not own_report:
            files[REPORT_FILE] = self._report()
        return compare_folder(self._folder, files).up_to_date

    def _out_of_date(self, found: FolderComparison) -> Diagnostic:
        """Lists the files that differ, with the command that mends them."""
        states = {
            "edited": list(found.edited),
            "stale": sorted(set(found.stale) - set(found.edited)),
            "missing": list(found.missing),
            "left_over": list(found.left_over),
        }
        rows = [
            f"{state.replace('_', ' '):9}  {self._folder / path}"
            for state, paths in states.items()
            for path in paths
        ]
        shown = rows[:_MOST_FILES_SHOWN]
        if len(rows) > len(shown):
            shown.append(f"and {len(rows) - len(shown):,} more")
        count = counted(len(rows), "file")
        message = f"{self._folder} is out of date: compiling would change {count}"
        if not self._folder.exists():
            message, shown = f"{self._folder} does not exist", []
        mend = f"run {self._command(self._mending_flags())}"
        return Diagnostic(
            commands.OUT_OF_DATE,
            message,
            Position(Source(str(self._spec))),
            hint=f"{found.hint}: {mend}" if found.hint else mend,
            details=tuple(shown),
            data=states,
        )

    def _mending_flags(self) -> list[str]:
        """Returns the flags with which `compile` would write what this check expects."""
        settings, named = self._run.settings, baseline_file(self._run)
        implied = named is not None and same_place(named, self._file)
        if self._committed is None or implied or self._flag_chooses_baseline():
            return as_flags(settings)
        return as_flags(replace(settings, baseline=self._file))

    def _command(self, flags: list[str]) -> str:
        return (
            f"`{shlex.join(['fbc', 'compile', str(self._spec), '-o', str(self._folder), *flags])}`"
        )


def _comparable(schedule: Schedule, edition: emit.Edition) -> Schedule:
    """A schedule less what another release may say about the very same spec and grants."""
    return replace(
        schedule,
        length_unit=None if "length_unit" in edition.lacks else schedule.length_unit,
        admission=replace(schedule.admission, bound=0),
        schedulability=replace(schedule.schedulability, topology="general"),
        cells=tuple(replace(cell, crowding=None) for cell in schedule.cells),
        flows=tuple(replace(flow, reason=None) for flow in schedule.flows),
    )
