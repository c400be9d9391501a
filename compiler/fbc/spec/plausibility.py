"""Warnings about what is legal and probably wrong."""

from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Plant
from fbc.spec.findings import quoted


def doubts(plant: Plant) -> Iterator[Diagnostic]:
    if len(plant.cells) < 2:
        return
    if "interference.range" in plant.origin.values:
        yield from _isolated_cells(plant)
        yield from _mixed_dimensions(plant)
    elif "interference.hops" not in plant.origin.values:
        yield from _no_interference(plant)


def _no_interference(plant: Plant) -> Iterator[Diagnostic]:
    if any("neighbours" in cell.origin.values for cell in plant.cells):
        return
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
    isolated = [
        cell
        for cell in plant.cells
        if not cell.neighbours and "neighbours" not in cell.origin.values
    ]
    reach = plant.origin.of("interference.range")
    if len(isolated) == len(plant.cells):
        hint = (
            "`range` must be in the unit of the positions; if it is right, write `hops: 0` instead"
        )
        yield Diagnostic(codes.ISOLATED_CELL, "no two cells are within `range`", reach, hint)
        return
    for cell in isolated:
        yield Diagnostic(
            codes.ISOLATED_CELL,
            f"cell {quoted(cell.name)} is out of range of every other cell",
            cell.origin.of("position"),
            "check the position; if it is right, say so with `neighbours: []`",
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
