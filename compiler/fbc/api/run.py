"""One command's pass over a spec: the plant, and the warnings and notes gathered on the way."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from fbc.api.settings import Progress, Settings, StrPath, overrides
from fbc.model.codes import commands
from fbc.model.diagnostics import Diagnostic, FbcError, InputError, RefusedError
from fbc.model.plant import Plant
from fbc.model.wording import counted, listed
from fbc.reader import read_plant


@dataclass(slots=True)
class Run:
    """A plant that one command is working on, and the diagnostics gathered so far."""

    plant: Plant
    settings: Settings
    progress: Progress
    warnings: list[Diagnostic] = field(default_factory=list)
    """All that is no error and is not ignored: the notes, too."""

    def warn(self, warnings: Iterable[Diagnostic]) -> None:
        """Adds the warnings and notes that are not ignored."""
        self.warnings += _heeded(warnings, self.plant.options.ignore)

    def enforce_strict(self) -> None:
        """Under `--strict`, raises `RefusedError` if there is a warning."""
        warnings = [found for found in self.warnings if found.severity == "warning"]
        if self.settings.strict and warnings:
            codes = sorted({warning.code for warning in warnings})
            error = Diagnostic(
                commands.STRICT,
                f"--strict allows no warning, and found {counted(len(warnings), 'warning')}",
                hint=f"mend the causes, or accept {listed(codes)} under `options.ignore`",
                data={"codes": codes},
            )
            raise RefusedError([error])


@contextmanager
def open_spec(spec: StrPath, settings: Settings, progress: Progress | None) -> Iterator[Run]:
    """Reads the spec. An error raised in the block leaves with the warnings so far."""
    if settings.no_baseline and settings.baseline is not None:
        message = "--baseline and --no-baseline contradict each other"
        raise InputError([Diagnostic(commands.BAD_USAGE, message, hint="give only one of them")])
    progress = progress or (lambda _: None)
    progress("reading the spec")
    try:
        plant, warnings = read_plant(Path(spec), overrides(settings))
    except InputError as error:
        raise InputError(_heeded(error.diagnostics, settings.ignore or ())) from None
    run = Run(plant, settings, progress)
    run.warn(warnings)
    try:
        yield run
    except FbcError as error:
        diagnostics = [*run.warnings, *_heeded(error.diagnostics, plant.options.ignore)]
        raise type(error)(diagnostics) from None


def _heeded(diagnostics: Iterable[Diagnostic], ignore: Collection[str]) -> list[Diagnostic]:
    """Drops the warnings and notes that are ignored."""
    return [found for found in diagnostics if found.severity == "error" or found.code not in ignore]
