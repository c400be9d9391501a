"""`fbc compile`: from a spec to an output folder."""

from pathlib import Path

from fbc.api.build import Build, FolderUpdate, site_of
from fbc.api.run import open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.api.side_files import side_file, writing_depfile
from fbc.api.stages import DEFAULT_OUTPUT, plan_verified, read_baseline, render_files
from fbc.outdir import write_folder


def compile_spec(
    spec: StrPath,
    output: StrPath = DEFAULT_OUTPUT,
    *,
    settings: Settings = NO_SETTINGS,
    report: StrPath | None = None,
    depfile: StrPath | None = None,
    progress: Progress | None = None,
) -> Build:
    """Plans and verifies a schedule, and brings the folder `output` up to date with it.

    Raises an `FbcError`, and leaves `output` as it was, if that cannot be done. The HTML `report`
    is written for traffic that does not fit, too. `depfile` lists the inputs for Make or Ninja.
    """
    folder = Path(output)
    with open_spec(spec, settings, progress) as run:
        report_file = side_file(run, "--report", report, folder)
        depfile_path = side_file(run, "--depfile", depfile, folder)
        schedule = plan_verified(run, read_baseline(run, folder), report_file)
        files = render_files(run, schedule)
        run.enforce_strict()
        run.progress("writing")
        with writing_depfile(run, depfile_path, folder):
            before = write_folder(folder, files)
    written = {*before.stale, *before.missing}
    update = FolderUpdate(
        folder,
        written=tuple(sorted(files.keys() & written)),
        unchanged=tuple(sorted(files.keys() - written)),
        removed=before.left_over,
        disowned=before.disowned,
    )
    return Build(tuple(run.warnings), update, schedule, site_of(run.plant))
