"""Numbers, units and the other scalars."""

from fractions import Fraction

import pytest

from tests.reader.reading import BARE, PORTAL, TIMED, flow_spec, marked


@pytest.mark.parametrize(
    ("slot_time", "period", "slots"),
    [
        ("1us", "1.001ms", 1001),
        ("100us", "0.3s", 3000),
        ("512us", "10ms", Fraction(625, 32)),
        ("512\xb5s", "10 MS", Fraction(625, 32)),
        ("512 \u03bcs", "1e-2 sec", Fraction(625, 32)),
        ("0.5ms", "2.5 slots", Fraction(5, 2)),
        ("1ms", "1 slot", 1),
        ("1ms", "1_000_000ns", 1),
        ("1ms", "\uff11\uff10ms", 10),
        ("1ms", "33.333333333333336ms", Fraction(33333333333333336, 10**15)),
    ],
)
def test_periods_are_exact(folder, slot_time, period, slots):
    spec = flow_spec(f"period: {period}", TIMED.replace("1ms", slot_time))
    assert folder.plant(spec).flows[0].period == slots


@pytest.mark.parametrize(
    ("size", "fragments"),
    [
        ("100B", 1),
        ("101 bytes", 2),
        ("1kB", 10),
        ("1KiB", 11),
        ("0.1kB", 1),
        ("1.5 fragments", 2),
        ("1.500kB", 15),
        ("1.1KiB", 12),
        ("64.0B", 1),
    ],
)
def test_sizes_round_up(folder, size, fragments):
    assert folder.plant(flow_spec(f"period: 1s, size: {size}", TIMED)).flows[0].size == fragments


@pytest.mark.parametrize(("deadline", "slots"), [("8ms", 8), ("8.999ms", 8), ("1ns", 0)])
def test_deadlines_round_down(folder, deadline, slots):
    plant = folder.plant(flow_spec(f"period: 1s, deadline: {deadline}", TIMED))
    assert plant.flows[0].deadline == slots


@pytest.mark.parametrize("slots", ["1e3", "1_000", "01000", "1000.0", "'1000'", "+1000"])
def test_numbers_are_decimal(folder, slots):
    frame = folder.plant(f"superframe: {{slots: {slots}}}\nchannels: [01, 06, 011]\n{PORTAL}")
    assert (frame.superframe.slots, frame.superframe.channels) == (1000, (1, 6, 11))


@pytest.mark.parametrize(("reward", "held"), [("0", 0), ("0.001", 1), ("1e6", 10**9)])
def test_rewards_are_thousandths(folder, reward, held):
    assert folder.plant(flow_spec(f"period: 1, reward: {reward}")).flows[0].reward == held


@pytest.mark.parametrize(
    "mac", ["52:54:00:12:34:5a", "52-54-00-12-34-5A", "'52:54:00:12:34:5A'", "5254.0012.345a"]
)
def test_mac_addresses(folder, mac):
    spec = f"{BARE}{PORTAL}stations:\n- name: s\n  cell: portal\n  mac: {mac}\n"
    assert folder.plant(spec).stations[0].mac == "52:54:00:12:34:5a"
    assert folder.plant(spec.replace(mac, "52:54:00:12:34:56")).stations[0].mac.endswith("34:56")


@pytest.mark.parametrize(
    "mac", ["00:12:4b:00:14:b5:d9:2e", "00-12-4B-00-14-B5-D9-2E", "0012.4b00.14b5.d92e"]
)
def test_an_address_may_have_eight_bytes(folder, mac):
    spec = f"{BARE}{PORTAL}stations:\n- name: s\n  cell: portal\n  mac: {mac}\n"
    assert folder.plant(spec).stations[0].mac == "00:12:4b:00:14:b5:d9:2e"
    assert folder.error(spec.replace(mac, mac[:-3])).code == "invalid-value"


@pytest.mark.parametrize(
    ("spec", "offer"),
    [
        (flow_spec("period: 1s, size: 1.500 B", TIMED), "`1500B`"),
        (flow_spec("period: 1s, size: 2.000 bytes", TIMED), "`2000B`"),
        (flow_spec("period: 1, size: 1.500"), "`1500`"),
        (flow_spec("period: 1, spare: 1.000"), "`1000`"),
        (TIMED.replace("100B", "1.000") + PORTAL, "`1000`"),
        (BARE.replace("10", "1.000") + PORTAL, "`1000`"),
    ],
)
def test_a_point_that_may_mark_thousands_is_not_taken_for_a_decimal_one(folder, spec, offer):
    found = folder.error(spec)
    assert found.code == "ambiguous-value"
    assert offer in found.hint


