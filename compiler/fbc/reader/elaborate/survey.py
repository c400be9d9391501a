"""Finds the cells between which a survey measured a signal at or above the threshold."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, other_party
from fbc.model.plant import Plant, Station
from fbc.model.spelling import nearest_in_sorted
from fbc.reader.context import ReadContext
from fbc.reader.csv.survey import Measurement, SurveyFile
from fbc.reader.elaborate.neighbour_pairs import Links
from fbc.reader.schema.records import Record
from fbc.reader.source.files import beside
from fbc.reader.source.findings import Findings, quoted


def surveyed_links(
    plant: Plant, groups: Collection[str], interference: Record, context: ReadContext
) -> Links:
    """Reads the `survey`, returns the pairs that it gives, and reports what it gets wrong.

    `groups` has the names of the stations with a `count`.
    """
    findings, values = context.findings, interference.values
    findings.extend(_check_keys(interference, findings))
    if "survey" not in values:
        return ()
    path = beside(context.files.opened[0], values["survey"])
    # Where other mistakes have cost cells or stations, no name can be called unknown.
    are_names_whole = not findings.has_errors
    try:
        source = context.files.read(path, interference.position("survey"), may_be_gzipped=True)
        tally = _Tally(plant, groups, SurveyFile(source, findings), findings)
        tally.count(Decimal(values["threshold"].digits) if "threshold" in values else Decimal(0))
    except InputError as error:
        findings.extend(error.diagnostics)
        return ()
    if are_names_whole:
        findings.extend(tally.unknown_names())
    if not findings.has_errors:
        findings.extend(tally.unnamed_cells())
        findings.extend(tally.doubts())
    return tally.later.items()


def _check_keys(interference: Record, findings: Findings) -> Iterator[Diagnostic]:
    for key, other, example in (
        ("survey", "threshold", "`threshold: -82dBm`: the weakest signal that disturbs a receiver"),
        ("threshold", "survey", "`survey: links.csv`, or remove `threshold`"),
    ):
        if key in interference.values and not (
            interference.states(other) or other in findings.excused
        ):
            message, hint = f"`{key}` needs a `{other}`", f"add a line such as {example}"
            yield Diagnostic(codes.MISSING_KEY, message, interference.position(key), hint)


class _Tally:
    """Sums up a survey's rows, keeping none of them."""

    def __init__(
        self, plant: Plant, groups: Collection[str], survey: SurveyFile, findings: Findings
    ) -> None:
        self._plant = plant
        self._survey = survey
        self._findings = findings
        self._stations = {station.name: station for station in plant.stations}
        self._groups = groups
        self._cells = {cell.name: index for index, cell in enumerate(plant.cells)}
        self._ends: dict[str, int | None] = {}
        """The cell of each name that has been met."""
        self._unknown: dict[str, tuple[int, int]] = {}
        """The row and the column in which each was first met."""
        self._strongest: Measurement | None = None
        self.later: defaultdict[int, set[int]] = defaultdict(set)
        """The pairs at or above the threshold, each under its lower index."""

    def count(self, threshold: Decimal) -> None:
        ends, loudest = self._ends, None
        for row in self._survey.measurements():
            start, sender, receiver, signal = row
            one = ends[sender] if sender in ends else self._resolve(sender, start, 0)
            other = ends[receiver] if receiver in ends else self._resolve(receiver, start, 1)
            if signal is None or one is None or other is None or one == other:
                continue
            if signal >= threshold:
                self.later[min(one, other)].add(max(one, other))
            if loudest is None or signal > loudest:
                loudest, self._strongest = signal, row

    def _resolve(self, name: str, start: int, column: int) -> int | None:
        cell = self._cells.get(name)
        # The members of a group are all where the first is.
        station = self._stations.get(f"{name}-1" if name in self._groups else name)
        if cell is None and station:
            if station.cells:
                self._findings.add(self._moving_end(name, station, start, column))
            else:
                cell = station.cell
        elif cell is None:
            self._unknown[name] = start, column
        self._ends[name] = cell
        return cell

    def _moving_end(self, name: str, station: Station, start: int, column: int) -> Diagnostic:
        return Diagnostic(
            codes.CONTRADICTION,
            f"station {quoted(name)} moves, so it stands for no one cell",
            self._survey.position(start, column),
            "in its rows, name the cell that it was in when each was measured",
            other_party("its route is given here", station.origin.of("cells")),
        )

    def unknown_names(self) -> Iterator[Diagnostic]:
        known = sorted([*self._cells, *self._stations], key=str.casefold) if self._unknown else []
        for name, place in self._unknown.items():
            if not self._findings.skips(codes.UNKNOWN_END):
                near = nearest_in_sorted(name, known)
                yield Diagnostic(
                    codes.UNKNOWN_END,
                    f"there is no cell or station {quoted(name)}, so its rows are skipped",
                    self._survey.position(*place),
                    f"did you mean {quoted(near)}?"
                    if near
                    else "add it to the spec, or delete its rows",
                    data={"name": name},
                )

    def unnamed_cells(self) -> Iterator[Diagnostic]:
        named = set(self._ends.values())
        for index, cell in enumerate(self._plant.cells):
            if index not in named and not self._findings.skips(codes.UNSURVEYED_CELL):
                yield Diagnostic(
                    codes.UNSURVEYED_CELL,
                    f"no row of the survey names cell {quoted(cell.name)} or a station in it, "
                    "so the survey gives it no neighbours",
                    cell.origin.of("name"),
                    "add its links; if it hears nobody, add a row with a blank signal",
                    other_party("the survey", self._plant.origin.of("interference.survey")),
                    data={"cell": cell.name},
                )

    def doubts(self) -> Iterator[Diagnostic]:
        """Notes a survey whose strongest signal between two cells suggests another scale."""
        if self._strongest is None or self._strongest.signal is None:
            return
        signal, position = self._strongest.signal, self._survey.position(self._strongest.start, 2)
        if signal >= 0:
            message = f"a signal of {signal}dBm is stronger than any between two cells"
            hint = "it counts as a link; check the minus sign, and leave it blank if none was heard"
            yield Diagnostic(codes.SIGNAL_SCALE, message, position, hint)
        elif not self.later:
            yield Diagnostic(
                codes.SIGNAL_SCALE,
                f"no link reaches `threshold`; the strongest between two cells is {signal}dBm",
                self._plant.origin.of("interference.threshold"),
                "check `threshold`: the lower it is, the more cells are neighbours",
                other_party("the strongest", position),
            )
