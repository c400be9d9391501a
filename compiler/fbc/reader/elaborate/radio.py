"""Reads `radio`, and from its airtime derives or checks `fragment_size`."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from fbc.model.airtime import (
    BITRATES,
    LEGACY_PHYS,
    MOST_PAYLOAD,
    AirInterface,
    Phy,
    band_of,
    only_band,
)
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Superframe
from fbc.model.spelling import either
from fbc.model.wording import bitrate_text, counted, duration_text
from fbc.platforms import Platform
from fbc.reader.elaborate.superframe import whole_amount
from fbc.reader.literals import units
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import Findings, clipped


def read_radio(
    spec: Record, channels: tuple[int, ...], platform: Platform, findings: Findings
) -> AirInterface | None:
    """Reads `radio`. None if the spec has none, or one with a mistake."""
    section = spec.section("radio")
    if not platform.is_wifi:
        findings.extend(_refuse_wifi(section, platform))
        return None
    guard, overhead = (whole_amount(section, key, findings) for key in ("guard", "overhead"))
    if not {"phy", "bitrate"} <= section.values.keys():
        return None
    phy = section.values["phy"]
    findings.extend(_check_band(spec, phy, channels, platform))
    bitrate = _bitrate(section, phy, findings)
    if bitrate is None or section.broken:
        return None
    band = only_band(phy) or band_of(channels)
    return AirInterface(phy, bitrate, band, guard or 0, overhead or 0)


def _refuse_wifi(section: Record, platform: Platform) -> Iterator[Diagnostic]:
    if keys := [key for key in ("phy", "bitrate", "guard", "overhead") if key in section.values]:
        yield Diagnostic(
            codes.PLATFORM_RULE,
            f"`{keys[0]}` describes an 802.11 radio, and {platform.name} has none",
            section.position(keys[0]),
            "keep only `loss` under `radio`, and give the payload as `superframe.fragment_size`",
        )


def _bitrate(section: Record, phy: Phy, findings: Findings) -> int | None:
    """Returns the bit rate if the PHY has it, and else offers the nearest."""
    quantity = section.values["bitrate"]
    stated: Fraction = quantity.amount * units.BITS_PER_SECOND[quantity.unit]
    rates = BITRATES[phy]
    if stated in rates:
        return int(stated)
    below = [rate for rate in rates if rate < stated][-1:]
    above = [rate for rate in rates if rate > stated][:1]
    known = either([bitrate_text(rate).removesuffix("Mbit/s") for rate in rates])
    findings.add(
        Diagnostic(
            codes.INVALID_VALUE,
            f"{phy} sends at {known} Mbit/s, not at {clipped(str(quantity))}",
            section.position("bitrate"),
            "write " + " or ".join(f"`{bitrate_text(rate)}`" for rate in below + above),
        )
    )
    return None


def _check_band(
    spec: Record, phy: Phy, channels: tuple[int, ...], platform: Platform
) -> Iterator[Diagnostic]:
    """Reports channels outside the PHY's band: only as a note where they may be labels."""
    band = only_band(phy)
    real = [each for each in channels if platform.channels is None or each in platform.channels]
    strays = [channel for channel in real if band not in (None, band_of([channel]))]
    if not strays:
        return
    hint = "keep the channels in one band, or use 802.11n with one of its bit rates"
    if len(strays) == len(channels):
        hint = f"write `{LEGACY_PHYS[band_of(strays)]}`, or change the channels"
    yield Diagnostic(
        codes.OTHER_BAND if platform.channels is None else codes.CONTRADICTION,
        f"{phy} works on {band}, and channel {strays[0]} is not in that band",
        spec.section("radio").position("phy"),
        hint,
        other_party("the channels are listed here", spec.position("channels")),
    )


def fit_fragment(
    spec: Record, superframe: Superframe, radio: AirInterface, findings: Findings
) -> Superframe:
    """The superframe with the most bytes that fit as its fragment, unless the spec gives fewer."""
    section, slot_time = spec.section("superframe"), superframe.slot_time_ns
    if "slot_time" in findings.excused or "superframe" not in spec.values:
        return superframe
    if slot_time is None:
        if not section.states("slot_time"):
            needed = duration_text(radio.slot_ns(superframe.fragment_bytes or MOST_PAYLOAD))
            message = "`radio` needs `superframe.slot_time`, to know what fits in a slot"
            hint = f"under `superframe`, add a line such as `slot_time: {needed}`"
            findings.add(Diagnostic(codes.MISSING_KEY, message, spec.position("radio"), hint))
        return superframe
    most = radio.largest_fragment(slot_time)
    if most < (superframe.fragment_bytes or 1):
        findings.add(_too_long(spec, radio, superframe.fragment_bytes or 1, slot_time, most))
    elif not section.states("fragment_size"):
        return replace(superframe, fragment_bytes=most)
    return superframe


def _too_long(spec: Record, radio: AirInterface, size: int, slot: int, most: int) -> Diagnostic:
    """Explains a fragment that does not fit in a slot, and what would."""
    section, settings = spec.section("superframe"), spec.section("radio")
    position = section.position("fragment_size" if most else "slot_time")
    mends = [f"write `fragment_size: {most}B`, the most that fits"] if most else []
    if size + radio.overhead_bytes > MOST_PAYLOAD:
        message = (
            f"an 802.11 frame carries at most {MOST_PAYLOAD:,} bytes, not a fragment of "
            f"{size:,} and an `overhead` of {radio.overhead_bytes:,}"
        )
        if not most:
            position, mends = settings.position("overhead"), ["check `overhead` and its unit"]
    else:
        message = (
            f"a fragment of {counted(size, 'byte')} takes {duration_text(radio.slot_ns(size))} on "
            f"{radio.phy} at {bitrate_text(radio.bitrate)}, and a slot has {duration_text(slot)}"
        )
        faster = (replace(radio, bitrate=rate) for rate in BITRATES[radio.phy])
        if enough := next((each for each in faster if each.slot_ns(size) <= slot), None):
            mends.append(f"send at `bitrate: {bitrate_text(enough.bitrate)}`")
        if not most:
            mends.append("lengthen `slot_time`, or shorten `guard` or `overhead`")
    return Diagnostic(
        codes.FRAME_TOO_LONG,
        message,
        position,
        "; or ".join(mends),
        details=(_budget(radio, size),) if size + radio.overhead_bytes <= MOST_PAYLOAD else (),
        data={"fragment_bytes": size, "most": most},
    )


def _budget(radio: AirInterface, size: int) -> str:
    """Lists the parts of a slot's airtime, as a sum."""
    parts = {
        "guard": radio.guard_ns,
        "frame": radio.frame_ns(size),
        "pause": radio.pause_ns,
        "acknowledgement": radio.ack_ns,
    }
    return " + ".join(f"{name} {duration_text(time)}" for name, time in parts.items() if time)
