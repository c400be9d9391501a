"""Checks that a moving station has the same grants wherever it is."""

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.wording import counted
from fbc.verify.findings import grant_holder, grant_position
from fbc.verify.grant_index import GrantIndex


def route_mismatches(index: GrantIndex) -> dict[int, Diagnostic]:
    """An error for each moving station whose grants in some cell are not those in its first."""
    errors = {}
    for number, station in enumerate(index.plant.stations):
        if station.cells:
            first = _held(index, number, station.cell).keys()
            odd = [cell for cell in station.cells[1:] if _held(index, number, cell).keys() != first]
            if odd:
                errors[number] = _mismatch(index, number, odd)
    return errors


def _held(index: GrantIndex, station: int, cell: int) -> dict[tuple[int, int, str | None], int]:
    """Maps the slot, channel and flow of a moving station's grants in a cell to their places."""
    grants = index.tables[cell].grants
    return {grants[place][:3]: place for place in index.vehicles[cell].get(station, ())}


def _mismatch(index: GrantIndex, number: int, odd: list[int]) -> Diagnostic:
    """Words one grant that the first cell and the first of the `odd` ones disagree about."""
    station = index.plant.stations[number]
    having, lacking = station.cell, odd[0]
    if _held(index, number, having).keys() <= _held(index, number, lacking).keys():
        having, lacking = lacking, having
    listed_there = _held(index, number, lacking)
    place = next(
        at for held, at in _held(index, number, having).items() if held not in listed_there
    )
    table, other = index.tables[having], index.tables[lacking]
    slot, channel, *_ = table.grants[place]
    more = f"; its grants also differ in {counted(len(odd) - 1, 'more cell')}" if odd[1:] else ""
    return Diagnostic(
        codes.ROUTE_MISMATCH,
        f"station {station.name} has slot {slot} on channel {channel} for "
        f"{grant_holder(table, place)} in cell {table.name}, but not in cell {other.name}{more}",
        grant_position(table, place),
        hint=usual_hint(codes.ROUTE_MISMATCH),
        related=other_party(f"the table of {other.name}", other.origin.entry),
        data={
            "station": station.name,
            "cells": [index.tables[cell].name for cell in (station.cell, *odd)],
            "slot": slot,
            "channel": channel,
        },
    )
