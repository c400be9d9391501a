"""Resolves the other cells that a cell lists, in `neighbours` or `joins`."""

from collections import defaultdict

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.reader.elaborate.names import SymbolTable
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import Findings, quoted

_WITH_ITSELF = {"neighbours": "be its own neighbour", "joins": "join itself"}


def listed_pairs(
    cells: list[Record], key: str, names: SymbolTable, findings: Findings
) -> dict[int, set[int]]:
    """Collects the pairs that the cells list under `key`, each under its lower index."""
    later = defaultdict(set)
    for index, cell in enumerate(cells):
        if key not in cell.values:
            continue
        series, own = cell.values[key], cell.values.get("name")
        for rank, name in series.accepted():
            if name == own:
                findings.add(
                    Diagnostic(
                        codes.CONTRADICTION,
                        f"cell {quoted(name)} cannot {_WITH_ITSELF[key]}",
                        series.node.value_position(rank),
                        "name the other cell that you meant, or remove this one",
                    )
                )
            elif (other := names.find(name, series.node, rank)) is None:
                continue
            elif index < other:
                later[index].add(other)
            else:
                later[other].add(index)
    return later
