"""Computes the CRC-32 of each device's table, which its header and schedule.json both carry.

Devices in the field hold these numbers, so the bytes that are summed are a stored format.
"""

import struct
import zlib
from collections.abc import Sequence

from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Superframe
from fbc.model.schedule import ScheduledFlow
from fbc.tables.encoding import EntryCodes, cell_addresses, mac_bytes
from fbc.tables.motes import Mote, radio_motes, station_mote
from fbc.tables.timing import device_timings
from fbc.tables.views import CellView, StationView

_DIRECTIONS = {"uplink": 0, "downlink": 1}
_SLEEP, _SEND, _RECEIVE = range(3)
_LARGEST = 2**63 - 1
"""An integer constant without a suffix must fit a `long long`."""


def cell_checksum(view: CellView) -> int:
    """Sums all that a base station runs on: timing, channels, flows, grants and addresses.

    It covers which flows move, but not where to: a longer route leaves this cell's sum alone.
    """
    frame, macs = view.superframe, cell_addresses(view)
    upkeep = [grant for grant in view.cell.grants if grant.is_upkeep]
    moves = [int(bool(flow.cells)) for flow in view.flows]
    return _crc32(
        _text(view.cell.name),
        _timing(frame),
        _numbers([len(frame.channels), *frame.channels, len(view.flows)]),
        *(_flow(flow) + _text(flow.station) + bytes(macs[flow.station]) for flow in view.flows),
        *_cell_entries(view),
        _numbers([len(upkeep)]),
        *(_numbers(each[:2]) + _text(each.station) + bytes(macs[each.station]) for each in upkeep),
        _numbers(moves) if any(moves) else b"",
        *map(_numbers, device_timings(view.flows)),
        *map(_mote, radio_motes(view)),
    )


def station_checksum(view: StationView) -> int:
    """Sums all that a station runs on: its address, timing, flows and task in each slot."""
    frame, idle = view.superframe, EntryCodes.for_flows(len(view.flows)).idle
    indices = {flow.name: index for index, flow in enumerate(view.flows)}
    tasks = [_numbers([_SLEEP, 0, idle])] * frame.slots
    for slot, channel, flow, _, direction in view.grants:
        action = _SEND if direction == "uplink" else _RECEIVE
        tasks[slot] = _numbers([action, channel, idle if flow is None else indices[flow]])
    return _crc32(
        _text(view.station.name),
        bytes(mac_bytes(view.station)),
        _timing(frame),
        _numbers([len(view.flows)]),
        *map(_flow, view.flows),
        *tasks,
        *map(_numbers, device_timings(view.flows)),
        _mote(mote) if (mote := station_mote(view)) else b"",
    )


def _cell_entries(view: CellView) -> list[bytes]:
    """Packs the cell's table, slot by slot and within a slot by channel."""
    frame, codes = view.superframe, EntryCodes.for_flows(len(view.flows))
    packed: dict[str | None, bytes] = {None: _numbers([codes.own])}
    packed |= {flow.name: _numbers([index]) for index, flow in enumerate(view.flows)}
    columns = {channel: column for column, channel in enumerate(frame.channels)}
    entries = [_numbers([codes.idle])] * (frame.slots * len(columns))
    for slot, channel, flow, _, _ in view.cell.grants:
        entries[slot * len(columns) + columns[channel]] = packed[flow]
    return entries


def _mote(mote: Mote) -> bytes:
    """Packs what a mote has beyond its table: its hopping, its beacons, and the addresses."""
    parent, channels = mote.parent, mote.superframe.channels
    places = (mote.offset, mote.beacon_slot, parent.slot if parent else None)
    macs = (mote.mac, parent.mac if parent else None, *(link.peer for link in mote.links))
    numbers = [len(channels), *channels, *(0 if place is None else place + 1 for place in places)]
    return _numbers(numbers) + b"".join(map(_text, macs))


def _crc32(*parts: bytes) -> int:
    return zlib.crc32(b"".join(parts))


def _timing(frame: Superframe) -> bytes:
    return _numbers([frame.slots, frame.slot_time_ns or 0, frame.fragment_bytes or 0])


def _flow(flow: ScheduledFlow) -> bytes:
    numbers = [_DIRECTIONS[flow.direction], flow.fragments, flow.worst_delay or 0]
    return _text(flow.name) + _numbers(numbers)


def _text(text: str | None) -> bytes:
    return (text or "").encode() + b"\0"


def _numbers(numbers: Sequence[int]) -> bytes:
    """Packs numbers in 8 bytes each. Every number in a table passes here, so none wraps unseen."""
    for number in numbers:
        if not 0 <= number <= _LARGEST:
            message = f"a slot table cannot hold {number:,}: its numbers run from 0 to 2^63 - 1"
            hint = "look for a channel, period or slot time of about that size"
            raise InputError([Diagnostic(output.TARGET_UNFIT, message, hint=hint)])
    return struct.pack(f"<{len(numbers)}Q", *numbers)
