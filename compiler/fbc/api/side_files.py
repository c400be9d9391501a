"""The files that a build writes on request, apart from its output folder's own."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fbc import emit
from fbc.api.run import Run
from fbc.api.settings import StrPath
from fbc.api.stages import baseline_file, same_place
from fbc.model.codes import commands
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.paths import CELLS, SCHEDULE, VEHICLES
from fbc.outdir import depfile_text, write_file
from fbc.platforms import TARGETS


def side_file(run: Run, flag: str, given: StrPath | None, output: Path | None) -> Path | None:
    """The path given to `flag`, unless a slip there would destroy an input or an artefact."""
    if given is None:
        return None
    path = Path(given)
    if os.path.isdir(path):  # noqa: PTH112 (never raises)
        fault = "is a folder"
    elif any(same_place(path, file) for file in _inputs(run)):
        fault = "would overwrite one of the build's inputs"
    elif output is not None and _is_artefact(run, path, output):
        fault = "belongs to the output folder, which a failed build must leave as it was"
    else:
        return path
    message = f"{flag} {path} {fault}"
    raise InputError([Diagnostic(commands.FILE_EXISTS, message, hint="name another file")])


def _is_artefact(run: Run, path: Path, output: Path) -> bool:
    names = [SCHEDULE, CELLS]
    for target in run.plant.options.targets:
        names += emit.top_level_names(TARGETS[target])
    if any(station.cells for station in run.plant.stations):
        names.append(VEHICLES)
    return same_place(path, output) or any(_within(path, output / name) for name in names)


@contextmanager
def writing_depfile(run: Run, depfile: Path | None, output: Path) -> Iterator[None]:
    """Writes `depfile` around a block that writes `output`.

    It goes first, so that its failure leaves the folder as it was, unless it lies in that folder.
    """
    if depfile is None:
        yield
        return
    target = output / SCHEDULE
    # A folder that is its own baseline must not depend on itself.
    inputs = [path for path in _inputs(run) if not same_place(path, target)]
    text = depfile_text(target, inputs).encode()
    if _within(depfile, output):
        yield
        write_file(depfile, text)
    else:
        write_file(depfile, text)
        yield


def _inputs(run: Run) -> list[Path]:
    """Lists every file and folder that the build depends on."""
    inputs = list(run.plant.files)
    if folder := run.plant.options.templates:
        # A folder's date changes when a template is added to it.
        templates = emit.template_files(folder)
        inputs += [folder, *(path.parent for path in templates), *templates]
    baseline = baseline_file(run)
    return [*inputs, baseline] if baseline and os.path.lexists(baseline) else inputs


def _within(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
