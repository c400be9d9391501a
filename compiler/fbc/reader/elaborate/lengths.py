"""Brings the cells' positions and `range` to one unit."""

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
    """The cells' positions and `range`, in one unit."""

    positions: list[tuple[Fraction, ...] | None]
    """One for each cell."""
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
    reach: Quantity | None = interference.values.get("range")
    stated = _Stated(*reach, interference.node, "range") if reach else None
    used = {each.unit for each in coordinates} | ({reach.unit} if reach and reach.unit else set())
    mistakes = _check_positions(coordinates) or _check_range(coordinates, stated)
    findings.extend(mistakes)

    def amount(length: Quantity) -> Fraction:
        return Fraction(length.amount) * (METRES.get(length.unit, 1) if len(used) > 1 else 1)

    series = (cell.values.get("position") for cell in cells)
    unit = "m" if len(used) > 1 else next(iter(used), None)
    return Geometry(
        [tuple(map(amount, each.values)) if each and each.is_whole else None for each in series],
        amount(reach) if reach and not mistakes else None,
        unit if coordinates and unit in METRES else None,
    )


def _coordinates(cells: list[Record]) -> Iterator[_Stated]:
    for cell in cells:
        if series := cell.values.get("position"):
            for rank, (digits, unit) in series.accepted():
                yield _Stated(digits, unit or series.node.foreign_unit(rank), series.node, rank)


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


def _check_range(coordinates: list[_Stated], reach: _Stated | None) -> list[Diagnostic]:
    """Reports a `range` whose unit cannot be compared with the positions'."""
    if reach is None or not coordinates:
        return []
    used = list(dict.fromkeys(each.unit for each in coordinates))
    if not reach.unit and len(used) > 1:
        message = f"`range` needs a unit, since the positions are in {listed(used)}"
        hint = "write " + " or ".join(f"`{reach.digits}{unit}`" for unit in used)
    elif reach.unit and used[0] not in METRES:
        fault = f"are in {used[0]}, which fbc cannot convert" if used[0] else "have no unit"
        message = f"`range` is in {reach.unit}, but the positions {fault}"
        hint = (
            f"if they are in the same unit, write it without a unit: `{reach.digits}`; "
            "or give every coordinate one of mm, cm, m, km and ft"
        )
    else:
        return []
    first = other_party("the first position is here", coordinates[0].position)
    return [Diagnostic(codes.MIXED_UNITS, message, reach.position, hint, first)]
