"""Everything that the C headers say, worked out so that their templates need only print it."""

import struct
import zlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fbc.emit.c_text import distinct_identifiers
from fbc.emit.cell_view import CellView, StationView
from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Direction, Superframe
from fbc.model.schedule import ScheduledFlow, ScheduledStation

CELL_FLOW_PREFIX = "FBC_FLOW_"
STATION_FLOW_PREFIX = "FBC_STATION_FLOW_"

_NO_MAC = (0,) * 6
_DIRECTIONS = {"uplink": 0, "downlink": 1}
_ACTIONS = {"FBC_SLEEP": 0, "FBC_SEND": 1, "FBC_RECEIVE": 2}
_LARGEST = 2**63 - 1
"""An integer constant without a suffix must fit a `long long`."""

Addresses = dict[str | None, tuple[int, ...]]
"""By station. None stands for a flow that has no station."""


class FlowRow(NamedTuple):
    symbol: str
    name: str
    station: str
    mac: tuple[int, ...]
    direction: Direction
    fragments: int
    worst_delay: int


class UpkeepRow(NamedTuple):
    slot: int
    channel: int
    station: str
    mac: tuple[int, ...]


class Widths(NamedTuple):
    """The bits of the narrowest unsigned types that hold a header's numbers."""

    channel: int
    entry: int
    delay: int

    @property
    def idle(self) -> int:
        return (1 << self.entry) - 1

    @property
    def own(self) -> int:
        return self.idle - 1


class Lengths(NamedTuple):
    """The bytes of a header's longest address, flow name and station name, with closing zeros."""

    mac: int
    name: int
    station: int


class CellTable(NamedTuple):
    bits: Widths
    bytes: Lengths
    radio_columns: list[int]
    """The column of each channel that the cell uses. A silent cell has one, which is idle."""
    flows: list[FlowRow]
    slots: list[list[str]]
    upkeep: list[UpkeepRow]
    crc32: int


class Task(NamedTuple):
    action: str
    channel: int
    flow: str


_ASLEEP = Task("FBC_SLEEP", 0, "FBC_STATION_NO_FLOW")


class StationTable(NamedTuple):
    bits: Widths
    bytes: Lengths
    mac: tuple[int, ...]
    flows: list[FlowRow]
    slots: list[Task]
    crc32: int


def cell_table(view: CellView) -> CellTable:
    frame = view.superframe
    macs = _addresses(view)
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

    values = {"FBC_IDLE": bits.idle, "FBC_OWN": bits.own, **_indices(flows)}
    packed = {symbol: _numbers([value]) for symbol, value in values.items()}.__getitem__
    idle_bytes = b"".join(map(packed, idle))
    said = [
        _text(view.cell.name),
        _timing(frame),
        _numbers([len(frame.channels), *frame.channels, len(flows)]),
        *(_flow_bytes(flow) + _text(flow.station) + bytes(flow.mac) for flow in flows),
        *(idle_bytes if row is idle else b"".join(map(packed, row)) for row in slots),
        _numbers([len(upkeep)]),
        *(_numbers(row[:2]) + _text(row.station) + bytes(row.mac) for row in upkeep),
    ]
    radios = sorted({columns[grant.channel] for grant in view.cell.grants}) or [0]
    return CellTable(
        bits, _lengths(macs, flows), radios, flows, slots, upkeep, zlib.crc32(b"".join(said))
    )


