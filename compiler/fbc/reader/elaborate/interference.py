"""Joins the three ways to state interference: `hops`, `range` and `neighbours`."""

from collections import defaultdict

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, other_party
from fbc.model.source import Position
from fbc.reader.elaborate.lengths import Geometry
from fbc.reader.elaborate.names import SymbolTable
from fbc.reader.elaborate.spatial_hash import SpatialHash
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import Findings, quoted


def find_neighbours(
    cells: list[Record],
    interference: Record,
    lengths: Geometry,
    names: SymbolTable,
    findings: Findings,
) -> list[tuple[int, ...]]:
    """Each cell's neighbours, sorted. Raises `InputError` for too many pairs."""
    count, hops = len(cells), interference.values.get("hops", 0)
    reach = min(hops, max(count - 1, 0))
    pairs = reach * count - reach * (reach + 1) // 2
    if pairs > limits.NEIGHBOUR_PAIRS:
        raise _too_many_pairs("`hops`", interference.position("hops"))
    stated = _stated_pairs(cells, names, findings)
    in_range = _pairs_in_range(lengths, interference)
    if "range" in interference.values and not (hops or "hops" in interference.broken):
        _check_positions(cells, stated, interference, findings)
    neighbours: list[list[int]] = [[] for _ in cells]
    for index, own in enumerate(neighbours):
        others = {*stated.get(index, ()), *in_range.get(index, ())}
        beyond = sorted(other for other in others if other > index + reach)
        pairs += len(beyond)
        if pairs > limits.NEIGHBOUR_PAIRS:
            raise _too_many_pairs("the interference", cells[index].position("neighbours"))
        later = [*range(index + 1, min(index + reach + 1, count)), *beyond]
        own += later
        for other in later:
            neighbours[other].append(index)
    return [tuple(own) for own in neighbours]


def _stated_pairs(
    cells: list[Record], names: SymbolTable, findings: Findings
) -> dict[int, list[int]]:
    """Collects the pairs that `neighbours` lists, each under its lower index."""
    later = defaultdict(list)
    for index, cell in enumerate(cells):
        if "neighbours" not in cell.values:
            continue
        series = cell.values["neighbours"]
        for rank, name in series.accepted():
            if name == cell.values.get("name"):
                findings.add(
                    Diagnostic(
                        codes.CONTRADICTION,
                        f"cell {quoted(name)} cannot be its own neighbour",
                        series.node.value_position(rank),
                        "name the other cell that you meant, or remove this one",
                    )
                )
            elif (other := names.find(name, series.node, rank)) is not None:
                later[min(index, other)].append(max(index, other))
    return later


def _pairs_in_range(lengths: Geometry, interference: Record) -> dict[int, list[int]]:
    """Collects the pairs within `range`, each under its lower index."""
    if lengths.reach is None:
        return {}
    positions = {index: point for index, point in enumerate(lengths.positions) if point}
    grid = SpatialHash(positions, lengths.reach)
    refusal = _too_many_pairs("`range`", interference.position("range"))
    if grid.least_pairs() > limits.NEIGHBOUR_PAIRS:
        raise refusal
    later, pairs = {}, 0
    for index, others in grid.later_neighbours():
        later[index] = others
        pairs += len(others)
        if pairs > limits.NEIGHBOUR_PAIRS:
            raise refusal
    return later


def _check_positions(
    cells: list[Record], stated: dict[int, list[int]], interference: Record, findings: Findings
) -> None:
    """Reports cells that `range` cannot see, which would be planned as if alone."""
    named = set(stated).union(*stated.values())
    unseen = [
        cell
        for index, cell in enumerate(cells)
        if not (cell.states("position") or cell.states("neighbours") or index in named)
    ]
    if "position" in findings.excused or len(cells) < 2:
        return
    if len(unseen) == len(cells):
        message = "`range` needs positions, and no cell has one"
        unit = interference.values["range"].unit
        hint = f"give each cell one, as in `position: [0{unit}, 12.5{unit}]`"
        findings.add(Diagnostic(codes.MISSING_KEY, message, interference.position("range"), hint))
        return
    findings.extend(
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


def _too_many_pairs(cause: str, position: Position | None) -> InputError:
    message = f"{cause} makes more neighbour pairs than the limit of {limits.NEIGHBOUR_PAIRS:,}"
    hint = "check the number; a bare `range` is in the unit of the positions"
    return InputError([limits.exceeded(message, position, hint)])
