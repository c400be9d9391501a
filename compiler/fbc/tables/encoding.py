"""Encodes a table's entries and addresses as numbers, alike for the headers and the checksums."""

from collections.abc import Iterable
from typing import NamedTuple

from fbc.model.schedule import ScheduledStation
from fbc.tables.views import CellView

Addresses = dict[str | None, tuple[int, ...]]
"""By station. None stands for a flow that has no station."""

_NO_MAC = (0,) * 6


class EntryCodes(NamedTuple):
    """The width of a table's entries, and the two values that are no flow's index."""

    bits: int
    idle: int
    own: int

    @classmethod
    def for_flows(cls, count: int) -> "EntryCodes":
        """Picks the narrowest type that leaves its two highest values free."""
        bits = unsigned_bits([count + 1], at_least=8)
        return cls(bits, idle=2**bits - 1, own=2**bits - 2)


def unsigned_bits(numbers: Iterable[int], at_least: int) -> int:
    """Returns the width of the narrowest `uintN_t` that holds all the numbers."""
    needed = max(at_least, max(numbers, default=0).bit_length())
    return 1 << (needed - 1).bit_length()


def mac_bytes(station: ScheduledStation) -> tuple[int, ...]:
    """Returns a station's address as bytes, or six zeros if it has none."""
    return tuple(bytes.fromhex(station.mac.replace(":", ""))) if station.mac else _NO_MAC


def cell_addresses(view: CellView) -> Addresses:
    """Returns the addresses of the stations that a cell serves, zero-padded to the longest."""
    served = {flow.station for flow in view.flows} | {grant.station for grant in view.cell.grants}
    macs: Addresses = {None: _NO_MAC}
    macs.update({each.name: mac_bytes(each) for each in view.stations if each.name in served})
    longest = max(map(len, macs.values()))
    return {name: mac + (0,) * (longest - len(mac)) for name, mac in macs.items()}
