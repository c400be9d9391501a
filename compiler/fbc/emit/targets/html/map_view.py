"""The map as its template draws it: markers, lines, the tree of clocks, a caption and a legend."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fbc.emit.targets.html.cell_map import CellMap, draw_map
from fbc.emit.targets.html.data import ReportCell, ReportData
from fbc.emit.targets.html.gauges import percent_of, percent_shown
from fbc.model.wording import counted

_LONGEST_LABEL = 15
_LABEL_BELOW = 34
_WIDEST_BESIDE_BARS = 860
_LEVELS = {0: "under 50%", 50: "from 50%", 75: "from 75%", 90: "from 90%", 100: "full"}
"""The percentages at which the map's colour steps up."""
_FAULTS = {"fault worst": "worst", "fault": "overloaded or at fault"}


class Marker(NamedTuple):
    """A cell's marker on the map."""

    title: str
    figure: str
    style: str
    at_fault: bool


class MapView(NamedTuple):
    """All that the map's template shows."""

    width: int
    height: int
    wide: bool
    dense: bool
    gap: int
    markers: list[tuple[Marker, tuple[int, int]]]
    labels: list[tuple[str, int, int]]
    links: list[tuple[int, int, str, bool]]
    """Two cells, the path between them, and whether they are at fault together."""
    clocks: list[tuple[str, str, str]]
    """A path, whether the time passes `onward` or `back` along it, and that in words."""
    caption: list[str]
    legend: list[tuple[str, str]]
    first: int
    """The cell that most needs looking at."""


def map_view(subject: ReportData, blamed: Sequence[Sequence[str]], *, planned: bool) -> MapView:
    """Draws the map. `blamed` lists the groups of cells that are at fault, worst first."""
    cells, capacity = subject.cells, subject.superframe.capacity
    overloaded = {cell.crowding.group for cell in cells if cell.crowding.group_load > capacity}
    faults_of = defaultdict(set)
    for number, group in enumerate([*blamed, *overloaded]):
        for name in group:
            faults_of[name].add(number)
    faults = [faults_of[cell.name] for cell in cells]
    # Where groups are overloaded, all that are fullest are equally the worst.
    fullest = max((cell.crowding.group_load for cell in cells), default=0)
    worst = [
        cell.crowding.group_load == fullest if overloaded else 0 in some
        for cell, some in zip(cells, faults, strict=True)
    ]
    markers = [
        _marker(cell, capacity, at_fault=bool(some), worst=leads)
        for cell, some, leads in zip(cells, faults, worst, strict=True)
    ]
    labels = [_label(cell.name) for cell in cells]
    drawing = draw_map(
        [cell.neighbours for cell in cells],
        [cell.position for cell in cells],
        max(map(len, labels), default=0),
    )
    return MapView(
        drawing.width,
        drawing.height,
        drawing.width > _WIDEST_BESIDE_BARS,
        drawing.dense,
        drawing.gap,
        list(zip(markers, drawing.points, strict=True)),
        [(text, x, y + _LABEL_BELOW) for text, (x, y) in zip(labels, drawing.points, strict=True)],
        [(a, b, path, bool(faults[a] & faults[b])) for a, b, path in drawing.links],
        list(_clocks(cells, drawing)),
        list(_caption(subject, drawing, planned=planned)),
        _legend({marker.style for marker in markers}),
        max(
            range(len(cells)),
            key=lambda n: (worst[n], markers[n].at_fault, cells[n].crowding.group_load),
            default=0,
        ),
    )


def _marker(cell: ReportCell, capacity: int, *, at_fault: bool, worst: bool) -> Marker:
    """Colours a cell by the load of the fullest group around it."""
    load = cell.crowding.group_load
    percent, shown = percent_of(load, capacity), percent_shown(load, capacity)
    level = sum(percent >= step for step in _LEVELS) - 1
    return Marker(
        f"{cell.name}: {shown}{', at fault' * at_fault}",
        shown if percent < 1000 else "999+",
        f"fault{' worst' * worst}" if at_fault else f"level-{level}",
        at_fault,
    )


def _label(name: str) -> str:
    # Names often differ only at their ends.
    return name if len(name) <= _LONGEST_LABEL else f"{name[:8]}…{name[-6:]}"


def _legend(styles: set[str]) -> list[tuple[str, str]]:
    levels = [(f"round level-{level}", text) for level, text in enumerate(_LEVELS.values())]
    faults = [(style, text) for style, text in _FAULTS.items() if style in styles]
    return faults if len(faults) == len(styles) else [*faults, *levels]


def _clocks(cells: list[ReportCell], drawing: CellMap) -> Iterator[tuple[str, str, str]]:
    paths = {(one, other): path for one, other, path in drawing.links}
    for child, cell in enumerate(cells):
        if (parent := cell.clock_from) is not None:
            one, other = sorted((parent, child))
            (x, y), (to_x, to_y) = drawing.points[one], drawing.points[other]
            yield (
                paths.get((one, other), f"M{x} {y}L{to_x} {to_y}"),
                "onward" if parent < child else "back",
                f"{cell.name} takes its time from {cells[parent].name}",
            )


def _caption(subject: ReportData, drawing: CellMap, *, planned: bool) -> Iterator[str]:
    yield (
        f"Cells that all hear each other share {counted(subject.superframe.capacity, 'grant')}. "
        f"Each shows how much of that its fullest group {'uses' if planned else 'requires'}."
    )
    if drawing.dense:
        yield "Neighbours are many, so only the chosen cell has a line to each."
    elif drawing.links:
        yield "Lines join neighbours."
    if subject.vehicles:
        yield "A vehicle counts once in a group."
    if not subject.synchronised:
        yield "Without a common clock a cell takes whole channels, so room runs out before 100%."
    points = [cell.position[:2] for cell in subject.cells if cell.position]
    if subject.length_unit is not None and points[1:]:
        # So that a wrong unit shows.
        spans = (float(max(axis) - min(axis)) for axis in zip(*points, strict=True))
        extent = " by ".join(f"{span:,.9g} {subject.length_unit}" for span in spans if span)
        if extent:
            yield f"The positions span {extent}."
    if not points:
        yield "The layout is schematic."
    elif len(points) < len(subject.cells):
        yield "Cells without a position are drawn apart."
