"""Packs an image into bytes. Devices in the field read them, so this is a stored format.

docs/images.md describes it. `struct` raises on a number that does not fit, so none is ever cut.
"""

import zlib
from itertools import accumulate
from struct import Struct

from fbc.emit.targets.image.contents import Hopping, Image, Link, name_id
from fbc.tables.motes import Beacon

_MAGIC, _VERSION = b"FBCT", 1

_HEADER = Struct("<4s4B3IQI3HB")
_HOPPING = Struct("<2H8s8s16s")
_RADIO = Struct("<IHIB8s")
_LINK = Struct("<IIBBB8sI")
_TIMING = Struct("<8I")
_GRANT = Struct("<3H")
_CRC = Struct("<I")


def image_bytes(image: Image) -> bytes:
    """Returns the contents of a device's table.bin."""
    frame, radios = image.superframe, image.radios
    link_size = _LINK.size + (_TIMING.size if any(link.timing for link in image.links) else 0)
    ends = accumulate(len(radio.grants) for radio in radios)
    hopping = _hopping(image.hopping, frame.channels) if image.hopping else b""
    body = b"".join(
        [
            hopping,
            *(
                _RADIO.pack(end, radio.channel, radio.clock_offset_us, *_sized(radio.address))
                for end, radio in zip(ends, radios, strict=True)
            ),
            *(_link(link).ljust(link_size, b"\0") for link in image.links),
            *(_GRANT.pack(*grant) for radio in radios for grant in radio.grants),
        ]
    )
    header = _HEADER.pack(
        _MAGIC,
        _VERSION,
        _HEADER.size + len(hopping),
        _RADIO.size,
        link_size,
        _HEADER.size + len(body) + _CRC.size,
        image.checksum,
        name_id(image.name),
        frame.slot_time_ns or 0,
        frame.fragment_bytes or 0,
        frame.slots,
        len(radios),
        len(image.links),
        image.is_station,
    )
    return header + body + _CRC.pack(zlib.crc32(header + body))


def _link(link: Link) -> bytes:
    ids = name_id(link.flow), name_id(link.station)
    start = _LINK.pack(*ids, link.action, link.moves, *_sized(link.peer), link.worst_delay)
    return start + _TIMING.pack(*link.timing) if link.timing else start


def _hopping(hopping: Hopping, channels: tuple[int, ...]) -> bytes:
    beacon, parent = hopping.beacon, hopping.parent or Beacon("", 0)
    addresses = _octets(beacon.mac), _octets(parent.mac)
    return _HOPPING.pack(beacon.slot, parent.slot, *addresses, bytes(channels))


def _sized(mac: str | None) -> tuple[int, bytes]:
    return len(_octets(mac)), _octets(mac)


def _octets(mac: str | None) -> bytes:
    return bytes.fromhex((mac or "").replace(":", ""))
