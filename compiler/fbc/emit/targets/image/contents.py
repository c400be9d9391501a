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
from fbc.tables import (
    CellView,
    StationView,
    cell_checksum,
    cell_views,
    station_checksum,
    station_views,
)
from fbc.tables.motes import Beacon, beacon_of, station_mote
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
    peer: str | None = None
    """The address of the other end."""
    flow: str | None = None
    worst_delay: int = 0
    timing: Timing | None = None


class RadioTable(NamedTuple):
    """One radio, and its grants by slot."""

    grants: list[tuple[int, int, int]]
    """A slot, a channel and the index of a link."""
    channel: int = 0
    clock_offset_us: int = 0
    address: str | None = None


class Hopping(NamedTuple):
    """On a platform whose channels hop: the cell's beacon, and the one that it waits for."""

    beacon: Beacon
    parent: Beacon | None


class Image(NamedTuple):
    """All that one device is told."""

    name: str
    is_station: bool
    checksum: int
    superframe: Superframe
    radios: list[RadioTable]
    links: list[Link]
    """By the id of the flow, and then of the station."""
    hopping: Hopping | None = None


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
            if station.cells:
                yield vehicle_directory(station.folder), _station_image(view)
            else:
                yield station_directory(cell.cell.folder, station.folder), _station_image(view)


def _station_image(view: StationView) -> Image:
    links, indices = _links(view.flows, view.grants, "uplink", {})
    radio = RadioTable(_entries(view.grants, indices), address=view.station.mac)
    hopping = None
    if (mote := station_mote(view)) and mote.parent:
        links = [link._replace(peer=mote.links[0].peer) for link in links]
        hopping = Hopping(mote.parent, None)
    checksum = station_checksum(view)
    return Image(view.station.name, True, checksum, view.superframe, [radio], links, hopping)


def _cell_image(view: CellView) -> Image:
    stations = {station.name: station for station in view.stations}
    links, indices = _links(view.flows, view.cell.grants, "downlink", stations)
    on_channel = defaultdict(list)
    for grant in view.cell.grants:
        on_channel[grant.channel].append(grant)
    offsets = {radio.channel: radio.tsf_offset_us for radio in view.cell.radios}
    macs = dict(zip(view.cell.mote_channels, view.cell.macs, strict=False))
    radios = [
        RadioTable(_entries(grants, indices), channel, offsets.get(channel, 0), macs.get(channel))
        for channel in view.superframe.channels
        if (grants := on_channel[channel])
    ]
    beacon = beacon_of(view.cell)
    hopping = Hopping(beacon, beacon_of(view.parent)) if beacon else None
    checksum = cell_checksum(view)
    return Image(view.cell.name, False, checksum, view.superframe, radios, links, hopping)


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
        return Link(action, peer.name, bool(peer.cells), peer.mac) if peer else Link(action)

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
