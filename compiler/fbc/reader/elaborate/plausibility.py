"""Finds what is legal and probably wrong."""

import re
from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Cell, Plant
from fbc.reader.source.findings import quoted

_TOTAL = (
    r"(?:sub|grand|running)?[ -]?totals?|sums?|summary|average|avg|mean|count|overall"
    r"|(?:gesamt|zwischen|end)?summe|gesamt|insgesamt|(?:gesamt|teil)?ergebnis|anzahl|mittelwert"
    r"|(?:sous-)?total|somme|totale|(?:eind)?totaal|suma|summa|soma|razem|celkem|yhteensä|toplam"
    r"|итого|всего|合计|总计|小计|合計|総計|小計|합계|σ|∑"  # noqa: RUF001
)
_FOOTER = (
    r"\(?[0-9]+ (?:rows?|records?|cells?)\b|page [0-9]|end of |(?:generated|exported|printed) "
)
_SUMMARY = re.compile(
    rf"\W*(?:{_TOTAL})(?:$|[\s:=(.*])|.*\s(?:totals?|ergebnis)\W*$|{_FOOTER}|name$|[\W_]+$",
    re.IGNORECASE,
)


def check_plausibility(plant: Plant) -> Iterator[Diagnostic]:
    """Yields the warnings and notes about a plant that has no errors."""
    yield from _summary_rows(plant)
    if len(plant.cells) < 2:
        return
    if "interference.range" in plant.origin.values:
        yield from _isolated_cells(plant)
        yield from _mixed_dimensions(plant)
    elif "interference.survey" in plant.origin.values:
        return  # Its own pass has reported the cells that it lacks.
    elif any("neighbours" in cell.origin.values for cell in plant.cells):
        yield from _unlisted_cells(plant)
    elif "interference.hops" not in plant.origin.values:
        yield from _no_interference(plant)


def _is_row(cell: Cell) -> bool:
    """Whether the cell comes from a CSV file."""
    position = cell.origin.of("name")
    return position is not None and position.heading is not None


def _say_alone(cell: Cell) -> str:
    """Spells how this cell's file would say that it has no neighbours."""
    return "`[]` in a column `neighbours`" if _is_row(cell) else "`neighbours: []`"


def _summary_rows(plant: Plant) -> Iterator[Diagnostic]:
    """Notes CSV rows such as `Total`, unless a station or a flow shows the cell to be real."""
    used = {station.cell for station in plant.stations} | {flow.cell for flow in plant.flows}
    for index, cell in enumerate(plant.cells):
        if index not in used and _SUMMARY.match(cell.name) and _is_row(cell):
            yield Diagnostic(
                codes.SUMMARY_ROW,
                f"the row {quoted(cell.name)} looks like a total or a footer, "
                "but is read as a cell",
                cell.origin.of("name"),
                "delete the row, unless it is a base station",
                data={"cell": cell.name},
            )


def _unlisted_cells(plant: Plant) -> Iterator[Diagnostic]:
    """Notes cells that no list of `neighbours` mentions."""
    has_hops = "interference.hops" in plant.origin.values
    if has_hops and not any(cell.neighbours for cell in plant.cells):
        return  # `hops: 0` says that no cell hears another.
    for cell in plant.cells:
        if not cell.neighbours and "neighbours" not in cell.origin.values:
            yield Diagnostic(
                codes.UNLISTED_CELL,
                f"cell {quoted(cell.name)} lists no neighbours and no other cell lists it, "
                "so it may send at any time on any channel",
                cell.origin.of("name"),
                f"list its neighbours; if it has none, say so with {_say_alone(cell)}",
                data={"cell": cell.name},
            )


def _no_interference(plant: Plant) -> Iterator[Diagnostic]:
    advice = (
        "positions count only with `interference: {range: ...}`"
        if any(cell.position for cell in plant.cells)
        else "add `interference: {hops: 1}` for a chain, or give cells their `neighbours`"
    )
    yield Diagnostic(
        codes.NO_INTERFERENCE,
        f"no interference is stated, so all {len(plant.cells):,} cells may send at once "
        "on the same channel",
        plant.origin.of("cells"),
        f"{advice}; if no cell hears another, say so with `hops: 0`",
    )


def _isolated_cells(plant: Plant) -> Iterator[Diagnostic]:
    """Reports cells that are out of everybody's `range`."""
    isolated = [
        cell
        for cell in plant.cells
        if not cell.neighbours and "neighbours" not in cell.origin.values
    ]
    reach = plant.origin.of("interference.range")
    if len(isolated) == len(plant.cells):
        hint = "check the unit of `range`; if it is right, write `hops: 0` instead"
        yield Diagnostic(codes.ISOLATED_CELL, "no two cells are within `range`", reach, hint)
        return
    for cell in isolated:
        yield Diagnostic(
            codes.ISOLATED_CELL,
            f"cell {quoted(cell.name)} is out of range of every other cell",
            cell.origin.of("position"),
            f"check the position; if it is right, say so with {_say_alone(cell)}",
            other_party("`range` is set here", reach),
            data={"cell": cell.name},
        )


def _mixed_dimensions(plant: Plant) -> Iterator[Diagnostic]:
    flat, raised = (
        [cell for cell in plant.cells if len(cell.position or ()) == count] for count in (2, 3)
    )
    if flat and raised:
        odd, usual = (flat[0], raised[0]) if len(flat) < len(raised) else (raised[0], flat[0])
        yield Diagnostic(
            codes.MIXED_DIMENSIONS,
            "some positions have two coordinates and some three; a missing third counts as 0",
            odd.origin.of("position"),
            "give every cell the same number, and write decimals with a point",
            other_party("compare this one", usual.origin.of("position")),
        )
