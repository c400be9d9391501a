"""What is said of timed flows that cannot fit."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests import layouts
from tests.loop_plants import loop, machines
from tests.planner.infeasibility.test_refusal import mended, refusal_of
from tests.plants import flow, planned, plant, station
from tests.switches import without

HERE = (0, None)


def gathering_and_scattering(count, **more):
    """A loop in which each of `count` commands waits for all of as many sensors."""
    *sensors, command = loop("l", 12, [HERE] * count, HERE, processing=1, **more)
    return [*sensors, *(replace(command, name=f"l-c{n}") for n in range(count))]


CASES = {
    "a loop longer than its deadline": (
        machines(1, deadline=3),
        "m0-c cannot meet its deadline of 3 slots",
        {"kind": "relax-deadlines", "deadlines": {"m0-c": 4}},
    ),
    "a loop longer than its period": (
        machines(1, period=5, processing=4),
        "m0-c cannot arrive within its period of 5 slots",
        {"kind": "shorten-processing", "processing": {"m0-c": 3}},
    ),
    "a watchdog": (
        machines(1, deadline=3, watchdog=Fraction(23)),
        "m0-c cannot meet its watchdog's deadline of 3 slots",
        {"kind": "relax-deadlines", "deadlines": {"m0-c": 4}, "watchdogs": {"m0-c": 24}},
    ),
    "reserved slots at every release": (
        plant([()], 4, 1, loop("l", 4, [HERE], HERE, deadline=2), reserved=[0, 2]),
        "l-c cannot meet its deadline of 2 slots",
        {"kind": "relax-deadlines", "deadlines": {"l-c": 3}},
    ),
    "jitter beside reserved slots": (
        plant([()], 4, 1, [flow(0, 2, release_asked=0, jitter_limit=0)], reserved=[0, 3]),
        "f0 cannot keep to its jitter of 0 slots and arrive in time",
        {"kind": "allow-jitter", "jitters": {"f0": 1}},
    ),
    "one release for all": (
        machines(3, release=19, deadline=5),
        "m0-s0, m1-s0 and m2-s0 need 3 grants in slots 19 to 0, where c0, c1 and c2 have 2 pairs",
        {"kind": "free-releases", "flows": ["m0-s0", "m1-s0", "m2-s0"]},
    ),
    "commands behind a queue of sensors": (
        plant([()], 12, 1, gathering_and_scattering(3, deadline=6)),
        "l-c0, l-c1 and l-c2 need 3 grants in slots 4 to 5 from their release, "
        "where c0 has 2 pairs",
        {"kind": "relax-deadlines", "deadlines": {"l-c0": 7, "l-c1": 7, "l-c2": 7}},
    ),
    "sensors on one radio": (
        plant([()], 9, 3, loop("l", 9, [(0, 0)] * 3, HERE, deadline=3), [station(0, "hopping")]),
        "l-s0, l-s1 and l-s2 need 3 grants in slots 0 to 1 from their release, "
        "where the one radio of s0 has 2 slots",
        {"kind": "relax-deadlines", "deadlines": {"l-c": 4}},
    ),
    "too many loops": (
        machines(6, period=10),
        "c0, c1, c2, c3, c4 and c5 interfere and need 24 grants, "
        "but capacity is 20 (1 channel x 20 slots)",
        {"kind": "add-channels", "channels": 1},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_counting_proves_it_and_every_mend_works(case):
    blocked, message, mend = CASES[case]
    with without("refutation", "grant program"):
        (found,) = refusal_of(blocked)
    assert (found.message, found.data["proven"]) == (message, True)
    assert mend in found.data["mends"]
    assert [planned(fixed) for fixed in mended(blocked, [found])]


def test_a_loop_that_is_too_long_is_told_step_by_step():
    (found,) = refusal_of(machines(1, deadline=3, retries=1))
    assert found.details[0].endswith(
        "its delay is 5 slots: 1 for m0-s0, 2 for processing, 2 for m0-c."
    )


def test_periods_that_cannot_interleave_take_a_search():
    flows = [
        flow(n, period, release_asked="auto", jitter_limit=0) for n, period in enumerate((2, 3))
    ]
    (found,) = refusal_of(blocked := plant(layouts.chain(2), 6, 1, flows))
    assert (found.code, found.data["proven"]) == ("deadline-unmet", True)
    assert "allow-jitter" in [mend["kind"] for mend in found.data["mends"]]
    assert [planned(fixed) for fixed in mended(blocked, [found])]


def test_a_loop_is_never_made_optional_but_removed_whole():
    (found,) = refusal_of(machines(6, period=10))
    shed = found.data["mends"][-1]
    assert (shed["flows"], shed["removed"]) == ([], ["m0-s0", "m0-c"])
    assert found.details[-1].endswith("That takes a loop, since shedding nothing else will do")
