"""Checks what RT-WiFi's radios are asked to send: on which channels, and how much in a slot."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from fbc.model.airtime import BITRATES, LEGACY_PHYS, AirInterface, band_of, only_band
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.wording import duration_text, listed

_BAND_2_4_GHZ = range(1, 15)
CHANNELS = (*_BAND_2_4_GHZ, *range(36, 65, 4), *range(100, 141, 4), *range(149, 166, 4))
_BY_MEGAHERTZ: Mapping[int, int] = {
    2484 if channel == 14 else (2407 if channel < 14 else 5000) + 5 * channel: channel
    for channel in CHANNELS
}
_CLEAR_CHANNEL_GAP = 5


def check_channels(plant: Plant) -> Iterator[Diagnostic]:
    """Refuses channels that the driver lacks, and offers the nearest that it has."""
    channels = plant.superframe.channels
    unknown = [channel for channel in channels if channel not in CHANNELS]
    if not unknown:
        return
    hint = "its channels are 1 to 14, and in fours 36 to 64, 100 to 140 and 149 to 165"
    if all(channel in _BY_MEGAHERTZ for channel in unknown):
        hint = "a channel goes by its number, not its frequency"
    if mended := _nearest_channels(plant):
        hint += f": write `channels: {mended}`"
    yield Diagnostic(
        codes.PLATFORM_RULE,
        f"rt-wifi has no channel{'s' * (len(unknown) > 1)} {listed(list(map(str, unknown)))}",
        plant.origin.of("channels"),
        hint,
        data={"channels": unknown},
    )


def _nearest_channels(plant: Plant) -> list[int]:
    """The list with each unknown channel replaced by a free one; empty if they run out."""
    channels, band = plant.superframe.channels, plant.radio and only_band(plant.radio.phy)
    free = [channel for channel in CHANNELS if channel not in channels]
    mended = []
    for channel in channels:
        if channel not in CHANNELS:
            meant = _BY_MEGAHERTZ.get(channel, channel)
            choices = [each for each in free if band in (None, band_of([each]))]
            if not choices:
                return []
            channel = min((abs(each - meant), each) for each in choices)[1]
            free.remove(channel)
        mended.append(channel)
    return mended


def check_fragment_at_any_rate(plant: Plant) -> Iterator[Diagnostic]:
    """Refuses a fragment that fits at no bit rate, if `radio` names none."""
    frame = plant.superframe
    if "radio.phy" in plant.origin.values or not (frame.slot_time_ns and frame.fragment_bytes):
        return
    band = band_of(frame.channels)
    most = max(
        AirInterface(phy, BITRATES[phy][-1], band).largest_fragment(frame.slot_time_ns)
        for phy in (LEGACY_PHYS[band], "802.11n")
    )
    if frame.fragment_bytes > most:
        yield Diagnostic(
            codes.FRAME_TOO_LONG,
            f"rt-wifi sends one frame in a slot, and at no bit rate does a slot of "
            f"{duration_text(frame.slot_time_ns)} carry {frame.fragment_bytes:,} bytes",
            plant.origin.of("superframe.fragment_size"),
            f"the fastest carries `{most}B`; state your `radio`, and fbc works out what fits",
            data={"fragment_bytes": frame.fragment_bytes, "most": most},
        )


def overlapping_channels(plant: Plant) -> Iterator[Diagnostic]:
    """Warns of 2.4 GHz channels that are too close to be independent."""
    in_band = sorted(channel for channel in plant.superframe.channels if channel in _BAND_2_4_GHZ)
    close = [pair for pair in pairwise(in_band) if pair[1] - pair[0] < _CLEAR_CHANNEL_GAP]
    if close:
        channels = sorted({channel for pair in close for channel in pair})
        yield Diagnostic(
            codes.OVERLAPPING_CHANNELS,
            f"channels {listed([str(channel) for channel in channels])} overlap on 2.4 GHz, "
            "but the schedule treats them as independent",
            plant.origin.of("channels"),
            hint="keep them at least five apart, as in [1, 6, 11]",
            data={"channels": channels},
        )
