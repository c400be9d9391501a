"""Builds the `table` that templates see: all that a C header says, ready to print."""

from collections.abc import Sequence
from typing import NamedTuple

from fbc.emit.templating.c_text import distinct_identifiers
from fbc.model.plant import Direction, Superframe
from fbc.model.schedule import ScheduledFlow
from fbc.tables import Timing, cell_checksum, device_timings, station_checksum, timing_of
from fbc.tables.encoding import Addresses, EntryCodes, cell_addresses, mac_bytes, unsigned_bits
from fbc.tables.views import CellView, StationView

CELL_FLOW_PREFIX = "FBC_FLOW_"
STATION_FLOW_PREFIX = "FBC_STATION_FLOW_"


class FlowRow(NamedTuple):
    """One flow in a header's list."""

    symbol: str
    name: str
    station: str
    mac: tuple[int, ...]
    direction: Direction
    fragments: int
    worst_delay: int
    moves: bool
    """Whether its station does, so that another base station may be serving it."""
    timing: Timing


class UpkeepRow(NamedTuple):
    """A grant that keeps up a station's link, and carries no flow."""

    slot: int
    channel: int
    station: str
    mac: tuple[int, ...]


class Widths(NamedTuple):
    """The bits of the narrowest unsigned types that hold a header's numbers."""

    channel: int
    entry: int
    delay: int
    idle: int
    """The value of FBC_IDLE."""
    own: int
    """The value of FBC_OWN."""
    timing: int


class FieldSizes(NamedTuple):
    """The bytes of a header's longest address, flow name and station name, with closing zeros."""

    mac: int
    name: int
    station: int


class CellTable(NamedTuple):
    """A base station's table: for each slot and channel, a flow's macro or a marker."""

    bits: Widths
    bytes: FieldSizes
    radio_columns: list[int]
    """The column of each channel that the cell uses. A silent cell has one, which is idle."""
    flows: list[FlowRow]
    slots: list[list[str]]
    upkeep: list[UpkeepRow]
    crc32: int
    has_vehicles: bool
    """Whether any of the flows moves."""
    has_timing: bool


class Task(NamedTuple):
    """What a station does in one slot."""

    action: str
    channel: int
    flow: str


_ASLEEP = Task("FBC_SLEEP", 0, "FBC_STATION_NO_FLOW")


class StationTable(NamedTuple):
    """A station's table: a task for each slot."""

    bits: Widths
    bytes: FieldSizes
    mac: tuple[int, ...]
    flows: list[FlowRow]
    slots: list[Task]
    crc32: int
    has_timing: bool


def cell_table(view: CellView) -> CellTable:
    """Lays out a base station's table."""
    frame = view.superframe
    macs = cell_addresses(view)
    flows = _flow_rows(view.flows, CELL_FLOW_PREFIX, macs)
    bits = _widths(frame, flows)

    symbols = {flow.name: flow.symbol for flow in flows}
    columns = {channel: column for column, channel in enumerate(frame.channels)}
    idle = ["FBC_IDLE"] * len(columns)
    slots = [idle] * frame.slots
    upkeep = []
    for slot, channel, flow, station, _ in view.cell.grants:
        if slots[slot] is idle:
            slots[slot] = idle.copy()
        slots[slot][columns[channel]] = "FBC_OWN" if flow is None else symbols[flow]
        if flow is None and station is not None:
            upkeep.append(UpkeepRow(slot, channel, station, macs[station]))

    radios = sorted({columns[grant.channel] for grant in view.cell.grants}) or [0]
    lengths, crc32 = _lengths(macs, flows), cell_checksum(view)
    has_vehicles, has_timing = any(flow.moves for flow in flows), bool(device_timings(view.flows))
    return CellTable(bits, lengths, radios, flows, slots, upkeep, crc32, has_vehicles, has_timing)


def station_table(view: StationView) -> StationTable:
    """Lays out a station's table."""
    frame, station = view.superframe, view.station
    mac = mac_bytes(station)
    macs: Addresses = {station.name: mac}
    flows = _flow_rows(view.flows, STATION_FLOW_PREFIX, macs)
    # Only the channels that the station uses may shape its header.
    channels = tuple(grant.channel for grant in view.grants)
    bits = _widths(frame, flows)._replace(channel=unsigned_bits(channels, at_least=8))

    symbols = {flow.name: flow.symbol for flow in flows}
    slots = [_ASLEEP] * frame.slots
    for slot, channel, flow, _, direction in view.grants:
        action = "FBC_SEND" if direction == "uplink" else "FBC_RECEIVE"
        slots[slot] = Task(action, channel, _ASLEEP.flow if flow is None else symbols[flow])

    crc32, has_timing = station_checksum(view), bool(device_timings(view.flows))
    return StationTable(bits, _lengths(macs, flows), mac, flows, slots, crc32, has_timing)


def flow_symbols(flows: Sequence[ScheduledFlow], prefix: str) -> list[str]:
    """The macro of each flow in one header."""
    identifiers = distinct_identifiers([flow.name for flow in flows], taken=["COUNT"])
    return [prefix + identifier for identifier in identifiers]


def _lengths(macs: Addresses, flows: Sequence[FlowRow]) -> FieldSizes:
    return FieldSizes(
        mac=max(map(len, macs.values())),
        name=max((_c_string_size(flow.name) for flow in flows), default=1),
        station=max(_c_string_size(station or "") for station in macs),
    )


def _flow_rows(flows: Sequence[ScheduledFlow], prefix: str, macs: Addresses) -> list[FlowRow]:
    return [
        FlowRow(
            symbol,
            flow.name,
            flow.station or "",
            macs[flow.station],
            flow.direction,
            flow.fragments,
            flow.worst_delay or 0,
            bool(flow.cells),
            timing_of(flow),
        )
        for symbol, flow in zip(flow_symbols(flows, prefix), flows, strict=True)
    ]


def _widths(frame: Superframe, flows: Sequence[FlowRow]) -> Widths:
    codes = EntryCodes.for_flows(len(flows))
    return Widths(
        channel=unsigned_bits(frame.channels, at_least=8),
        entry=codes.bits,
        delay=unsigned_bits((flow.worst_delay for flow in flows), at_least=32),
        idle=codes.idle,
        own=codes.own,
        timing=unsigned_bits((max(flow.timing) for flow in flows), at_least=32),
    )


def _c_string_size(text: str) -> int:
    return len(text.encode()) + 1
