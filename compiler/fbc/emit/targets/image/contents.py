"""Works out what each device's image says, from the same view as its header and its checksum."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import repeat
from typing import NamedTuple

from fbc.model.paths import cell_directory, station_directory, vehicle_directory
from fbc.model.plant import Direction, Superframe
from fbc.model.schedule import Grant, Schedule, ScheduledFlow, ScheduledStation
from fbc.tables import CellView, cell_checksum, cell_views, station_checksum, station_views
from fbc.tables.encoding import mac_bytes
from fbc.tables.timing import Timing, device_timings


class Action(IntEnum):
    """What a device does in a grant."""

    SEND = 1
    RECEIVE = 2


class Link(NamedTuple):
    """What grants are for: a flow, a station's upkeep, or the cell's own use."""

    action: Action
    station: str | None = None
    """The other end, if that is a station."""
    moves: bool = False
    peer: bytes = b""
    flow: str | None = None
    worst_delay: int = 0
    timing: Timing | None = None


class RadioTable(NamedTuple):
    """One radio, and its grants by slot."""

    grants: list[tuple[int, int, int]]
    """A slot, a channel and the index of a link."""
    channel: int = 0
    clock_offset_us: int = 0
    address: bytes = b""


class Image(NamedTuple):
    """All that one device is told."""

    name: str
    is_station: bool
    checksum: int
    superframe: Superframe
    radios: list[RadioTable]
    links: list[Link]
    """By the id of the flow, and then of the station."""


_Purpose = tuple[str | None, str | None]
"""A flow, or else the station of an upkeep grant, or neither."""


def name_id(name: str | None) -> int:
    """The number that stands for a flow, station or cell in every image; 0 for none."""
    return zlib.crc32((name or "").encode())


def device_images(schedule: Schedule) -> Iterator[tuple[str, Image]]:
    """Lists each device's folder and image."""
    for cell in cell_views(schedule):
        yield cell_directory(cell.cell.folder), _cell_image(cell)
        for view in station_views(cell):
            station = view.station
            links, indices = _links(view.flows, view.grants, "uplink", {})
            if base := _radio_addresses(cell).get(station.channel):
                links = [link._replace(peer=base) for link in links]
            radio = RadioTable(_entries(view.grants, indices), address=_address(station))
            checksum = station_checksum(view)
            yield (
                vehicle_directory(station.folder)
                if station.cells
                else station_directory(cell.cell.folder, station.folder),
                Image(station.name, True, checksum, view.superframe, [radio], links),
            )


def _cell_image(view: CellView) -> Image:
    stations = {station.name: station for station in view.stations}
    links, indices = _links(view.flows, view.cell.grants, "downlink", stations)
    on_channel = defaultdict(list)
    for grant in view.cell.grants:
        on_channel[grant.channel].append(grant)
    offsets = {radio.channel: radio.tsf_offset_us for radio in view.cell.radios}
    addresses = _radio_addresses(view)
    radios = [
        RadioTable(
            _entries(on_channel[channel], indices),
            channel,
            offsets.get(channel, 0),
            addresses.get(channel, b""),
        )
        for channel in view.superframe.channels
        if channel in on_channel
    ]
    return Image(view.cell.name, False, cell_checksum(view), view.superframe, radios, links)


def _links(
    flows: Sequence[ScheduledFlow],
    grants: Iterable[Grant],
    sends: Direction,
    peers: Mapping[str, ScheduledStation],
) -> tuple[list[Link], dict[_Purpose, int]]:
    """Lists the links of a device that `sends` in one direction, and the index of each."""

    def link(entry: ScheduledFlow | Grant) -> Link:
        action = Action.SEND if entry.direction in (sends, None) else Action.RECEIVE
        peer = peers.get(entry.station or "")
        return Link(action, peer.name, bool(peer.cells), _address(peer)) if peer else Link(action)

    links = {_purpose(grant): link(grant) for grant in grants if grant.flow is None}
    for flow, timing in zip(flows, device_timings(flows) or repeat(None), strict=False):
        delay = flow.worst_delay or 0
        links[flow.name, None] = link(flow)._replace(
            flow=flow.name, worst_delay=delay, timing=timing
        )
    order = sorted(links, key=lambda purpose: (name_id(purpose[0]), name_id(purpose[1])))
    return [links[purpose] for purpose in order], {key: at for at, key in enumerate(order)}


def _purpose(grant: Grant) -> _Purpose:
    return (None, grant.station) if grant.flow is None else (grant.flow, None)


def _entries(
    grants: Iterable[Grant], indices: Mapping[_Purpose, int]
) -> list[tuple[int, int, int]]:
    return [(grant.slot, grant.channel, indices[_purpose(grant)]) for grant in grants]


def _radio_addresses(view: CellView) -> dict[int | None, bytes]:
    """The address of the cell's radio on each channel, where the schedule says which that is."""
    radios = zip(view.cell.mote_channels, view.cell.macs, strict=False)
    return {channel: bytes.fromhex(mac.replace(":", "")) for channel, mac in radios if channel}


def _address(station: ScheduledStation) -> bytes:
    return bytes(mac_bytes(station)) if station.mac else b""
