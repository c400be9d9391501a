"""Finds the cells within `hops` of each other, along the list or along the cells' `joins`."""

from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.wording import counted
from fbc.reader.elaborate.listed_cells import listed_pairs
from fbc.reader.elaborate.names import SymbolTable
from fbc.reader.elaborate.neighbour_pairs import Links, check_pairs
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import Findings, quoted


def links_within_hops(
    cells: list[Record], interference: Record, names: SymbolTable, findings: Findings
) -> Links:
    """Returns the pairs that `hops` gives, and reports what is wrong with the `joins`."""
    hops = interference.values.get("hops", 0)
    joining = next((cell for cell in cells if cell.states("joins")), None)
    if joining is None:
        return _along_list(len(cells), hops, interference)
    tunnel = _tunnel(cells, names, findings)
    if not (interference.states("hops") or "hops" in findings.excused):
        message = "`joins` needs `hops`, which says how far along the joins a cell is heard"
        hint = "under `interference`, add a line such as `hops: 1`; or write `neighbours` here"
        findings.add(Diagnostic(codes.MISSING_KEY, message, joining.position("joins"), hint))
    # A join that was refused or misspelt leaves a gap that has been explained.
    if not (findings.has_errors or names.has_unknown):
        findings.extend(_loose_pieces(cells, tunnel))
    return (
        (cell, [other for other in _within(cell, hops, tunnel) if other > cell])
        for cell in range(len(cells))
    )


def _along_list(count: int, hops: int, interference: Record) -> Links:
    reach = min(hops, max(count - 1, 0))
    check_pairs(reach * count - reach * (reach + 1) // 2, "`hops`", interference.position("hops"))
    return ((cell, range(cell + 1, min(cell + reach + 1, count))) for cell in range(count))


def _tunnel(cells: list[Record], names: SymbolTable, findings: Findings) -> list[set[int]]:
    """For each cell, those next to it. One that states no `joins` follows the one before it."""
    tunnel: list[set[int]] = [set() for _ in cells]
    listed = listed_pairs(cells, "joins", names, findings)
    pairs = [(cell, other) for cell, others in listed.items() for other in others]
    pairs += [(cell - 1, cell) for cell in range(1, len(cells)) if not cells[cell].states("joins")]
    for cell, other in pairs:
        tunnel[cell].add(other)
        tunnel[other].add(cell)
    return tunnel


def _within(start: int, hops: int, tunnel: list[set[int]]) -> set[int]:
    """The cells at most so many steps from `start`, by breadth-first search."""
    reached, frontier = {start}, {start}
    for _ in range(hops):
        if not frontier or len(reached) == len(tunnel):
            break
        frontier = set[int]().union(*(tunnel[cell] for cell in frontier)) - reached
        reached |= frontier
    return reached


def _loose_pieces(cells: list[Record], tunnel: list[set[int]]) -> Iterator[Diagnostic]:
    """Warns of each piece but the first, at the `joins` that cut it off from the cell before."""
    seen = _within(0, len(cells), tunnel)
    for index, cell in enumerate(cells):
        if index not in seen:
            piece = _within(index, len(cells), tunnel)
            seen |= piece
            name, first, before = (
                cells[each].values.get("name", "") for each in (index, 0, index - 1)
            )
            yield Diagnostic(
                codes.LOOSE_PIECE,
                f"no joins lead from {quoted(first)} to {quoted(name)}, "
                f"so `hops` takes its piece of {counted(len(piece), 'cell')} to be out of hearing",
                cell.position("joins"),
                f"`joins` replaces the link to the cell listed before; "
                f"if this one is next to {quoted(before)}, name that too",
                data={"cells": [cells[each].values.get("name") for each in sorted(piece)]},
            )
