"""Resolves where each station is, and refuses routes that the plant cannot serve."""

from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Plant
from fbc.platforms import Platform
from fbc.reader.elaborate.names import SymbolTable
from fbc.reader.schema.records import Record, ValueList
from fbc.reader.schema.rules import ALL
from fbc.reader.source.findings import Findings, quoted


class RouteResolver:
    """Turns a station's `cell` or `cells` into indices. Stations with one list share its route."""

    def __init__(self, cell_names: SymbolTable, findings: Findings) -> None:
        self._cell_names = cell_names
        self._findings = findings
        self._known: dict[ValueList | str, tuple[int, ...]] = {
            ALL: tuple(cell_names.indices.values())
        }

    def cells_of(self, station: Record) -> tuple[int, ...]:
        """The station's cells, in the plant's order. Empty if none is known."""
        values = station.values
        if "cell" in values and "cells" in values:
            self._findings.add(_cell_and_cells(station))
            return ()
        if "cell" in values:
            cell = self._cell_names.find(values["cell"], station.node, "cell")
            return () if cell is None else (cell,)
        if "cells" not in values:
            return ()
        stated = values["cells"]
        if stated not in self._known:
            found = {
                self._cell_names.find(name, stated.node, rank) for rank, name in stated.accepted()
            }
            self._known[stated] = tuple(sorted(cell for cell in found if cell is not None))
        return self._known[stated]


def _cell_and_cells(station: Record) -> Diagnostic:
    return Diagnostic(
        codes.CONTRADICTION,
        "this station has both `cell` and `cells`",
        station.position("cell"),
        "remove `cell`, and list in `cells` every cell that the station visits",
        other_party("its route is given here", station.position("cells")),
    )


def check_routes(plant: Plant, platform: Platform) -> Iterator[Diagnostic]:
    """Reports stations that move where nothing can hand them over."""
    vehicles = [station for station in plant.stations if station.cells]
    if not vehicles:
        return
    first = vehicles[0]
    if not platform.hands_over:
        yield Diagnostic(
            codes.PLATFORM_RULE,
            f"station {quoted(first.name)} moves between cells, "
            f"but {platform.name} cannot hand a station from one base station to the next",
            first.origin.of("cells"),
            "give each station one `cell`, or write `platform: generic`",
            other_party("the platform is set here", plant.origin.of("platform")),
        )
    elif not plant.synchronised:
        yield Diagnostic(
            codes.CONTRADICTION,
            f"station {quoted(first.name)} moves between cells, which needs a common clock: "
            "it keeps the same slots in all of them",
            first.origin.of("cells"),
            "give each station one `cell`, or write `synchronised: true` "
            "if the base stations keep their clocks in step",
            other_party("there is none", plant.origin.of("interference.synchronised")),
        )
