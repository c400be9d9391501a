"""The target `rtwifi`: the driver's own headers, for each access point and each station."""

import json
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from fbc.emit import Contexts, Place, Target
from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.paths import cell_directory
from fbc.model.schedule import Grant, ScheduledFlow
from fbc.tables import Timing, device_timings
from fbc.tables.encoding import mac_bytes, unsigned_bits
from fbc.tables.views import CellView

_ACCESS_POINT_ID = 0xFF
_SLOT_TIME_CODES: dict[int | None, int] = {512_000: 7, 256_000: 8}
_LINK_TYPES = {"uplink": "RT_WIFI_TX", "downlink": "RT_WIFI_RX", None: "RT_WIFI_SHARED"}

_StationIds = dict[str | None, int]


class Member(NamedTuple):
    """A station in an access point's list."""

    name: str
    mac: tuple[int, ...]


class Link(NamedTuple):
    """One slot of the driver's table."""

    type: str
    offset: int
    sta_id: int


class NodeFlow(NamedTuple):
    """A flow, as the application on a node is told of it."""

    name: str
    sta_id: int
    type: str
    timing: Timing


class DriverNode(NamedTuple):
    """An access point or a station, as templates see it under the name `node`."""

    directory: str
    channel: int
    station: str | None
    """None on the access point."""
    local_id: int
    slot_time_code: int
    stations: list[Member]
    links: list[Link]
    fingerprint: int
    """Tells this node's table from another node's, and from another schedule's."""
    flows: list[NodeFlow]
    """Those that it sends or receives; empty unless one has timing to tell."""
    timing_type: str
    """The C type that holds the numbers of their timing."""


class DriverHeaders(Target):
    """The headers of each node. Its scope `node` is rendered for access points and stations."""

    name = "rtwifi"
    own_scopes = ("node",)

    def places(self, scope: str, contexts: Contexts) -> Iterator[Place]:
        for view, names in contexts.cells():
            stations = {station["name"]: station for station in names["cell"]["stations"]}
            for node in _nodes(view) if stations else ():
                own = {"station": stations.get(node.station), "node": node}
                yield Place(node.directory, names | own)


def _nodes(view: CellView) -> Iterator[DriverNode]:
    """Lists a cell's nodes: an access point for each channel with stations, and those stations."""
    _check_fit(view)
    code = _SLOT_TIME_CODES[view.superframe.slot_time_ns]
    for channel in view.superframe.channels:
        stations = [station for station in view.stations if station.channel == channel]
        if not stations:
            continue
        members = [Member(station.name, mac_bytes(station)) for station in stations]
        grants = [grant for grant in view.cell.grants if grant.channel == channel]
        ids: _StationIds = {member.name: sta_id for sta_id, member in enumerate(members)}
        links = _links(view.superframe.slots, grants, ids)
        radio = f"{cell_directory(view.cell.folder)}/rtwifi/ch{channel}"
        table = zlib.crc32(json.dumps([members, links]).encode())
        places: list[tuple[str, str | None, int]] = [(f"{radio}/ap", None, _ACCESS_POINT_ID)]
        for sta_id, station in enumerate(stations):
            places.append((f"{radio}/stations/{station.folder}", station.name, sta_id))
        for directory, name, local_id in places:
            flows = _flows(view.flows, ids if name is None else {name: local_id})
            told = directory + json.dumps(flows) if flows else directory
            fingerprint = zlib.crc32(told.encode(), table)
            driver = (directory, channel, name, local_id, code, members, links)
            yield DriverNode(*driver, fingerprint, flows, _timing_type(flows))


def _flows(flows: list[ScheduledFlow], ids: _StationIds) -> list[NodeFlow]:
    """Lists the flows of these stations, if any of them has timing to tell."""
    own = [flow for flow in flows if flow.station in ids]
    return [
        NodeFlow(flow.name, ids[flow.station], _LINK_TYPES[flow.direction], timing)
        for flow, timing in zip(own, device_timings(own), strict=False)
    ]


def _timing_type(flows: list[NodeFlow]) -> str:
    """A kernel has no <stdint.h>, and on some processors cannot divide 64 bits."""
    bits = unsigned_bits((max(flow.timing) for flow in flows), at_least=32)
    return "unsigned long" if bits == 32 else "unsigned long long"


def _links(slots: int, grants: list[Grant], ids: _StationIds) -> list[Link]:
    """Fills a radio's table with one link for each slot."""
    # BEACON is the driver's only silent type; in a slot left out, the access point would talk.
    links = [Link("RT_WIFI_BEACON", slot, 0) for slot in range(slots)]
    for grant in grants:
        sta_id = 0 if grant.station is None else ids[grant.station]
        links[grant.slot] = Link(_LINK_TYPES[grant.direction], grant.slot, sta_id)
    return links


def _check_fit(view: CellView) -> None:
    """Refuses a cell that the driver cannot run. A plant on the platform always passes."""
    channels = [station.channel for station in view.stations]
    demands = {
        "slots of 256us or 512us": view.superframe.slot_time_ns in _SLOT_TIME_CODES,
        "a station on every flow": all(flow.station for flow in view.flows),
        "a MAC on every station": all(station.mac for station in view.stations),
        "MACs of 6 bytes": all(len(mac_bytes(station)) == 6 for station in view.stations),
        "every station on a fixed channel": None not in channels,
        f"at most {_ACCESS_POINT_ID} stations on a radio": all(
            channels.count(channel) <= _ACCESS_POINT_ID for channel in set(channels)
        ),
    }
    for demand, met in demands.items():
        if not met:
            message = f"the RT-WiFi tables of cell {view.cell.name} need {demand}"
            hint = "set `platform: rt-wifi`, or leave `rtwifi` out of `targets`"
            raise InputError([Diagnostic(output.TARGET_UNFIT, message, hint=hint)])