@pytest.mark.parametrize(
    ("keys", "value", "says"),
    [
        ("period: 0", "0", "above 0"),
        ("period: 0.0e5", "0.0e5", "above 0"),
        ("period: -3", "-3", "above 0"),
        ("period: , size: 1", "period", "is empty"),
        ("period: [1]", "[1]", "not a list"),
        ("period: 50Hz", "50Hz", "`20ms`"),
        ("period: 2min", "2min", "`120s`"),
        ("period: '2,5'", "'2,5'", "`2.5`"),
        ("period: 10\xb2", "10\xb2", "above 0"),
        ("period: 1, size: -1", "-1", "above 0"),
        ("period: 1, size: 2KB", "2KB", "`2KiB`"),
        ("period: 1, size: 1.5B", "1.5B", "whole number of bytes"),
        ("period: 1, size: 64b", "64b", "bits"),
        ("period: 1, reward: .nan", ".nan", "from 0 to 1,000,000"),
        ("period: 1, reward: 1000001", "1000001", "from 0 to 1,000,000"),
        ("period: 1, reward: 0.1234", "0.1234", "`0.123`"),
        ("period: 1, reward: null", "null", "leave the key out"),
        ("period: 1, spare: 1.5", "1.5", "whole number"),
        ("period: 1, spare: true", "true", "whole number"),
        ("period: 1, direction: down", "down", "did you mean `downlink`"),
    ],
)
def test_a_bad_value_is_marked_and_explained(folder, keys, value, says):
    found = folder.error(flow_spec(keys))
    assert (found.code, marked(found)) == ("invalid-value", value)
    assert says in f"{found.message} {found.hint}"


@pytest.mark.parametrize(
    ("superframe", "says"),
    [
        ("slots: true", "whole number from 1 to 65,535"),
        ("slots: 4, slot_time: 512", "`512us`"),
        ("slots: 4, slot_time: 0.5ns", "whole number of nanoseconds"),
        ("slots: 4, fragment_size: 1.5B", "whole number of bytes"),
        ("slots: 4, reserved: [4]", "the last is 3"),
        ("slots: 2, reserved: [0, 1]", "every slot is reserved"),
    ],
)
def test_bad_superframes(folder, superframe, says):
    found = folder.error(f"superframe: {{{superframe}}}\nchannels: [1]\n{PORTAL}")
    assert says in f"{found.message} {found.hint}"


@pytest.mark.parametrize(
    ("spec", "spellings"),
    [
        (flow_spec("period: 10", TIMED), ["`10ms`", "`10 slots`"]),
        (flow_spec("period: 1s, deadline: 8", TIMED), ["`8ms`", "`8 slots`"]),
        (flow_spec("period: 1s, size: 2", TIMED), ["`2B`", "`2 fragments`"]),
        (BARE.replace("[1, 6]", "6") + PORTAL, ["`[6]`", "`[1, 2, 3, 4, 5, 6]`"]),
    ],
)
def test_ambiguous_values_get_both_spellings(folder, spec, spellings):
    found = folder.error(spec)
    assert found.code == "ambiguous-value"
    assert all(spelling in found.hint for spelling in spellings)


def test_a_missing_or_bad_slot_time_is_one_error_however_many_flows_need_it(folder):
    spec = flow_spec("period: 1ms") + "  - {name: g, cell: portal, period: 2ms, deadline: 2ms}\n"
    assert "superframe.slot_time" in folder.error(spec).message
    assert marked(folder.error(spec.replace("10}", "10, slot_time: soon}"))) == "soon"


def test_own_keys_pass_through_as_json(folder):
    keys = "period: 1, description: 1.10, x-b: {k: [1, 2.5, true, ~, '3', 007, NO]}, x-a: .inf"
    notes = folder.plant(flow_spec(keys)).flows[0].notes
    assert notes.description == "1.10"
    assert notes.extras == {"x-a": ".inf", "x-b": {"k": [1, 2.5, True, None, "3", "007", "NO"]}}


def test_every_value_keeps_its_position(folder):
    plant = folder.plant(flow_spec("period: 7"))
    assert plant.flows[0].origin.of("period")[1:4] == (5, 37, 1)
    assert plant.flows[0].origin.of("reward") == plant.flows[0].origin.entry
    assert plant.origin.of("superframe.slots")[1:4] == (1, 21, 2)
    assert set(plant.flows[0].origin.values) == {"name", "cell", "period"}
