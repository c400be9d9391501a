"""The verifier passes good schedules, and rejects every kind of damage to one."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from fbc.model.codes import BY_STAGE
from fbc.model.plant import Cell, Flow, Plant, Rules, Superframe
from fbc.model.schedule import Admission, Radio, Schedulability, ScheduledCell
from fbc.model.source import Origin, Position, Source
from fbc.verify import verify_schedule
from fbc.verify.schedulability import holds_c1, holds_c2
from tests.fleets import ROAD, road
from tests.verify.edits import codes, edit, grant, regrant
from tests.verify.loops import PRESS, press
from tests.verify.samples import (
    HALL,
    HALL_TABLES,
    MINE,
    MINE_RADIOS,
    MINE_TABLES,
    schedule_for,
)

GOOD = schedule_for(HALL, HALL_TABLES)
GOOD_MINE = schedule_for(MINE, MINE_TABLES, MINE_RADIOS)
BLIND = Plant(
    Superframe(4, (1,)),
    (Cell("a", "a"),),
    flows=(Flow("f", 0, Fraction(4), size=2, retries=1),),
    rules=Rules(blind_copies=True),
)


def reframe(**changes):
    return replace(GOOD, superframe=replace(GOOD.superframe, **changes))


DAMAGE = [
    ("superframe-mismatch", HALL, reframe(slots=9)),
    ("superframe-mismatch", HALL, reframe(channels=(1, 6))),
    ("superframe-mismatch", HALL, reframe(reserved=())),
    ("superframe-mismatch", HALL, reframe(slot_time_ns=1000)),
    ("superframe-mismatch", HALL, reframe(fragment_bytes=8)),
    ("cell-mismatch", HALL, replace(GOOD, cells=(*GOOD.cells, GOOD.cells[0]))),
    ("cell-mismatch", HALL, replace(GOOD, cells=(*GOOD.cells, ScheduledCell("z", "z", ())))),
    ("cell-mismatch", MINE, replace(GOOD_MINE, cells=GOOD_MINE.cells[:1])),
    ("grant-outside", HALL, grant(GOOD, "c", 8, 1)),
    ("grant-outside", HALL, grant(GOOD, "c", -1, 1)),
    ("grant-outside", HALL, grant(GOOD, "c", 3, 2)),
    ("grant-reserved", HALL, grant(GOOD, "c", 7, 1)),
    ("grant-repeated", HALL, grant(GOOD, "c", 0, 1)),
    ("grant-mislabelled", HALL, grant(GOOD, "c", 3, 1, "ghost", None, "uplink")),
    ("grant-mislabelled", HALL, grant(GOOD, "c", 3, 1, "pose", "arm", "uplink")),
    ("grant-mislabelled", HALL, grant(GOOD, "c", 3, 1, None, "ghost", "uplink")),
    ("grant-mislabelled", HALL, grant(GOOD, "c", 3, 1, None, "arm", "uplink")),
    ("grant-mislabelled", HALL, grant(GOOD, "a", 3, 1, None, "arm", "downlink")),
    ("grant-mislabelled", HALL, grant(GOOD, "c", 3, 1, None, None, "uplink")),
    ("grant-mislabelled", HALL, regrant(GOOD, "b", (2, 6), station="cart")),
    ("grant-mislabelled", HALL, regrant(GOOD, "b", (2, 6), station=None)),
    ("grant-mislabelled", HALL, regrant(GOOD, "b", (2, 6), direction="uplink")),
    ("route-mismatch", ROAD, regrant(road(), "c", (4, 1))),
    ("collision", HALL, regrant(GOOD, "c", (0, 1), slot=2)),
    ("collision", HALL, edit(grant(GOOD, "a", 5, 6), "cells", "a", neighbours=())),
    ("channel-shared", replace(HALL, synchronised=False), GOOD),
    ("flow-unserved", HALL, regrant(regrant(GOOD, "a", (0, 1)), "a", (4, 1))),
    ("flow-unserved", HALL, edit(GOOD, "flows", "extra", admitted=True)),
    ("flow-unserved", HALL, edit(GOOD, "flows", "extra", admitted=True, name="ghost")),
    ("too-few-grants", HALL, regrant(GOOD, "c", (0, 1))),
    ("too-few-grants", HALL, regrant(GOOD, "b", (5, 6))),
    ("too-few-grants", HALL, grant(GOOD, "c", 3, 1, "extra", None, "uplink")),
    ("deadline-missed", HALL, regrant(GOOD, "a", (4, 1), slot=3)),
    ("deadline-missed", MINE, regrant(GOOD_MINE, "a", (5, 1), slot=4)),
    ("deadline-missed", PRESS, regrant(press(), "b", (5, 1), slot=4)),
    ("jitter-exceeded", PRESS, regrant(press(), "b", (5, 1), slot=6)),
    ("release-mismatch", PRESS, edit(press(), "flows", "torque", release=2)),
    ("retries-mismatch", PRESS, edit(press(), "flows", "position", retries=0)),
    ("retries-mismatch", HALL, edit(GOOD, "flows", "pose", retries=1)),
    (
        "reliability-missed",
        edit(PRESS, "flows", "position", reliability=Fraction("0.999")),
        press(),
    ),
    ("bound-unfounded", replace(PRESS, synchronised=False), press()),
    ("bound-unfounded", edit(MINE, "flows", "torque", release_asked=0), GOOD_MINE),
    ("bound-unfounded", BLIND, schedule_for(BLIND, {"a": [(n, 1, "f") for n in range(3)]})),
    ("load-unserved", HALL, regrant(GOOD, "a", (1, 6))),
    ("station-double-booked", HALL, regrant(GOOD, "b", (6, 11), slot=2)),
    ("station-off-channel", HALL, regrant(GOOD, "a", (4, 1), channel=6)),
    ("station-off-channel", edit(HALL, "stations", "pinned", channel=11), GOOD),
    ("station-mistuned", HALL, edit(GOOD, "stations", "arm", channel=6)),
    ("station-mistuned", HALL, edit(GOOD, "stations", "arm", channel=None)),
    ("station-mistuned", HALL, edit(GOOD, "stations", "cart", channel=1)),
    ("too-many-channels", HALL, grant(GOOD, "a", 3, 11)),
    ("upkeep-missing", MINE, regrant(GOOD_MINE, "a", (2, 1))),
    ("upkeep-missing", MINE, regrant(GOOD_MINE, "a", (3, 1))),
    ("grant-without-radio", MINE, grant(GOOD_MINE, "a", 3, 6)),
    (
        "too-many-stations",
        replace(MINE, rules=replace(MINE.rules, stations_per_radio=1)),
        GOOD_MINE,
    ),
    ("beacon-mismatch", MINE, edit(GOOD_MINE, "cells", "a", radios=())),
    ("beacon-mismatch", MINE, edit(GOOD_MINE, "cells", "a", radios=(Radio(1, 512),))),
    ("beacon-mismatch", MINE, edit(GOOD_MINE, "cells", "a", radios=(Radio(1, 102_400),))),
    ("beacon-mismatch", MINE, edit(GOOD_MINE, "cells", "a", radios=(Radio(1, -5120),))),
    ("beacon-mismatch", HALL, edit(GOOD, "cells", "a", radios=(Radio(1, 0),))),
]

UNTRUE = [
    edit(GOOD, "flows", "pose", worst_delay=4),
    edit(GOOD, "flows", "pose", worst_delay=6),
    edit(GOOD, "flows", "pose", worst_backlog=1),
    edit(GOOD, "flows", "pose", fragments=3),
    edit(GOOD, "flows", "pose", admitted=False),
    edit(GOOD, "flows", "pose", period=Fraction(5)),
    edit(GOOD, "flows", "pose", deadline=None),
    edit(GOOD, "flows", "extra", reward=1),
    edit(GOOD, "stations", "arm", mac="02:00:00:00:00:09"),
    edit(GOOD, "cells", "b", neighbours=("a",)),
    edit(GOOD, "cells", "b", folder="a"),
    replace(GOOD, flows=GOOD.flows[1:]),
    replace(GOOD, flows=(*GOOD.flows, GOOD.flows[0])),
    replace(GOOD, stations=GOOD.stations[1:]),
    replace(GOOD, synchronised=False),
    replace(GOOD, admission=Admission("auto", 7000, 7000)),
    replace(GOOD, admission=Admission("auto", 6500, 6499)),
    replace(GOOD, schedulability=Schedulability("chain", False, True)),
    replace(GOOD, schedulability=Schedulability("chain", True, False)),
]


def test_good_schedules_pass():
    assert verify_schedule(HALL, GOOD) == []
    assert verify_schedule(MINE, GOOD_MINE) == []


def test_order_carries_no_meaning():
    shuffled = replace(
        reframe(channels=(11, 1, 6)),
        cells=tuple(replace(cell, grants=cell.grants[::-1]) for cell in GOOD.cells[::-1]),
        flows=GOOD.flows[::-1],
    )
    assert verify_schedule(HALL, shuffled) == []


@pytest.mark.parametrize(("code", "plant", "schedule"), DAMAGE, ids=[row[0] for row in DAMAGE])
def test_damage_is_named_by_its_own_code(code, plant, schedule):
    assert codes(plant, schedule) == {code}


def test_every_rule_has_a_damaged_schedule():
    errors = {code.name for code in BY_STAGE["Verifying a schedule"] if code.severity == "error"}
    in_test_clocks = {"clock-broken", "beacon-collision", "mote-mismatch", "queue-limit"}
    elsewhere = {"bound-exceeded", "queue-overflow", *in_test_clocks}
    assert errors - {row[0] for row in DAMAGE} == elsewhere


@pytest.mark.parametrize("schedule", UNTRUE)
def test_an_untrue_figure_is_one_warning(schedule):
    (found,) = verify_schedule(HALL, schedule)
    assert (found.code, found.severity) == ("stale-claim", "warning")


def test_independent_faults_are_all_named():
    damaged = grant(grant(regrant(GOOD, "a", (1, 6)), "c", 7, 1), "c", 2, 1)
    assert codes(HALL, damaged) == {"load-unserved", "grant-reserved", "collision"}


def test_a_collision_points_at_both_grants():
    source = Source("schedule.json")
    damaged = grant(GOOD, "c", 5, 6)
    for name, first_line in (("b", 10), ("c", 20)):
        lines = {f"grants.{n}": Position(source, first_line + n) for n in range(4)}
        damaged = edit(damaged, "cells", name, origin=Origin(None, lines))
    (found,) = verify_schedule(HALL, damaged)
    assert (found.position.line, found.related[0].position.line) == (22, 12)
    assert found.data == {"cells": ["b", "c"], "pairs": [[5, 6]]}


@pytest.mark.parametrize(("plant", "good"), [(HALL, GOOD), (MINE, GOOD_MINE)])
def test_random_hand_edits_never_crash_it_or_hide_a_collision(plant, good):
    random = Random(1)
    choices = {
        "slot": [-1, *range(11), 10**30],
        "channel": [0, 1, 6, 11],
        "flow": [None, "ghost", *(flow.name for flow in plant.flows)],
        "station": [None, "ghost", *(station.name for station in plant.stations)],
        "direction": [None, "uplink", "downlink"],
    }
    for _ in range(500):
        schedule = good
        for _ in range(random.randint(1, 5)):
            fields = [random.choice(values) for values in choices.values()]
            schedule = grant(schedule, random.choice(plant.cells).name, *fields)
        found = codes(plant, schedule)
        pairs = [{one[:2] for one in table.grants} for table in schedule.cells]
        if any(pairs[n] & pairs[n + 1] for n in range(len(pairs) - 1)):
            assert found & {"collision", "grant-outside"}


def test_delay_and_backlog_match_their_definition():
    random = Random(2)
    for _ in range(400):
        length, size = random.randint(1, 12), random.randint(1, 9)
        pairs = list(product(range(length), (1, 2, 3)))
        held = random.sample(pairs, random.randint(1, min(len(pairs), 9)))
        slack = Fraction(random.choice([0, 0, 1, 7, 50]), 3)
        flow = Flow("f", 0, Fraction(size * length, len(held)) + slack, size)
        plant = Plant(Superframe(length, (1, 2, 3)), (Cell("a", "a"),), flows=(flow,))
        schedule = schedule_for(plant, {"a": [(*pair, "f") for pair in held]})
        assert verify_schedule(plant, schedule) == []


def test_c2_matches_the_greedy_algorithm_and_follows_from_c1():
    random, outcomes = Random(3), set()
    for _ in range(500):
        edges = {(i, j) for i in range(5) for j in range(i) if random.random() < 0.5}
        cells = tuple(
            Cell(str(i), str(i), tuple(j for j in range(5) if {(i, j), (j, i)} & edges))
            for i in range(5)
        )
        plant = Plant(Superframe(4, (1, 2), reserved=(0,)), cells)
        loads = [random.randint(0, 4) for _ in cells]
        taken = []
        for i, load in enumerate(loads):
            heard = {pair for j in range(i) if (i, j) in edges for pair in taken[j]}
            taken.append([pair for pair in range(6) if pair not in heard][:load])
        assert holds_c2(plant, loads) == ([len(pairs) for pairs in taken] == loads)
        outcomes.add((holds_c1(plant, loads), holds_c2(plant, loads)))
    assert outcomes == {(True, True), (False, True), (False, False)}