def station_table(view: StationView) -> StationTable:
    frame, station = view.superframe, view.station
    mac = mac_bytes(station)
    macs: Addresses = {station.name: mac}
    flows = _flow_rows(view.flows, STATION_FLOW_PREFIX, macs)
    # Only the channels that the station uses may shape its header.
    channels = tuple(grant.channel for grant in view.grants)
    bits = _widths(frame, flows)._replace(channel=_bits(channels, at_least=8))

    symbols = {flow.name: flow.symbol for flow in flows}
    slots = [_ASLEEP] * frame.slots
    for slot, channel, flow, _, direction in view.grants:
        action = "FBC_SEND" if direction == "uplink" else "FBC_RECEIVE"
        slots[slot] = Task(action, channel, _ASLEEP.flow if flow is None else symbols[flow])

    values = {_ASLEEP.flow: bits.idle, **_indices(flows)}
    packed = {
        task: _numbers([_ACTIONS[task.action], task.channel, values[task.flow]])
        for task in set(slots)
    }
    said = [
        _text(station.name),
        bytes(mac),
        _timing(frame),
        _numbers([len(flows)]),
        *map(_flow_bytes, flows),
        *map(packed.__getitem__, slots),
    ]
    return StationTable(bits, _lengths(macs, flows), mac, flows, slots, zlib.crc32(b"".join(said)))


def mac_bytes(station: ScheduledStation) -> tuple[int, ...]:
    return tuple(bytes.fromhex(station.mac.replace(":", ""))) if station.mac else _NO_MAC


def flow_symbols(flows: Sequence[ScheduledFlow], prefix: str) -> list[str]:
    """The macro of each flow in one header."""
    identifiers = distinct_identifiers([flow.name for flow in flows], taken=["COUNT"])
    return [prefix + identifier for identifier in identifiers]


def _addresses(view: CellView) -> Addresses:
    """The addresses in a cell's header, all padded with zeros to the length of the longest."""
    served = {flow.station for flow in view.flows} | {grant.station for grant in view.cell.grants}
    macs: Addresses = {None: _NO_MAC}
    macs.update({each.name: mac_bytes(each) for each in view.stations if each.name in served})
    longest = max(map(len, macs.values()))
    return {name: mac + (0,) * (longest - len(mac)) for name, mac in macs.items()}


def _lengths(macs: Addresses, flows: Sequence[FlowRow]) -> Lengths:
    return Lengths(
        mac=max(map(len, macs.values())),
        name=max((len(_text(flow.name)) for flow in flows), default=1),
        station=max(len(_text(station or "")) for station in macs),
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
        )
        for symbol, flow in zip(flow_symbols(flows, prefix), flows, strict=True)
    ]


def _indices(flows: Sequence[FlowRow]) -> dict[str, int]:
    return {flow.symbol: index for index, flow in enumerate(flows)}


def _widths(frame: Superframe, flows: Sequence[FlowRow]) -> Widths:
    return Widths(
        channel=_bits(frame.channels, at_least=8),
        # The type's two highest values stand for FBC_IDLE and FBC_OWN.
        entry=_bits([len(flows) + 1], at_least=8),
        delay=_bits((flow.worst_delay for flow in flows), at_least=32),
    )


def _bits(numbers: Iterable[int], at_least: int) -> int:
    needed = max(at_least, max(numbers, default=0).bit_length())
    return 1 << (needed - 1).bit_length()


def _timing(frame: Superframe) -> bytes:
    return _numbers([frame.slots, frame.slot_time_ns or 0, frame.fragment_bytes or 0])


def _flow_bytes(flow: FlowRow) -> bytes:
    numbers = [_DIRECTIONS[flow.direction], flow.fragments, flow.worst_delay]
    return _text(flow.name) + _numbers(numbers)


def _text(text: str) -> bytes:
    return text.encode() + b"\0"


def _numbers(numbers: Sequence[int]) -> bytes:
    """Every number in a header passes through here, so none can wrap unnoticed."""
    for extreme in (min(numbers), max(numbers)):
        if not 0 <= extreme <= _LARGEST:
            message = f"a slot table cannot hold {extreme:,}: its numbers run from 0 to 2^63 - 1"
            hint = "look for a channel, period or slot time of about that size"
            raise InputError([Diagnostic(output.TARGET_UNFIT, message, hint=hint)])
    return struct.pack(f"<{len(numbers)}Q", *numbers)
