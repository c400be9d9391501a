"""`release`, `after`, `processing` and `jitter` on one flow, and its period in the superframe."""

import re

import pytest

from tests.reader.reading import BARE, TIMED, flow_spec, marked

RT_WIFI = """platform: rt-wifi
superframe: {slots: 50, slot_time: 512us}
channels: [36]
cells: [name: portal]
stations: [{name: s, cell: portal, mac: "02:00:00:00:00:01"}]
flows:
"""


def follower(keys, head=TIMED):
    starter = "  - {name: g, cell: portal, period: 10 slots, release: auto}\n"
    return flow_spec(f"period: 10 slots, after: g, {keys}", head) + starter


@pytest.mark.parametrize(
    ("release", "head", "slots"),
    [
        ("auto", TIMED, "auto"),
        ("Auto", BARE, "auto"),
        ("3000us", TIMED, 3),
        ("0", TIMED, 0),
        ("0us", BARE, 0),
        ("9", BARE, 9),
        ("2 slots", TIMED, 2),
    ],
)
def test_a_release(folder, release, head, slots):
    (flow,) = folder.plant(flow_spec(f"period: 10 slots, release: {release}", head)).flows
    assert (flow.release_asked, flow.timed, flow.deadline) == (slots, True, None)


@pytest.mark.parametrize(
    ("time", "head", "up", "down"),
    [("1500us", TIMED, 2, 1), ("2ms", TIMED, 2, 2), ("0", TIMED, 0, 0), ("0.5", BARE, 1, 0)],
)
def test_processing_is_rounded_up_and_jitter_down(folder, time, head, up, down):
    flow, _ = folder.plant(follower(f"processing: {time}, jitter: {time}", head)).flows
    assert (flow.after, flow.processing, flow.jitter_limit) == (("g",), up, down)


def test_an_empty_after_leaves_a_flow_as_it_was(folder):
    assert folder.plant(flow_spec("period: 3, after: []")) == folder.plant(flow_spec("period: 3"))


def test_a_lone_timed_flow_may_be_optional(folder):
    assert not folder.plant(flow_spec("period: 5, release: 1, reward: 2")).flows[0].required


@pytest.mark.parametrize(
    ("keys", "code", "place", "hint"),
    [
        ("release: 1500us", "invalid-value", "1500us", "`1ms` or `2ms`"),
        ("release: 7ms", "invalid-value", "7ms", "write `2ms`"),
        ("release: 5ms", "invalid-value", "5ms", "write `0`"),
        ("release: 3", "ambiguous-value", "3", "`3 slots`"),
        ("release: any", "invalid-value", "any", "`auto`"),
        ("release: auto, spare: 1", "contradiction", "1", "`retries: 1`"),
        ("processing: 1ms", "missing-key", "1ms", "`after`"),
        ("jitter: 0", "missing-key", "0", "`release: auto`"),
        ("relase: auto, jitter: 0", "unknown-key", "relase", "`release`"),
        ("offset: 1ms", "unknown-key", "offset", "`release`"),
        ("depends_on: g, processing: 1ms", "unknown-key", "depends_on", "`after`"),
        ("after: , processing: 1ms", "invalid-value", "after", "[position]"),
    ],
)
def test_a_mistake_is_one_error(folder, keys, code, place, hint):
    found = folder.error(flow_spec(f"period: 5ms, {keys}", TIMED))
    assert (found.code, marked(found)) == (code, place)
    assert hint in found.hint


def test_after_beside_release(folder):
    found = folder.error(follower("release: 1ms"))
    assert (found.code, marked(found), marked(found.related[0])) == ("contradiction", "1ms", "g")


def test_a_longer_period_counts_as_one_superframe(folder):
    assert folder.plant(flow_spec("period: 30, release: 9")).flows[0].period == 30
    assert "below the superframe" in folder.error(flow_spec("period: 30, release: 10")).message


@pytest.mark.parametrize(
    ("keys", "periods", "lengths"),
    [
        ("period: 3ms", [2, 5], [9, 12]),
        ("period: 15ms", [10, 20], [15]),
        ("period: 2.5ms", [2, 5], []),
        ("period: 10us", [1], []),
        ("period: 70001ms", [70_000, 70_010], []),
        ("rate: 200kbit/s", [2, 5], [8, 12]),
    ],
)
def test_a_period_that_does_not_suit_the_superframe(folder, keys, periods, lengths):
    found = folder.error(flow_spec(f"{keys}, release: auto", TIMED))
    assert (found.code, marked(found)) == ("unsuited-period", keys.split()[1])
    assert found.data == {"periods": periods, "nearest": lengths}


def test_each_mend_offered_suits_the_platform_and_the_other_flows(folder):
    spec = RT_WIFI + (
        "  - {name: f, station: s, period: 4 slots, release: auto}\n"
        "  - {name: g, station: s, period: 25 slots, release: auto, direction: downlink}\n"
    )
    offers = re.findall("`([a-z]+): ([^`]+)`", folder.error(spec).hint)
    assert offers == [("period", "1.024ms"), ("period", "2.56ms"), ("slots", "100")]
    for key, value in offers:
        folder.plant(re.sub(f"{key}: [^,]+", f"{key}: {value}", spec, count=1))


@pytest.mark.parametrize(
    ("keys", "terms"),
    [("rate: 800kbit/s, period: 5ms", (5, 5)), ("rate: 80kbit/s, size: 50B", (5, 1))],
)
def test_a_rate_gives_a_timed_flow_its_size_or_period(folder, keys, terms):
    (flow,) = folder.plant(flow_spec(f"{keys}, release: 4ms", TIMED)).flows
    assert (flow.period, flow.size) == terms


@pytest.mark.parametrize(
    "spec",
    [
        flow_spec("period: 5, release: 3ms, watchdog: 1ms", TIMED),
        flow_spec("period: soon, release: 3"),
        flow_spec("rate: 1Mbit/s, release: 3"),
        flow_spec("period: 5, release: 3", "superframe: {slots: many}\nchannels: [1]\n"),
    ],
)
def test_nothing_is_held_against_a_stand_in(folder, spec):
    assert not any(
        "release" in each.message or "watchdog" in each.message for each in folder.errors(spec)
    )


@pytest.mark.parametrize(
    "other", ["period: 1s", "period: 1s, reward: 1", "period: 5 slots, release: 0"]
)
def test_a_timed_flow_has_a_shared_queue_to_itself(folder, other):
    spec = RT_WIFI + "  - {name: f, station: s, period: 25 slots, release: auto}\n"
    found = folder.error(spec + f"  - {{name: g, station: s, {other}}}\n")
    assert (found.code, marked(found), marked(found.related[0])) == ("platform-rule", "auto", "g")
    folder.plant(spec + f"  - {{name: g, station: s, direction: downlink, {other}}}\n")
