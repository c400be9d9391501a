"""Loops and lost frames: the verifier agrees with stepping, and names each kind of damage."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import floor, inf
from random import Random

import pytest

from fbc.model.plant import Cell, Flow, Plant, Rules, Station, Superframe
from fbc.schedule_json import plant_document, read_schedule
from fbc.verify import verify_schedule
from fbc.verify.binomial import miss_chance, reaches
from tests.verify.edits import codes, edit, regrant
from tests.verify.loops import (
    PRESS,
    PRESS_TABLES,
    counted_miss,
    press,
    random_loop,
    stepped_delays,
    truthful,
)


def keeps_its_terms(flow, delays, length):
    watched = inf if flow.watchdog is None else floor(flow.watchdog - flow.period)
    jitter = inf if flow.jitter_limit is None else flow.jitter_limit
    limit = min(flow.deadline or inf, watched, flow.period, length)
    return max(delays) <= limit and max(delays) - min(delays) <= jitter


def test_the_verdict_and_every_figure_agree_with_stepping():
    random, verdicts = Random(1), Counter()
    for _ in range(1000):
        plant, tables, release = random_loop(random)
        delays, length = stepped_delays(plant, tables, release), plant.superframe.slots
        good = delays and all(keeps_its_terms(f, delays[f.name], length) for f in plant.flows)
        found = verify_schedule(plant, truthful(plant, tables, release))
        assert {one.severity for one in found} == (set() if good else {"error"})
        verdicts.update({one.code for one in found} or ["good"])
    assert min(verdicts[v] for v in ("good", "deadline-missed", "jitter-exceeded")) > 20


def test_token_buckets_count_their_tries():
    flow = Flow("f", 0, Fraction(12), retries=2, deadline=13, loss=Fraction(1, 50))
    plant = Plant(Superframe(12, (1,)), (Cell("a", "a"),), flows=(flow,))
    schedule = truthful(plant, {"a": [(slot, 1, "f") for slot in (0, 4, 8)]})
    assert verify_schedule(plant, schedule) == []
    assert codes(plant, regrant(schedule, "a", (8, 1))) == {"too-few-grants"}
    (found,) = verify_schedule(edit(plant, "flows", "f", watchdog=Fraction(49, 2)), schedule)
    assert found.message == (
        "flow f can take 13 slots for a message's 3 tries, "
        "but its watchdog, less one period, allows 12 slots"
    )


@pytest.mark.parametrize(("timing", "held"), [({"release_asked": 0}, 3), ({"deadline": 99}, 4)])
def test_every_try_counts_against_the_depth_of_a_queue(timing, held):
    flow = Flow("f", 0, Fraction(12), station=0, direction="downlink", retries=2, **timing)
    for depth, expected in ((held, set()), (held - 1, {"queue-overflow"})):
        plant = Plant(
            Superframe(12, (1,)),
            (Cell("a", "a"),),
            (Station("s", "s", 0),),
            (flow,),
            rules=Rules(shared_queues=True, queue_depth=depth),
        )
        table = [(slot, 1, "f") for slot in (0, 4, 8)]
        assert codes(plant, truthful(plant, {"a": table})) == expected


def test_a_late_message_is_told_from_its_release():
    (found,) = verify_schedule(PRESS, regrant(press(), "b", (15, 1), slot=14))
    assert found.message == (
        "message 1 of flow torque, in the loop from position, takes 15 slots (1.5ms), "
        "but its deadline is 6 slots (600us)"
    )
    assert found.details == (
        "message 1: released in slot 11; position ends in slot 12; ready in slot 15; "
        "sent in slot 5 of the next superframe",
    )
    assert found.hint == "give it 1 grant from slot 15 to slot 16"


@pytest.mark.parametrize(
    ("asked", "position", "torque", "expected"),
    [
        ("auto", 1, None, "stale-claim"),
        ("auto", None, 1, "release-mismatch"),
        ("auto", 11, 11, "release-mismatch"),
        ("auto", -9, -9, "release-mismatch"),
        ("auto", 1, 0, "release-mismatch"),
        ("auto", 2, 2, "deadline-missed"),
        (1, None, None, "stale-claim"),
        (1, 0, 0, "release-mismatch"),
        (1, None, 0, "release-mismatch"),
        (2, None, None, "deadline-missed"),
    ],
)
def test_a_release_must_be_settled(asked, position, torque, expected):
    plant = edit(PRESS, "flows", "position", release_asked=asked)
    schedule = edit(truthful(plant, PRESS_TABLES, 1), "flows", "position", release=position)
    assert codes(plant, edit(schedule, "flows", "torque", release=torque)) == {expected}


def test_a_flow_listed_twice_cannot_hide_a_second_release():
    good = press()
    twice = replace(good, flows=(*good.flows, replace(good.flows[0], release=0)))
    assert codes(PRESS, twice) == {"release-mismatch"}


@pytest.mark.parametrize(
    "key",
    [
        "worst_delay",
        "jitter",
        "worst_backlog",
        "miss_probability",
        "misses_survived",
        "trips_per_day",
        "processing",
    ],
)
def test_each_figure_is_a_claim(key):
    true = getattr(press().flows[1], key)
    untrue = true * (1 + 1e-8) if isinstance(true, float) else true + 1
    (found,) = verify_schedule(PRESS, edit(press(), "flows", "torque", **{key: untrue}))
    assert (found.code, found.data) == ("stale-claim", {"field": key})
    if isinstance(true, float):
        assert not codes(PRESS, edit(press(), "flows", "torque", **{key: true * (1 + 1e-11)}))


def test_a_file_need_state_only_the_release_that_it_chose(tmp_path):
    def verdict(document):
        (tmp_path / "schedule.json").write_text(json.dumps(document))
        return codes(PRESS, read_schedule(tmp_path / "schedule.json"))

    document = plant_document(press())
    assert verdict(document) == set()
    document["flows"] = [{"name": "position", "cell": "a", "period": 10, "release": 1}]
    assert verdict(document) == {"stale-claim"}
    del document["flows"]
    assert verdict(document) == {"release-mismatch"}


def test_chances_match_the_count_of_cases_and_ties_are_exact():
    random = Random(2)
    for _ in range(60):
        loss = Fraction(random.choice([1, 20, 333, 999]), 1000)
        flow = Flow("f", 0, 1, random.randint(1, 3), retries=random.randint(0, 4), loss=loss)
        terms, miss = (flow.retries, flow.tries, loss), counted_miss(flow)
        assert abs(Fraction(miss_chance(*terms)) / miss - 1) < 1e-35
        assert reaches(1 - miss, *terms)
        assert not reaches(1 - miss + Fraction(1, 10**90), *terms)


def test_a_huge_message_costs_no_more_than_a_small_one():
    assert float(miss_chance(0, 10**12, Fraction(1, 10**13))) == pytest.approx(0.09516258196404)
    assert miss_chance(3, 10**12, Fraction(1, 50)) == 1
