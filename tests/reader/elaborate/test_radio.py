"""`radio`: airtime against ns-3, and the fragment that follows from it."""

import csv
from pathlib import Path

import pytest

from fbc.model.airtime import BITRATES, AirInterface
from tests.reader.reading import PORTAL, flow_spec, marked

LINES = (Path(__file__).parent / "ns3_airtime.csv").read_text(encoding="utf-8").splitlines()
NS3 = {
    (row.pop("phy"), int(row.pop("bitrate")), row.pop("band")): {
        int(length): int(time) * 1000 for length, time in row.items()
    }
    for row in csv.DictReader(line for line in LINES if not line.startswith("#"))
}


def head(radio, frame="slot_time: 512us", channels=(1,)):
    return f"superframe: {{slots: 10, {frame}}}\nchannels: {list(channels)}\nradio: {{{radio}}}\n"


def test_ns3_has_the_same_rates():
    ours = {(phy, rate) for phy, rates in BITRATES.items() for rate in rates}
    assert {key[:2] for key in NS3} == ours


@pytest.mark.parametrize(("phy", "bitrate", "band"), NS3)
def test_a_slot_holds_the_frame_and_the_acknowledgement_that_ns3_sends(phy, bitrate, band):
    legacy, pause = {"5 GHz": ("802.11a", 16_000), "2.4 GHz": ("802.11g", 10_000)}[band]
    ack_rate = max(rate for rate in (6e6, 12e6, 24e6) if rate <= bitrate)
    radio = AirInterface(phy, bitrate, band, guard_ns=7)
    headers = 38 if phy == "802.11n" else 36
    for length, frame in NS3[phy, bitrate, band].items():
        if length > headers:
            slot = 7 + frame + pause + NS3[legacy, ack_rate, band][14]
            assert radio.slot_ns(length - headers) == slot
            assert radio.largest_fragment(slot - 1) < length - headers
            assert radio.largest_fragment(slot) >= length - headers


@pytest.mark.parametrize(
    ("radio", "slot_time", "channels", "most"),
    [
        ("phy: 802.11g, bitrate: 6Mbit/s", "256us", [1], 87),
        ("phy: 802.11g, bitrate: 24Mbit/s", "512us", [1], 1281),
        ("phy: 802.11G, bitrate: 24 Mbps, guard: 0, overhead: 0", "512us", [1], 1281),
        ("phy: 802.11g, bitrate: 24000kbit/s, guard: 50us, overhead: 28B", "562us", [1], 1253),
        ("phy: 802.11a, bitrate: 54Mb/s, overhead: 28", "10ms", [36], 2268),
        ("phy: 802.11n, bitrate: 65Mbit/s", "256us", [36, 40], 1389),
        ("phy: 802.11n, bitrate: 65Mbit/s", "256us", [36, 14], 1324),
    ],
)
def test_the_fragment_is_the_most_that_fits(folder, radio, slot_time, channels, most):
    def spec(fragment):
        frame = f"slot_time: {slot_time}, {fragment}"
        return flow_spec(f"period: 1s, size: {most + 1}B", head(radio, frame, channels))

    plant = folder.plant(spec(""))
    assert (plant.superframe.fragment_bytes, plant.flows[0].size) == (most, 2)
    assert folder.plant(spec(f"fragment_size: {most}B")) == plant
    assert folder.plant(spec("fragment_size: 50B")).superframe.fragment_bytes == 50
    found = folder.error(spec(f"fragment_size: {most + 1}B"))
    assert (found.code, marked(found)) == ("frame-too-long", f"{most + 1}B")
    assert f"`fragment_size: {most}B`" in found.hint


def test_the_plant_keeps_the_radio(folder):
    spec = head("phy: 802.11n, bitrate: 6.5Mbit/s, guard: 50us, overhead: 28B") + PORTAL
    assert folder.plant(spec).radio == AirInterface("802.11n", 6_500_000, "2.4 GHz", 50_000, 28)


@pytest.mark.parametrize(
    ("spec", "code", "says"),
    [
        (head("phy: 802.11g"), "missing-key", "`bitrate: 24Mbit/s`"),
        (head("phy: 802.11n"), "missing-key", "`bitrate: 26Mbit/s`"),
        (head("guard: 50us"), "missing-key", "no `phy`"),
        (head("phy: 802.11g, bitrate: 6Mbit/s", ""), "missing-key", "`superframe.slot_time`"),
        (head("phy: 802.11ac, bitrate: 6Mbit/s"), "invalid-value", "leave `radio` out"),
        (head("phy: 802.11g, bitrate: 11Mbit/s"), "invalid-value", "`9Mbit/s` or `12Mbit/s`"),
        (head("phy: 802.11g, bitrate: 24MB/s"), "invalid-value", "megabits"),
        (head("phy: 802.11g, bitrate: 6Mbit/s, guard: 50"), "invalid-value", "`50us`"),
        (head("phy: 802.11g, bitrate: 6Mbit/s, guard: -1us"), "invalid-value", "0, or a time"),
        (head("phy: 802.11g, bitrate: 6Mbit/s, guard: 1ms"), "frame-too-long", "shorten `guard`"),
        (head("phy: 802.11g, bitrate: 6Mbit/s, overhead: 3kB"), "frame-too-long", "at most 2,296"),
    ],
)
def test_a_mistake_in_the_radio_is_one_error(folder, spec, code, says):
    found = folder.error(flow_spec("period: 1s, size: 64B", spec))
    assert found.code == code
    assert says in f"{found.message} {found.hint}"


def test_where_channels_are_only_labels_the_other_band_is_a_note(folder):
    plant, (note,) = folder.read(head("phy: 802.11a, bitrate: 6Mbit/s") + PORTAL)
    assert (note.code, note.severity, plant.radio.band) == ("other-band", "note", "5 GHz")
