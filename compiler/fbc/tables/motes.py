"""What each mote is told, where cells take their time from each other's beacons.

A mote is one radio of a cell, or a station. A cell's first radio sends its beacon.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from fbc.model.plant import Direction, Superframe
from fbc.model.schedule import Grant, ScheduledCell, ScheduledFlow
from fbc.tables.timing import Timing, timing_of
from fbc.tables.views import CellView, StationView

_SLOTS_AHEAD = 4
"""How early a mote with a coarse clock may have to queue a timed message."""


class Beacon(NamedTuple):
    """Who sends a cell's beacon, and when. It goes out on channel offset 0."""

    mac: str
    slot: int


class Link(NamedTuple):
    """A grant, from one of its ends."""

    slot: int
    sends: bool
    peer: str


class MoteFlow(NamedTuple):
    """A flow, from one of its ends."""

    name: str
    number: int
    """Its place among its station's flows, which both ends agree on."""
    sends: bool
    peer: str
    worst_delay: int
    backlog: int
    """The most frames in its queue; 0 at the receiver."""
    timing: Timing


class Mote(NamedTuple):
    """All that one mote runs on. Peers are given by their addresses."""

    mac: str
    superframe: Superframe
    """Without the reserved slots, which are nothing to it."""
    offset: int | None
    """Where its channel is in the hopping sequence; None if it has no grant."""
    parent: Beacon | None
    """The beacon that it waits for; None on a coordinator."""
    beacon_slot: int | None
    """When it sends one itself."""
    links: list[Link]
    flows: list[MoteFlow]


def beacon_of(cell: ScheduledCell | None) -> Beacon | None:
    """Returns a cell's beacon, if it sends one."""
    if cell is None or cell.beacon_slot is None or not cell.macs:
        return None
    return Beacon(cell.macs[0], cell.beacon_slot)


def radio_motes(view: CellView) -> list[Mote]:
    """Returns a cell's radios, as its `mac` lists them; none if it sends no beacon."""
    if (own := beacon_of(view.cell)) is None:
        return []
    peers = {station.name: station.mac or "" for station in view.stations}
    motes = []
    for mac, channel in zip(view.cell.macs, view.cell.mote_channels, strict=False):
        grants = [grant for grant in view.cell.grants if grant.channel == channel]
        parent, slot = (beacon_of(view.parent), own.slot) if mac == own.mac else (own, None)
        traffic = _traffic(grants, view.flows, peers, "downlink")
        motes.append(Mote(mac, *_tuning(view.superframe, grants), parent, slot, *traffic))
    return motes


def station_mote(view: StationView) -> Mote | None:
    """Returns a station as a mote; None if its cell sends no beacon."""
    if view.cell is None or (parent := beacon_of(view.cell)) is None:
        return None
    radios = dict(zip(view.cell.mote_channels, view.cell.macs, strict=False))
    peers = {view.station.name: radios.get(view.grants[0].channel, "") if view.grants else ""}
    traffic = _traffic(view.grants, view.flows, peers, "uplink")
    tuning = _tuning(view.superframe, view.grants)
    return Mote(view.station.mac or "", *tuning, parent, None, *traffic)


def _tuning(frame: Superframe, grants: list[Grant]) -> tuple[Superframe, int | None]:
    offsets = {channel: offset for offset, channel in enumerate(frame.channels)}
    bare = Superframe(frame.slots, frame.channels, (), frame.slot_time_ns, frame.fragment_bytes)
    return bare, offsets.get(grants[0].channel) if grants else None


def _traffic(
    grants: list[Grant], flows: Iterable[ScheduledFlow], peers: dict[str, str], sent: Direction
) -> tuple[list[Link], list[MoteFlow]]:
    """Lists a mote's links and flows. `peers` has the other end's address for each station."""
    links = [Link(g.slot, g.direction == sent, peers.get(g.station or "", "")) for g in grants]
    served = dict.fromkeys((grant.station for grant in grants), 0)
    told = []
    for flow in flows:
        if flow.station in served:
            number, sends = served[flow.station], flow.direction == sent
            served[flow.station] += 1
            figures = flow.worst_delay or 0, _backlog(flow) if sends else 0
            peer = peers.get(flow.station or "", "")
            told.append(MoteFlow(flow.name, number, sends, peer, *figures, timing_of(flow)))
    return links, told


def _backlog(flow: ScheduledFlow) -> int:
    """A timed message is queued ahead of its slot, while earlier ones may still be there."""
    if flow.timed:
        return flow.size * (1 + math.ceil(_SLOTS_AHEAD / flow.period))
    return flow.worst_backlog or 0
