"""The verifier on moving stations: it passes good schedules, and names each kind of damage."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from fbc.model.schedule import Admission, Schedulability
from fbc.verify import verify_schedule
from tests import layouts
from tests.fleets import ROAD, earshot, random_fleet, random_pairs, rerouted, road, schedule_with
from tests.verify.edits import codes, edit, grant, regrant

GOOD = road()
POSE = ("pose", "truck", "uplink")
RELABELLED = regrant(
    regrant(GOOD, "c", (0, 1), flow="drive", direction="downlink"),
    "c",
    (1, 1),
    flow="pose",
    direction="uplink",
)

DAMAGE = {
    "a later cell lacks a grant": ("route-mismatch", ROAD, regrant(GOOD, "c", (4, 1))),
    "the first cell lacks one": ("route-mismatch", ROAD, regrant(GOOD, "b", (4, 1))),
    "a later cell has one more": ("route-mismatch", ROAD, grant(GOOD, "c", 5, 1, *POSE)),
    "a grant is elsewhere in one cell": (
        "route-mismatch",
        ROAD,
        regrant(GOOD, "e", (2, 1), slot=5),
    ),
    "two flows swap in one cell": ("route-mismatch", ROAD, RELABELLED),
    "upkeep in one cell": ("route-mismatch", ROAD, grant(GOOD, "c", 5, 1, None, *POSE[1:])),
    "the spec's route is longer": ("route-mismatch", rerouted(ROAD, "truck", [0, 1, 2]), GOOD),
    "a grant off the route": ("grant-mislabelled", ROAD, grant(GOOD, "e", 0, 1, *POSE)),
    "upkeep off the route": ("grant-mislabelled", ROAD, grant(GOOD, "e", 0, 1, None, *POSE[1:])),
    "a later cell names another": (
        "grant-mislabelled",
        ROAD,
        regrant(GOOD, "c", (0, 1), station="cart"),
    ),
    "beside the first cell": ("collision", ROAD, road(a=[(0, 1)])),
    "beside the last cell": ("collision", ROAD, road(level=[(4, 1)])),
    "in the gap of a route": ("collision", ROAD, road(level=[(6, 6)])),
    "its own cell takes a pair": ("grant-repeated", ROAD, grant(GOOD, "e", 6, 6)),
    "vehicles in neighbours": (
        "collision",
        apart := rerouted(ROAD, "cart", [3, 4]),
        road(apart, video=[(0, 1), (6, 6)]),
    ),
    "too many channels in a later cell": (
        "too-many-channels",
        edit(ROAD, "cells", "e", radios=1),
        GOOD,
    ),
    "one radio": ("station-double-booked", ROAD, road(video=[(2, 1), (2, 6)])),
    "fixed channel": ("station-off-channel", ROAD, road(drive=[(1, 6)])),
    "grants count once": ("too-few-grants", ROAD, road(video=[(2, 1)])),
    "delay counts them once": ("deadline-missed", ROAD, road(pose=[(0, 1), (3, 1)])),
}


def test_a_good_schedule_passes():
    assert verify_schedule(ROAD, GOOD) == []


def test_a_pair_may_be_used_again_out_of_earshot_of_the_route():
    assert verify_schedule(ROAD, road(a=[(2, 1)], e=[(0, 1)])) == []


@pytest.mark.parametrize(("code", "plant", "schedule"), DAMAGE.values(), ids=DAMAGE)
def test_damage_is_named_by_its_own_code(code, plant, schedule):
    assert codes(plant, schedule) == {code}


def test_vehicles_that_share_a_cell_share_no_pair():
    assert "grant-repeated" in codes(ROAD, road(video=[(0, 1), (6, 6)]))


def test_a_collision_lists_only_the_pairs_at_fault():
    (found,) = verify_schedule(ROAD, road(b=[(2, 1)]))
    assert found.data == {"cells": ["b", "c"], "pairs": [[2, 1]]}


def test_a_station_gets_one_error_however_many_of_its_cells_differ():
    (found,) = verify_schedule(rerouted(ROAD, "truck", range(1, 5)), GOOD)
    assert found.message == (
        "station truck has slot 0 on channel 1 for flow pose in cell b, but not in cell d; "
        "its grants also differ in 1 more cell"
    )


@pytest.mark.parametrize(
    ("field", "schedule"),
    [
        ("cells", edit(GOOD, "stations", "truck", cells=("b", "c", "d"))),
        ("cells", edit(GOOD, "stations", "truck", cells=())),
        ("cells", edit(GOOD, "stations", "pump", cells=("d", "e"))),
        ("cells", edit(GOOD, "flows", "video", cells=("c", "d"))),
        ("cell", edit(GOOD, "stations", "truck", cell="c")),
        ("fragments", edit(GOOD, "flows", "video", fragments=4)),
        ("admission.reward", replace(GOOD, admission=Admission("auto", 10_000, 10_000))),
    ],
)
def test_an_untrue_figure_is_one_warning(field, schedule):
    (found,) = verify_schedule(ROAD, schedule)
    assert (found.code, found.data["field"]) == ("stale-claim", field)


def test_a_collision_is_found_exactly_when_two_stations_can_meet_on_a_pair():
    random, verdicts = Random(1), []
    for _ in range(200):
        plant = random_fleet(random, layouts.chain(random.randint(4, 9)), 3, everywhere=0)
        pairs = random_pairs(random, plant)
        one, other = random.sample(sorted(pairs), 2)
        pairs[one] = pairs[other] if len(pairs[one]) == len(pairs[other]) else pairs[one]
        meet = any(
            set(pairs.get(one.name, ())) & set(pairs.get(other.name, ()))
            and earshot(plant, one.cells or [one.cell]) & set(other.cells or [other.cell])
            for one, other in combinations(plant.flows, 2)
        )
        found = codes(plant, schedule_with(plant, pairs)) - {"stale-claim"}
        assert bool(found) == meet
        assert found <= {"collision", "grant-repeated"}
        verdicts.append(meet)
    assert 30 < sum(verdicts) < 170


def claims_by_definition(plant, pairs):
    """C1 and C2, with each route listed as a cell after its first."""
    areas = []
    for cell in range(len(plant.cells)):
        routes = [each.cells for each in plant.stations if each.cells[:1] == (cell,)]
        areas += [(cell,), *dict.fromkeys(routes)]
    capacity, taken, c1, c2 = plant.superframe.capacity, {}, True, True
    loads = dict.fromkeys(areas, 0)
    for flow in plant.flows:
        loads[flow.cells or (flow.cell,)] += len(pairs.get(flow.name, ()))
    for area in areas:
        earlier = [other for other in taken if earshot(plant, area) & set(other)]
        heard = {pair for other in earlier for pair in taken[other]}
        taken[area] = [pair for pair in range(capacity) if pair not in heard][: loads[area]]
        c1 &= loads[area] + sum(loads[other] for other in earlier) <= capacity
        c2 &= len(taken[area]) == loads[area]
    return c1, c2


def test_c1_and_c2_take_each_route_for_a_cell():
    random, outcomes = Random(2), set()
    for _ in range(400):
        graph = random.choice([layouts.chain(6), layouts.ring(7), layouts.hexagonal(2, 4)])
        plant = random_fleet(random, graph, random.randint(1, 4), random.randint(4, 8), 1)
        pairs = random_pairs(random, plant)
        claims = claims_by_definition(plant, pairs)
        stated = Schedulability("general", *claims)
        assert not codes(plant, replace(schedule_with(plant, pairs), schedulability=stated))
        outcomes.add(claims)
    assert outcomes == {(True, True), (False, True), (False, False)}
