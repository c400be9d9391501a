"""Builds cells, stations and flows from their records, and checks how they fit together.

An entry with a mistake is still built, from stand-ins, so that the checks after it can run. A
plant with such entries is never returned.
"""

from collections.abc import Mapping
from fractions import Fraction

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import REWARD_SCALE, Cell, Flow, Station, Superframe
from fbc.model.wording import listed, reward_text
from fbc.reader.elaborate.addresses import cell_macs, radio_limit, repeated_macs
from fbc.reader.elaborate.conversion import UnitConverter
from fbc.reader.elaborate.folders import check_folders, folder_name
from fbc.reader.elaborate.lengths import Geometry
from fbc.reader.elaborate.names import Names
from fbc.reader.elaborate.notes import read_notes
from fbc.reader.elaborate.routes import RouteResolver
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import Findings, quoted

_UNNAMED = "?"
_ONE_SLOT = Fraction(1)


class EntryBuilder:
    """Builds the model's entries, resolving each name that one entry gives for another."""

    def __init__(
        self,
        spec: Record,
        lists: Mapping[str, EntryList],
        names: Names,
        superframe: Superframe,
        findings: Findings,
    ) -> None:
        self._spec = spec
        self._lists = lists
        self._superframe = superframe
        self._findings = findings
        self._converter = UnitConverter(spec, superframe, findings)
        self._cell_names, self._station_names = names.cells, names.stations
        self._station_cells: list[tuple[int, ...]] = []

    def build(
        self, lengths: Geometry
    ) -> tuple[tuple[Cell, ...], tuple[Station, ...], tuple[Flow, ...]]:
        """Returns the cells, without neighbours, and the stations and flows."""
        cells = self._cells(lengths)
        station_records = self._lists["stations"].records
        routes = RouteResolver(self._cell_names, self._findings)
        self._station_cells = [routes.cells_of(record) for record in station_records]
        stations = tuple(
            self._station(record, route)
            for record, route in zip(station_records, self._station_cells, strict=True)
            if route
        )
        flows = tuple(map(self._flow, self._lists["flows"].records))
        check_folders("cell", cells, self._findings)
        check_folders("station", stations, self._findings)
        self._findings.extend(repeated_macs(self._lists["cells"].records, stations))
        return cells, stations, flows

    def _cells(self, lengths: Geometry) -> tuple[Cell, ...]:
        records = self._lists["cells"].records
        return tuple(
            Cell(
                name=(name := record.values.get("name", _UNNAMED)),
                folder=folder_name(name),
                position=position,
                load=record.values.get("load", 0),
                radios=radio_limit(record),
                macs=tuple(cell_macs(record)),
                clock_from=self._clock_from(record),
                notes=read_notes(record),
                origin=record.origin(),
            )
            for record, position in zip(records, lengths.positions, strict=True)
        )

    def _clock_from(self, record: Record) -> str | None:
        name: str | None = record.values.get("clock_from")
        if name is not None:
            self._cell_names.find(name, record.node, "clock_from")
        return name

    def _cell_of(self, record: Record) -> int | None:
        name = record.values.get("cell")
        return None if name is None else self._cell_names.find(name, record.node, "cell")

    def _station(self, record: Record, route: tuple[int, ...]) -> Station:
        values = record.values
        name = values.get("name", _UNNAMED)
        if "channel" in values:
            self._check_pin(record, name)
        return Station(
            name=name,
            folder=folder_name(name),
            cell=route[0],
            tuning=values.get("tuning", "fixed"),
            channel=values.get("channel"),
            mac=values.get("mac"),
            cells=route if len(route) > 1 else (),
            notes=read_notes(record),
            origin=record.origin(),
        )

    def _check_pin(self, station: Record, name: str) -> None:
        """Reports a pinned channel that the plant lacks, or that a hopping station has."""
        channel, channels = station.values["channel"], self._superframe.channels
        if station.values.get("tuning") == "hopping":
            self._findings.add(
                Diagnostic(
                    codes.CONTRADICTION,
                    f"station {quoted(name)} hops, so it cannot be pinned to a channel",
                    station.position("channel"),
                    "remove `channel`, or write `tuning: fixed`",
                    other_party("it hops because of this", station.position("tuning")),
                )
            )
        elif channels and channel not in channels:
            self._findings.add(
                Diagnostic(
                    codes.UNKNOWN_NAME,
                    f"channel {channel} is not one of the plant's channels",
                    station.position("channel"),
                    f"add it to `channels`, which has {listed([str(each) for each in channels])}",
                    other_party("the channels are listed here", self._spec.position("channels")),
                )
            )

    def _flow(self, record: Record) -> Flow:
        values, measure = record.values, self._converter.of
        cell, station = self._cell_of(record), None
        route: tuple[int, ...] = ()
        if "station" in values:
            station = self._station_names.find(values["station"], record.node, "station")
            if station is not None:
                route = self._station_cells[station]
                if cell is not None and route and route != (cell,):
                    self._refuse_cell(record, station)
        return Flow(
            name=values.get("name", _UNNAMED),
            cell=route[0] if route else cell or 0,
            period=measure(record, "period") or _ONE_SLOT,
            size=measure(record, "size") or 1,
            station=station,
            direction=values.get("direction", "uplink"),
            spare=values.get("spare", 0),
            deadline=measure(record, "deadline"),
            reward=self._reward(record) if "reward" in values else None,
            cells=route if len(route) > 1 else (),
            notes=read_notes(record),
            origin=record.origin(),
        )

    def _refuse_cell(self, flow: Record, station: int) -> None:
        """Reports a flow's `cell` that is not the one cell of its station."""
        record, route = self._lists["stations"].records[station], self._station_cells[station]
        if len(route) > 1:
            place, hint = "moves between cells", "a flow goes wherever its station does"
        else:
            home = self._lists["cells"].records[route[0]].values["name"]
            place, hint = f"is in {quoted(home)}", "a flow is in its station's cell"
        key = "cell" if "cell" in record.values else "cells"
        self._findings.add(
            Diagnostic(
                codes.CONTRADICTION,
                f"this flow names cell {quoted(flow.values['cell'])}, but its station "
                f"{quoted(flow.values['station'])} {place}",
                flow.position("cell"),
                f"remove `cell`: {hint}",
                other_party(f"the station's `{key}` is given here", record.position(key)),
            )
        )

    def _reward(self, flow: Record) -> int:
        """Converts a reward to thousandths."""
        thousandths = flow.values["reward"] * REWARD_SCALE
        if thousandths % 1:
            self._findings.add(
                Diagnostic(
                    codes.INVALID_VALUE,
                    "`reward` may have at most three decimals",
                    flow.position("reward"),
                    f"write `{reward_text(round(thousandths))}`, or scale all rewards up",
                )
            )
        return int(thousandths)
