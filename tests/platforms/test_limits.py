"""What any platform gets by stating `allows_slots`, `slot_times_ns` and `channels`."""

import pytest

from fbc.model.codes.spec import OVERLAPPING_CHANNELS, PLATFORM_RULE
from fbc.model.diagnostics import Diagnostic
from fbc.platforms import PLATFORMS, Platform

SPEC = """\
platform: generic
superframe:
  slots: 8
  slot_time: 500us
channels: [1, 6]
cells: [name: a]
"""


class Tail(Platform):
    name = "generic"
    channels = (1, 6, 11)
    slot_times_ns = (500_000, 1_000_000)

    def allows_slots(self, slots, slot_time_ns):
        return slots >= 4 and slots != 13 and (slot_time_ns != 1_000_000 or slots <= 6)

    def reserved_slots(self, slots, slot_time_ns):
        assert self.allows_slots(slots, slot_time_ns)
        assert slot_time_ns in (None, *self.slot_times_ns)
        return (slots - 2, slots - 1)


@pytest.fixture(autouse=True)
def tail(monkeypatch):
    """Takes the place of a listed platform, since the schema knows only their names."""
    monkeypatch.setitem(PLATFORMS, "generic", platform := Tail())
    return platform


@pytest.mark.parametrize("spec", [SPEC, SPEC.replace("  slot_time: 500us\n", "")])
def test_a_spec_within_the_limits_is_read(folder, spec):
    assert folder.plant(spec).superframe.reserved == (6, 7)


@pytest.mark.parametrize(
    ("right", "wrong", "line", "says", "hint"),
    [
        ("slots: 8", "slots: 1", 3, "superframe of 1 slot", "write `slots: 4`"),
        ("slots: 8", "slots: 13", 3, "of 13 slots", "write `slots: 12` or `slots: 14`"),
        ("500us", "1ms", 3, "of 8 slots", "write `slots: 6`"),
        (
            "500us",
            "2ms",
            4,
            "no slots of 2ms",
            "write `slot_time: 500us` or `slot_time: 1ms` with `slots: 6`",
        ),
        ("[1, 6]", "[1, 7]", 5, "no channel 7", "choose from 1, 6 and 11"),
        ("[1, 6]", "[2, 7]", 5, "no channels 2 and 7", "choose from 1, 6 and 11"),
    ],
)
def test_a_value_beyond_them_is_refused_with_some_that_would_do(
    folder, right, wrong, line, says, hint
):
    found = folder.error(SPEC.replace(right, wrong))
    assert (found.code, found.position.line, found.hint) == ("platform-rule", line, hint)
    assert found.message.endswith(says)


def test_a_platform_that_runs_nothing_without_a_slot_time_asks_for_one(folder, tail):
    tail.allows_slots = lambda slots, slot_time_ns: slot_time_ns == 500_000
    found = folder.error(SPEC.replace("  slot_time: 500us\n", ""))
    assert found.message.endswith("needs `superframe.slot_time`")
    assert found.hint == "add `slot_time: 500us`"


def test_an_unreadable_slot_time_is_reported_once(folder):
    spec = SPEC.replace("500us", "soon").replace("slots: 8", "slots: 1")
    assert folder.error(spec).code != "platform-rule"


def test_only_an_error_of_the_platforms_own_replaces_the_general_one(folder, tail):
    def says(kind):
        tail.check_radio = lambda plant: [Diagnostic(kind, "own", plant.origin.of("channels"))]
        return [found.message for found in folder.errors(SPEC.replace("[1, 6]", "[7]"))]

    assert says(PLATFORM_RULE) == ["own"]
    assert "generic has no channel 7" in says(OVERLAPPING_CHANNELS)
