"""Finds the cells within `range` of each other, given how far their stations stray."""

from collections.abc import Collection, Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.reader.elaborate.lengths import Geometry
from fbc.reader.elaborate.neighbour_pairs import Links, check_pairs
from fbc.reader.elaborate.spatial_hash import SpatialHash
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import quoted


def links_in_range(lengths: Geometry, interference: Record) -> Links:
    """Returns the pairs that are at most `range` plus both their radii apart."""
    if lengths.reach is None:
        return ()
    centres = {index: point for index, point in enumerate(lengths.positions) if point}
    half = lengths.reach / 2
    grid = SpatialHash(centres, {index: half + lengths.radii[index] for index in centres})
    check_pairs(grid.least_pairs(), "`range`", interference.position("range"))
    return grid.touching()


def unused_radii(cells: list[Record], interference: Record) -> Iterator[Diagnostic]:
    """Reports a `radius` that would count for nothing."""
    straying = [each for each in (interference, *cells) if "radius" in each.values]
    if straying and not interference.states("range"):
        yield Diagnostic(
            codes.MISSING_KEY,
            "`radius` adds to `range`, and there is none",
            straying[0].position("radius"),
            "under `interference`, add `range`: how far a sender is heard; or remove `radius`",
        )
        return
    for cell in straying:
        if cell is not interference and not cell.states("position"):
            message = "this cell has a `radius`, but no `position` to measure it from"
            hint = "add its `position`, or remove `radius`"
            yield Diagnostic(codes.MISSING_KEY, message, cell.position("radius"), hint)


def unplaced_cells(
    cells: list[Record], named: Collection[int], interference: Record
) -> Iterator[Diagnostic]:
    """Reports cells that `range` cannot see, which would be planned as if alone.

    `named` holds those that some list of `neighbours` covers.
    """
    unseen = [
        cell
        for index, cell in enumerate(cells)
        if not (index in named or any(map(cell.states, ("position", "neighbours", "radius"))))
    ]
    if len(unseen) == len(cells):
        message = "`range` needs positions, and no cell has one"
        unit = interference.values["range"].unit
        hint = f"give each cell one, as in `position: [0{unit}, 12.5{unit}]`"
        yield Diagnostic(codes.MISSING_KEY, message, interference.position("range"), hint)
    elif not interference.states("survey"):  # It has a warning of its own for cells that it lacks.
        yield from (
            Diagnostic(
                codes.MISSING_KEY,
                f"cell {quoted(cell.values['name'])} has no `position`, "
                "so `range` cannot find its neighbours",
                cell.node.position(),
                "add its `position`, or list its `neighbours` (`[]` if it has none)",
                other_party("`range` is set here", interference.position("range")),
            )
            for cell in unseen
            if "name" in cell.values
        )
