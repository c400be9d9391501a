"""Brings the cells' positions, their radii and `range` to one unit."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.source import Position
from fbc.model.wording import listed
from fbc.reader.literals.units import METRES, Quantity
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import MOST_OF_A_KIND, Findings, clipped
from fbc.reader.source.tree import Container


class Geometry(NamedTuple):
    """The cells' positions, their radii and `range`, in one unit."""

    positions: list[tuple[Fraction, ...] | None]
    """One for each cell."""
    radii: list[Fraction]
    """One for each cell; 0 where none is stated."""
    reach: Fraction | None
    """`range`; None if it is absent, or cannot be compared with the positions."""
    unit: str | None


class _Stated(NamedTuple):
    """A length as it is written, and where."""

    digits: str
    unit: str
    parent: Container
    key: object

    @property
    def position(self) -> Position | None:
        return self.parent.value_position(self.key)


def read_lengths(cells: list[Record], interference: Record, findings: Findings) -> Geometry:
    """Reads all lengths. They keep a unit that they share, and else become metres."""
    coordinates = list(_coordinates(cells))
    distances = list(_distances(cells, interference))
    placed = list(dict.fromkeys(each.unit for each in coordinates))
    used = {*placed, *(each.unit for each in distances if each.unit)}
    mistakes = _check_positions(coordinates) or _check_distances(coordinates, placed, distances)
    findings.extend(mistakes)
    bare = placed[0] if placed else ""

    def amount(length: Quantity) -> Fraction:
        scale = METRES.get(length.unit or bare, 1) if len(used) > 1 else 1
        return Fraction(length.amount) * scale

    reach: Quantity | None = interference.values.get("range")
    usual = interference.values.get("radius", Quantity("0", ""))
    radii = [cell.values.get("radius", usual) for cell in cells]
    amounts = {radius: amount(radius) for radius in set(radii)}
    series = (cell.values.get("position") for cell in cells)
    unit = "m" if len(used) > 1 else next(iter(used), None)
    return Geometry(
        [tuple(map(amount, each.values)) if each and each.is_whole else None for each in series],
        [amounts[radius] for radius in radii],
        amount(reach) if reach and not mistakes else None,
        unit if coordinates and unit in METRES else None,
    )


def _coordinates(cells: list[Record]) -> Iterator[_Stated]:
    for cell in cells:
        if series := cell.values.get("position"):
            for rank, (digits, unit) in series.accepted():
                yield _Stated(digits, unit or series.node.foreign_unit(rank), series.node, rank)


def _distances(cells: list[Record], interference: Record) -> Iterator[_Stated]:
    """Yields `range` and every `radius`."""
    for record in (interference, *cells):
        for key in ("range", "radius"):
            if length := record.values.get(key):
                unit = length.unit or record.node.foreign_unit(key)
                yield _Stated(length.digits, unit, record.node, key)


def _check_positions(coordinates: list[_Stated]) -> list[Diagnostic]:
    """An error for each coordinate, or CSV column, that cannot be compared with the others."""
    if len({each.unit for each in coordinates}) < 2:
        return []
    model = max(coordinates, key=lambda each: (each.unit in METRES, bool(each.unit)))
    other = other_party(f"this one is in {model.unit}", model.position)
    mistakes: dict[object, Diagnostic] = {}
    for length in coordinates:
        if length.unit in METRES or length.unit == model.unit:
            continue
        if len(mistakes) > MOST_OF_A_KIND:
            break
        at = length.position
        place = (at.source, at.heading) if at and at.heading else at
        if place not in mistakes:
            message, hint = _unlike(length, model.unit, at.heading if at else None)
            mistakes[place] = Diagnostic(codes.MIXED_UNITS, message, at, hint, other)
    return list(mistakes.values())


def _unlike(length: _Stated, unit: str, heading: str | None) -> tuple[str, str]:
    """Words the message and the hint for a coordinate that is not in `unit`."""
    subject = "this column" if heading else "this coordinate"
    if length.unit or unit not in METRES:
        fault = f"is in {length.unit}" if length.unit else "has no unit"
        hint = "convert every coordinate to mm, cm, m, km or ft, and name its unit"
        return f"{subject} {fault}, and cannot be compared with another in {unit}", hint
    message = f"{subject} has no unit, but other coordinates have"
    if heading:
        spelling = f"{heading.split('(')[0].split('[')[0].strip()} ({unit})"
        return message, f"if it is in {unit}, name the column `{clipped(spelling)}`"
    return message, f"if it is in {unit}, write `{length.digits}{unit}`"


def _check_distances(
    coordinates: list[_Stated], placed: list[str], distances: list[_Stated]
) -> list[Diagnostic]:
    """An error for each distance, or CSV column, that cannot be compared with the positions.

    `placed` has the positions' units.
    """
    mistakes: dict[object, Diagnostic] = {}
    for length in distances if coordinates else ():
        if len(mistakes) <= MOST_OF_A_KIND and (words := _unlike_positions(length, placed)):
            at = length.position
            first = other_party("the first position is here", coordinates[0].position)
            found = Diagnostic(codes.MIXED_UNITS, words[0], at, words[1], first)
            mistakes.setdefault((at.source, at.heading) if at and at.heading else at, found)
    return list(mistakes.values())


def _unlike_positions(length: _Stated, placed: list[str]) -> tuple[str, str] | None:
    """Words the message and the hint for a distance, if the positions' units do not suit it."""
    if not length.unit and len(placed) > 1:
        message = f"`{length.key}` needs a unit, since the positions are in {listed(placed)}"
        return message, "write " + " or ".join(f"`{length.digits}{unit}`" for unit in placed)
    if not length.unit or [length.unit] == placed or {length.unit, placed[0]} <= METRES.keys():
        return None
    if length.unit not in METRES:
        message = f"`{length.key}` is in {length.unit}, which fbc cannot convert"
        return message, "convert it to the unit of the positions"
    fault = f"are in {placed[0]}, which fbc cannot convert" if placed[0] else "have no unit"
    return (
        f"`{length.key}` is in {length.unit}, but the positions {fault}",
        f"if they are in the same unit, write it without a unit: `{length.digits}`; "
        "or give every coordinate one of mm, cm, m, km and ft",
    )
