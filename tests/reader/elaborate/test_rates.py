"""A flow's `rate`."""

from fractions import Fraction

import pytest

import fbc
from tests.reader.reading import BARE, PORTAL, TIMED, flow_spec, marked

INCLUDING = f"{TIMED}{PORTAL}flows: [include: list.csv]\n"


@pytest.mark.parametrize(
    ("short", "spelt"),
    [
        ("rate: 2Mbit/s, period: 10ms", "period: 10ms, size: 2500B"),
        ("rate: 80.001 kbps, period: 10 slots", "period: 10ms, size: 101B"),
        ("rate: 1bit/s, period: 1ms", "period: 1ms"),
        ("rate: 100kbit/s, size: 250B", "period: 20ms, size: 250B"),
        ("rate: 100kbit/s, size: 2.5 fragments", "period: 20ms, size: 3 fragments"),
        ("rate: 100kbit/s, deadline: 9ms", "period: 8ms, deadline: 9ms"),
    ],
)
def test_it_gives_the_plant_that_spells_it_out(folder, short, spelt):
    assert folder.plant(flow_spec(short, TIMED)) == folder.plant(flow_spec(spelt, TIMED))


def test_it_counts_in_the_fragments_that_the_radio_gives(folder):
    head = TIMED.replace(", fragment_size: 100B", "") + "radio: {phy: 802.11g, bitrate: 6Mbps}\n"
    plant = folder.plant(flow_spec("rate: 8kbit/s", head))
    assert plant.flows[0].period == plant.superframe.fragment_bytes


@pytest.mark.parametrize(
    ("keys", "period"),
    [
        ("rate: 300kbit/s", Fraction(8, 3)),
        (
            f"rate: 1.00000000000000003kbit/s, size: 1.{'0' * 36}1 fragments",
            800 * (1 + Fraction(1, 10**37)) / (1 + Fraction(3, 10**17)),
        ),
    ],
)
def test_a_period_that_no_decimal_can_spell_is_exact_and_survives_the_json(folder, keys, period):
    assert folder.plant(flow_spec(keys, TIMED)).flows[0].period == period
    spec, out = folder.path / "plant.yaml", folder.path / "out"
    fbc.compile_spec(spec, out)
    assert not fbc.verify_schedule(spec, out).diagnostics


@pytest.mark.parametrize(
    ("keys", "code", "says"),
    [
        ("rate: 1Mbit/s, period: 1ms, size: 1B", "contradiction", "any two"),
        ("rate: 3", "invalid-value", "`3kbit/s`, or `3Mbit/s`"),
        ("rate: 0Mbit/s", "invalid-value", "above 0"),
        ("rate: 1.5MB/s", "invalid-value", "`12.0Mbit/s`"),
        ("rate: 50Hz", "invalid-value", "`period`"),
        ("bitrate: 3Mbit/s", "unknown-key", "`rate`"),
        ("rate: 1e30bit/s", "limit-exceeded", "period under"),
        ("rate: 1e-30bit/s", "limit-exceeded", "period over"),
        ("rate: 1e30bit/s, period: 1s", "limit-exceeded", "size over"),
        ("rate: 1Mbit/s, size: 5", "ambiguous-value", "`5B`"),
        ("rate: 1e30bit/s, period: x", "invalid-value", "`period`"),
        ("size: 5B", "missing-key", "`period` or `rate`"),
    ],
)
def test_mistakes(folder, keys, code, says):
    found = folder.error(flow_spec(keys, TIMED))
    assert found.code == code
    assert says in f"{found.message} {found.hint}"


def test_it_asks_once_for_each_scale(folder):
    errors = folder.errors(flow_spec("rate: 1Mbit/s, period: 1ms", BARE))
    assert [(marked(found), found.message.split("`")[-2]) for found in errors] == [
        ("1Mbit/s", "superframe.fragment_size"),
        ("1ms", "superframe.slot_time"),
    ]


def test_under_radio_it_still_means_bitrate(folder):
    spec = f"{TIMED}{PORTAL}radio: {{phy: 802.11g, rate: 6Mbit/s}}"
    assert "`bitrate`" in folder.error(spec).hint


@pytest.mark.parametrize(
    "data",
    [
        "name,cell,rate\nf,portal,2.5Mbit/s\n",
        "name;cell;rate\nf;portal;2,5 Mbit/s\n",
        "name;cell;Rate (Mbit/s)\nf;portal;2,5\n",
        "NAME,CELL,RATE [KBIT/S]\nf,portal,2500\n",
        "name,cell,rate_kbps,period\nf,portal,2500,\n",
        "name,cell,Rate in Mbit/s\nf,portal,2.5\n",
        "name,cell,rate\n,,Mbit/s\nf,portal,2.5\n",
    ],
)
def test_in_a_csv_file(folder, data):
    folder.write("list.csv", data)
    plant = folder.plant(f"format: 2\n{INCLUDING}")
    assert plant == folder.plant(flow_spec("period: 320us", TIMED))


def test_format_1_skips_its_column_and_what_resembles_it(folder):
    folder.write("list.csv", "name,cell,period,Rate (Hz),Date\nf,portal,1s,1,May\n")
    plant, doubts = folder.read(INCLUDING)
    assert plant == folder.plant(flow_spec("period: 1s", TIMED))
    assert [found.code for found in doubts] == ["unknown-column"] * 2
    assert "`format: 2`" in doubts[0].hint
