"""`loss`, `retries`, `reliability` and `watchdog`."""

from fractions import Fraction

import pytest

from fbc.model.loss import MOST_RETRIES
from fbc.reader.schema.rules import load_rules
from tests.reader.elaborate.test_timing import RT_WIFI
from tests.reader.reading import BARE, TIMED, flow_spec, marked
from tests.specs import spec_text

LOSSY = TIMED + "radio: {loss: 10%}\n"
PLACES = """interference: {hops: 1}
cells: [{name: a, loss: 1%}, name: b, {name: c, loss: 5%}]
stations:
  - {name: own, cell: c, loss: 0}
  - {name: still, cell: a}
  - {name: near, cells: [a, b]}
  - {name: far, cells: all, count: 1}
  - {name: shielded, cells: all, loss: 3%}
flows:
  - {name: in-b, cell: b, period: 5}
  - {name: in-c, cell: c, period: 5}
""" + "".join(
    f"  - {{name: {name}, station: {name}, period: 5}}\n"
    for name in ("own", "still", "near", "far", "shielded")
)


@pytest.mark.parametrize(
    ("radio", "percentages"),
    [("radio: {loss: 2%}\n", [2, 5, 0, 1, 2, 5, 3]), ("", [None, 5, 0, 1, 1, 5, 3])],
)
def test_a_stations_loss_wins_then_its_worst_cells_then_the_radios(folder, radio, percentages):
    plant = folder.plant(BARE + radio + PLACES)
    assert [flow.loss and flow.loss * 100 for flow in plant.flows] == percentages
    assert plant.radio is None


@pytest.mark.parametrize("loss", ["2%", "2 %", "0.02", "2e-2", "'2\uff05'"])
def test_a_loss_is_exact(folder, loss):
    (flow,) = folder.plant(flow_spec("period: 5", BARE + f"radio: {{loss: {loss}}}\n")).flows
    assert flow.loss == Fraction(1, 50)


@pytest.mark.parametrize(
    ("radio", "keys", "code", "place", "hint"),
    [
        ("loss: 2", "reliability: 0.9", "invalid-value", "2", "write `2%`"),
        ("loss: '0,02'", "", "invalid-value", "'0,02'", "write `0.02`"),
        ("loss: 100%", "", "invalid-value", "100%", "`2%`"),
        ("packet_loss: 2%", "reliability: 0.9", "unknown-key", "packet_loss", "`loss`"),
        ("loss: 2%, phy: 802.11g", "", "missing-key", "{loss: 2%", "`bitrate: 24Mbit/s`"),
        ("loss: 2%, guard: 5us", "", "missing-key", "{loss: 2%", "`bitrate: 24Mbit/s`"),
        ("loss: 2%", "size: 9B", "missing-key", "9B", "`fragment_size: 200B`"),
        ("loss: 2%", "reliability: 99.9", "invalid-value", "99.9", "write `99.9%`"),
        ("loss: 2%", "reliability: 1", "invalid-value", "1", "certain"),
        ("loss: 2%", "reliability: 100%", "invalid-value", "100%", "certain"),
        ("loss: 99.99%", "reliability: 0.9", "limit-exceeded", "0.9", "check the `loss`"),
        ("", "reliability: 0.9", "missing-key", "0.9", "`loss: 2%`"),
        ("", "loss: 2%, reliability: 0.9", "unknown-key", "loss", "under `radio`"),
        ("", "retry: 1", "unknown-key", "retry", "`retries`"),
        ("", "watchdog: 5", "contradiction", "5", "`11 slots`"),
        ("", "watchdog: 5.9", "contradiction", "5.9", "`11 slots`"),
    ],
)
def test_a_mistake_is_one_error(folder, radio, keys, code, place, hint):
    found = folder.error(flow_spec(f"period: 5, {keys}", BARE + f"radio: {{{radio}}}\n"))
    assert (found.code, marked(found)) == (code, place)
    assert hint in found.hint


@pytest.mark.parametrize(
    ("keys", "retries"),
    [
        ("retries: 2", 2),
        ("reliability: 90%", 0),
        ("reliability: 99.9%", 2),
        ("reliability: 99.90000000000000000001%", 3),
        ("reliability: 99.9%, retries: 5", 5),
        ("reliability: 99.9%, retries: 1", 2),
        ("reliability: 97.2%, rate: 160kbit/s", 1),
        ("reliability: 97.3%, rate: 160kbit/s", 2),
    ],
)
def test_reliability_raises_retries(folder, keys, retries):
    assert folder.plant(flow_spec(f"period: 10ms, {keys}", LOSSY)).flows[0].retries == retries


def test_retries_have_one_limit_and_count_as_grants(folder):
    rule = load_rules().properties["flows"].items.properties["retries"]
    assert rule.keywords["maximum"] == MOST_RETRIES
    folder.plant(flow_spec("period: 0.000001, size: 100000"))
    found = folder.error(flow_spec("period: 0.000001, size: 100000, retries: 1"))
    assert found.code == "limit-exceeded"


@pytest.mark.parametrize(
    ("keys", "deadline"),
    [("", 4), ("deadline: 3ms", 3), ("deadline: 9ms", 4), ("deadline: 1us", 0)],
)
def test_a_watchdog_implies_a_deadline(folder, keys, deadline):
    (flow,) = folder.plant(flow_spec(f"period: 2.5ms, watchdog: 7.25ms, {keys}", TIMED)).flows
    assert (flow.watchdog, flow.deadline) == (Fraction(29, 4), deadline)


@pytest.mark.parametrize("key", ["retries: 1", "reliability: 99.9%"])
def test_on_rt_wifi_retries_need_one_fragment(folder, key):
    spec = "radio: {loss: 2%}\n" + RT_WIFI + "  - {name: f, station: s, period: 1s, "
    assert folder.plant(spec + f"{key}}}\n").flows[0].retries == 1
    assert folder.plant(spec + "size: 2, reliability: 90%}\n").flows[0].retries == 0
    found = folder.error(spec + f"size: 2, {key}}}\n")
    assert (found.code, marked(found)) == ("platform-rule", key.split()[1])


def test_the_specs_that_tests_write_keep_every_key(folder):
    first = "period: 5ms, release: 1ms, reliability: 99.9%, watchdog: 12.5ms"
    second = "  - {name: g, cell: portal, period: 5ms, after: f, processing: 1ms, jitter: 0}\n"
    plant = folder.plant(flow_spec(first, LOSSY) + second)
    assert folder.plant(spec_text(plant)).flows == plant.flows
