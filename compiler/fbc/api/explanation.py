"""`fbc explain`: why a flow was rejected, or where a cell's capacity goes."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from fbc.analysis.explain.cell import explain_cell, explain_station
from fbc.analysis.explain.flow import explain_admitted
from fbc.analysis.explain.rejected import explain_rejected
from fbc.analysis.explain.remedies import remedies
from fbc.analysis.explain.subject import Subject
from fbc.analysis.explain.trials import Trials
from fbc.api.run import Run, open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.api.stages import plan_verified, read_baseline
from fbc.model.codes import planning, spec
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Plant
from fbc.model.spelling import nearest
from fbc.model.wording import listed


@dataclass(frozen=True, slots=True)
class Explanation:
    """What there is to say of each flow, station and cell that has the name."""

    diagnostics: tuple[Diagnostic, ...]
    """The warnings and notes that were not ignored, other than those about rejected flows."""
    _subjects: tuple[Subject, ...] = field(repr=False)

    def document(self) -> dict[str, Any]:
        """The result as JSON values, as `--format json` prints it beside the diagnostics."""
        return {"subjects": [subject.facts for subject in self._subjects]}

    def summary(self) -> list[str]:
        """Lines for people. Their wording may change."""
        return [line for subject in self._subjects for line in ("", *subject.lines)][1:]


def explain(
    spec: StrPath, name: str, *, settings: Settings = NO_SETTINGS, progress: Progress | None = None
) -> Explanation:
    """Plans as `compile_spec` would, raises what it would, and explains what is called `name`."""
    with open_spec(spec, settings, progress) as run:
        subjects = tuple(_subjects(run, _known_name(run.plant, name)))
    return Explanation(tuple(run.warnings), subjects)


def _known_name(plant: Plant, name: str) -> str:
    """Returns the name as the spec spells it, or raises with the nearest."""
    name = unicodedata.normalize("NFC", name)
    names = [e.name for entries in (plant.flows, plant.stations, plant.cells) for e in entries]
    if name in names:
        return name
    near = nearest(name, names)
    hint = f"did you mean '{near}'?" if near else f"give a name from the spec, such as '{names[0]}'"
    copy = re.compile(rf"{re.escape(name)}-\d+|.+-\d+-{re.escape(name)}")
    if copies := list(filter(copy.fullmatch, names)):
        hint = f"name one of its copies: {listed(copies, 3)}"
    message = f"no flow, station or cell is called '{name}'"
    raise InputError([Diagnostic(spec.UNKNOWN_NAME, message, hint=hint, data={"name": name})])


def _subjects(run: Run, name: str) -> Iterator[Subject]:
    baseline = read_baseline(run)
    schedule = plan_verified(run, baseline)
    run.warnings = [found for found in run.warnings if found.kind != planning.FLOW_REJECTED]
    for flow in (flow for flow in schedule.flows if flow.name == name):
        trials = Trials(run.plant, name, baseline, run.progress)
        if flow.admitted:
            yield explain_admitted(run.plant, schedule, flow, trials)
        else:
            yield explain_rejected(schedule, flow, remedies(trials, schedule))
    yield from (explain_station(schedule, s) for s in schedule.stations if s.name == name)
    yield from (explain_cell(schedule, cell) for cell in schedule.cells if cell.name == name)
