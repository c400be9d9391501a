"""Builds the names that a template sees, for each folder that it is rendered into."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fbc.emit.editions import Edition
from fbc.emit.templating.tables import cell_table, station_table
from fbc.model.paths import cell_directory
from fbc.model.schedule import Schedule
from fbc.schedule_json import Document, cell_document, plant_document
from fbc.tables import CellView, cell_views, station_views

SCOPES = ("plant", "cell", "station")
"""The scopes that every target has."""


class Place(NamedTuple):
    """One rendering of a template: where its file goes, and the names that it sees."""

    directory: str
    """Within the output folder; empty for its top."""
    names: dict[str, Any]

    def path(self, file_name: str) -> str:
        """Returns the path of a file here, within the output folder."""
        return f"{self.directory}/{file_name}" if self.directory else file_name


class Contexts:
    """One schedule as templates see it.

    Only the user's templates get `descriptions`: rewording one must not change fbc's own tables.
    """

    def __init__(self, schedule: Schedule, edition: Edition, *, descriptions: bool = False) -> None:
        self.schedule = schedule
        self._views = cell_views(schedule)
        self._tables = [cell_table(view) for view in self._views]
        checksums = [table.crc32 for table in self._tables]
        self.plant: Document = edition.abridged(plant_document(schedule, checksums))
        self._cells = [
            edition.abridged(cell_document(view, checksum, described=descriptions))
            for view, checksum in zip(self._views, checksums, strict=True)
        ]

    def places(self, scope: str) -> Iterator[Place]:
        """Lists the places of one of the `SCOPES`."""
        lists = {"plant": self._plant, "cell": self._each_cell, "station": self._each_station}
        return lists[scope]()

    def cells(self) -> Iterator[tuple[CellView, dict[str, Any]]]:
        """Pairs each cell with the names `plant` and `cell`, which all its templates see."""
        for view, cell in zip(self._views, self._cells, strict=True):
            yield view, {"plant": self.plant, "cell": cell}

    def _plant(self) -> Iterator[Place]:
        yield Place("", {"plant": self.plant})

    def _each_cell(self) -> Iterator[Place]:
        for (view, names), table in zip(self.cells(), self._tables, strict=True):
            yield Place(cell_directory(view.cell.folder), names | {"table": table})

    def _each_station(self) -> Iterator[Place]:
        for view, names in self.cells():
            entries = {entry["name"]: entry for entry in names["cell"]["stations"]}
            for each in station_views(view):
                entry = entries[each.station.name]
                own = {"station": entry, "table": station_table(each)}
                yield Place(entry["directory"], names | own)
