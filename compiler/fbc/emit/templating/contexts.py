"""What a template sees, in each of the places where it is rendered."""

from collections.abc import Iterator
from typing import Any

from fbc.emit.editions import Edition
from fbc.emit.targets.c.tables import cell_table, station_table
from fbc.emit.targets.html.report import report_context
from fbc.emit.targets.rtwifi.nodes import rtwifi_nodes
from fbc.model.paths import cell_directory
from fbc.model.schedule import Schedule
from fbc.schedule_json.writer import Document, cell_document, plant_document
from fbc.tables.views import cell_views, station_views

Place = tuple[str, dict[str, Any]]
"""A directory, empty or ending in a slash, and the names that a template sees there."""


class Contexts:
    def __init__(self, schedule: Schedule, edition: Edition) -> None:
        self._schedule, self._edition = schedule, edition
        self._views = cell_views(schedule)
        self._tables = [cell_table(view) for view in self._views]
        checksums = [table.crc32 for table in self._tables]
        self.plant: Document = edition.abridged(plant_document(schedule, checksums))
        self._cells = self._cell_documents(described=False)

    def for_builtin(self, target: str, scope: str) -> Iterator[Place]:
        if target == "html":
            return iter([("", report_context(self._schedule))])
        return self._places(scope, self._cells)

    def for_user(self, scope: str) -> Iterator[Place]:
        return self._places(scope, self._cell_documents(described=True))

    def _cell_documents(self, *, described: bool) -> list[Document]:
        return [
            self._edition.abridged(cell_document(view, table.crc32, described=described))
            for view, table in zip(self._views, self._tables, strict=True)
        ]

    def _places(self, scope: str, cells: list[Document]) -> Iterator[Place]:
        if scope == "plant":
            yield "", {"plant": self.plant}
            return
        for view, table, cell in zip(self._views, self._tables, cells, strict=True):
            if scope != "cell" and not view.stations:
                continue
            names = {"plant": self.plant, "cell": cell}
            stations = {station["name"]: station for station in cell["stations"]}
            if scope == "cell":
                yield f"{cell_directory(view.cell.folder)}/", {**names, "table": table}
            elif scope == "station":
                for each in station_views(view):
                    station = stations[each.station.name]
                    own = {"station": station, "table": station_table(each)}
                    yield f"{station['directory']}/", {**names, **own}
            else:
                for node in rtwifi_nodes(view):
                    own = {"station": stations.get(node.station), "node": node}
                    yield f"{node.directory}/", {**names, **own}
