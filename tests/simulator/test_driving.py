"""The simulator drives vehicles, and finds what is wrong only once they move."""

from itertools import combinations, islice, product
from random import Random

import pytest

from fbc.simulator import check_drive, drive_vehicles, simulate_flows
from fbc.simulator.air import Air, Loss, Sender
from fbc.simulator.journeys import Stay, gatherings, random_drives
from fbc.verify.grant_index import index_grants
from tests.fleets import ROAD, random_fleet, random_pairs, rerouted, road, schedule_with
from tests.verify.edits import codes, grant, regrant
from tests.verify.samples import HALL, HALL_TABLES, schedule_for

TRUCK, CART = range(2)
A, B, C, D, E = range(5)


def errors(plant, schedule):
    found = check_drive(plant, drive_vehicles(plant, schedule, 0))
    return [(each.code, each.message) for each in found]


def losses(plant, schedule, *stays):
    return list(Air(index_grants(plant, schedule)).losses(stays))


def test_a_good_schedule_loses_nothing_and_keeps_its_bounds():
    drive = drive_vehicles(ROAD, road(), 0)
    assert (drive.vehicles, drive.gatherings, drive.losses) == (2, 3, ())
    assert drive.handovers > 100
    assert [(flow.name, flow.cells, flow.exceeded) for flow in simulate_flows(ROAD, road(), 0)] == [
        ("pose", ("b", "c"), ()),
        ("drive", ("b", "c"), ()),
        ("video", ("c", "e"), ()),
        ("level", (), ()),
    ]


def test_a_plant_without_vehicles_is_not_driven():
    assert drive_vehicles(HALL, schedule_for(HALL, HALL_TABLES), 0) is None


def test_the_seed_decides_the_drive():
    one, same, other = (drive_vehicles(ROAD, road(), seed) for seed in (1, 1, 2))
    assert one == same != other


FAR_APART = rerouted(rerouted(ROAD, "truck", [A, B]), "cart", [C, E])


@pytest.mark.parametrize(
    ("plant", "schedule", "code", "message"),
    [
        (
            ROAD,
            road(drive=[(3, 11)]),
            "collision",
            "in cell c, station truck collided with a grant in cell d, in slot 3 on channel 11",
        ),
        (
            FAR_APART,
            road(FAR_APART, drive=[(6, 6)]),
            "collision",
            "in cell c, station cart collided with truck in cell b, in slot 6 on channel 6",
        ),
        (
            ROAD,
            regrant(road(), "c", (4, 1)),
            "route-mismatch",
            "in cell c, station truck disagreed with the base station about slot 4 on channel 1",
        ),
        (
            ROAD,
            grant(road(), "c", 5, 1, "drive", "truck", "downlink"),
            "route-mismatch",
            "in cell c, station truck disagreed with the base station about slot 5 on channel 1",
        ),
    ],
)
def test_a_schedule_that_is_right_until_a_vehicle_moves(plant, schedule, code, message):
    at_home = [Stay(vehicle, plant.stations[vehicle].cell, range(8)) for vehicle in (TRUCK, CART)]
    assert losses(plant, schedule, *at_home) == []
    assert errors(plant, schedule)[-1] == (code, message)


def test_a_frame_is_judged_by_where_the_vehicle_is_in_that_very_slot():
    schedule = road(drive=[(3, 11)])
    late, early = (
        losses(ROAD, schedule, Stay(TRUCK, B, range(at)), Stay(TRUCK, C, range(at, 8)))
        for at in (4, 3)
    )
    assert (late, early) == ([], [Loss(TRUCK, C, 3, 11, Sender(D))])


def test_a_vehicle_is_always_in_just_one_of_its_cells_and_changes_at_any_slot():
    handovers = set()
    for stays in islice(random_drives(ROAD, [TRUCK, CART], Random(1)), 100):
        for vehicle in (TRUCK, CART):
            own = [stay for stay in stays if stay.vehicle == vehicle]
            assert [slot for stay in own for slot in stay.slots] == list(range(8))
            handovers |= {(vehicle, stay.cell, stay.slots.start) for stay in own[1:]}
    stops = [(TRUCK, B), (TRUCK, C), (CART, C), (CART, E)]
    assert handovers == {(*stop, slot) for stop, slot in product(stops, range(8))}


def test_vehicles_gather_in_each_cell_or_as_near_as_they_may():
    places = [
        {each.vehicle: each.cell for each in all_} for all_ in gatherings(ROAD, [TRUCK, CART])
    ]
    assert places == [{TRUCK: B, CART: C}, {TRUCK: C, CART: C}, {CART: E}]


def test_driving_finds_a_collision_exactly_when_the_verifier_does(monkeypatch):
    """With a single random superframe, so that luck plays no part."""
    monkeypatch.setattr("fbc.simulator.driving._MOST_SUPERFRAMES", 1)
    random, verdicts = Random(5), []
    for seed in range(200):
        links = [{*pair} for pair in combinations(range(8), 2) if random.random() < 0.2]
        graph = [[other for other in range(8) if {cell, other} in links] for cell in range(8)]
        plant = random_fleet(random, graph, vehicles=4, slots=8)
        pairs = random_pairs(random, plant)
        assert drive_vehicles(plant, schedule_with(plant, pairs), seed).losses == ()

        thief = random.choice([each for each in plant.flows if each.cells and each.name in pairs])
        pairs[thief.name] = random.choice(list(pairs.values()))
        schedule = schedule_with(plant, pairs)
        verdicts.append(bool(codes(plant, schedule) & {"collision", "grant-repeated"}))
        assert bool(drive_vehicles(plant, schedule, seed).losses) == verdicts[-1]
    assert 30 < sum(verdicts) < 170
