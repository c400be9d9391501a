"""Computes how long an 802.11 OFDM frame and its acknowledgement are on the air."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

Phy = Literal["802.11a", "802.11g", "802.11n"]
"""802.11n stands for one stream on 20 MHz, with the long guard interval."""
Band = Literal["2.4 GHz", "5 GHz"]

_MBIT = 10**6
_LEGACY_RATES = tuple(rate * _MBIT for rate in (6, 9, 12, 18, 24, 36, 48, 54))
_HT_RATES = tuple(step * 6_500_000 for step in (1, 2, 3, 4, 6, 8, 9, 10))
BITRATES: Mapping[Phy, tuple[int, ...]] = {
    "802.11a": _LEGACY_RATES,
    "802.11g": _LEGACY_RATES,
    "802.11n": _HT_RATES,
}
LEGACY_PHYS: Mapping[Band, Phy] = {"2.4 GHz": "802.11g", "5 GHz": "802.11a"}
MOST_PAYLOAD = 2296
"""802.11's largest MSDU, less its LLC header."""

_ACK_RATES = (6 * _MBIT, 12 * _MBIT, 24 * _MBIT)
_ACK_BYTES = 14
_SYMBOL_NS = 4_000
_SERVICE_AND_TAIL_BITS = 22
_LEGACY_PREAMBLE_NS, _HT_PREAMBLE_NS = 20_000, 36_000
_LEGACY_HEADER_BYTES, _HT_HEADER_BYTES = 36, 38
"""The MAC and LLC headers and the checksum. 802.11n adds a QoS field."""
_SIFS_NS: Mapping[Band, int] = {"2.4 GHz": 10_000, "5 GHz": 16_000}
_SIGNAL_EXTENSION_NS: Mapping[Band, int] = {"2.4 GHz": 6_000, "5 GHz": 0}


@dataclass(frozen=True, slots=True)
class AirInterface:
    """The spec's `radio`: how every device sends."""

    phy: Phy
    bitrate: int
    """In bits per second."""
    band: Band
    guard_ns: int = 0
    overhead_bytes: int = 0
    """What each frame carries above the link layer, beside its fragment."""

    @property
    def ack_bitrate(self) -> int:
        """The highest basic rate that is not above the data's."""
        return max(rate for rate in _ACK_RATES if rate <= self.bitrate)

    @property
    def ack_ns(self) -> int:
        """The airtime of an acknowledgement."""
        return self._duration_ns(_LEGACY_PREAMBLE_NS, _ACK_BYTES, self.ack_bitrate)

    @property
    def pause_ns(self) -> int:
        """The pause between a frame and its acknowledgement (SIFS)."""
        return _SIFS_NS[self.band]

    def frame_ns(self, fragment_bytes: int) -> int:
        """Returns the airtime of the frame that carries one fragment."""
        payload = fragment_bytes + self.overhead_bytes
        if self.phy == "802.11n":
            return self._duration_ns(_HT_PREAMBLE_NS, payload + _HT_HEADER_BYTES, self.bitrate)
        return self._duration_ns(_LEGACY_PREAMBLE_NS, payload + _LEGACY_HEADER_BYTES, self.bitrate)

    def slot_ns(self, fragment_bytes: int) -> int:
        """The shortest slot that holds the guard, the frame, the pause and the acknowledgement."""
        return self.guard_ns + self.frame_ns(fragment_bytes) + self.pause_ns + self.ack_ns

    def largest_fragment(self, slot_time_ns: int) -> int:
        """The most bytes that a slot carries; 0 if it holds no frame."""
        sizes = range(MOST_PAYLOAD - self.overhead_bytes, 0, -1)
        return next((size for size in sizes if self.slot_ns(size) <= slot_time_ns), 0)

    def _duration_ns(self, preamble_ns: int, length: int, bitrate: int) -> int:
        bits_per_symbol = bitrate * _SYMBOL_NS // 10**9
        symbols = -(-(_SERVICE_AND_TAIL_BITS + 8 * length) // bits_per_symbol)
        return preamble_ns + symbols * _SYMBOL_NS + _SIGNAL_EXTENSION_NS[self.band]


def band_of(channels: Iterable[int]) -> Band:
    """The band whose timing holds for all these channels: the slower, if they are in both."""
    return "2.4 GHz" if any(channel < 15 for channel in channels) else "5 GHz"


def only_band(phy: Phy) -> Band | None:
    """The band that a PHY is confined to; None if it has both."""
    return next((band for band, legacy in LEGACY_PHYS.items() if legacy == phy), None)
