"""`fbc check`: the verdict of `compile`, with nothing written."""

from pathlib import Path

from fbc.api.against import CommittedFolder
from fbc.api.build import Build, FolderUpdate, site_of
from fbc.api.run import open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.api.side_files import side_file
from fbc.api.stages import plan_verified, read_baseline, render_files


def check_spec(
    spec: StrPath,
    *,
    against: StrPath | None = None,
    settings: Settings = NO_SETTINGS,
    report: StrPath | None = None,
    progress: Progress | None = None,
) -> Build:
    """Does all that `compile_spec` does, and raises what it would, but writes only `report`.

    With `against`, that folder's schedule is the baseline, and the folder must be up to date.
    """
    folder = None if against is None else Path(against)
    with open_spec(spec, settings, progress) as run:
        report_file = side_file(run, "--report", report, folder)
        committed = None if folder is None else CommittedFolder(run, Path(spec), folder)
        baseline = committed.baseline() if committed else read_baseline(run)
        schedule = plan_verified(run, baseline, report_file)
        files = committed.current_files(schedule) if committed else render_files(run, schedule)
        run.enforce_strict()
    update = FolderUpdate(folder, unchanged=tuple(sorted(files))) if folder else None
    return Build(tuple(run.warnings), update, schedule, site_of(run.plant))
