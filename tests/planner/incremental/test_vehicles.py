"""Adding a vehicle, or changing a route, disturbs little."""

import random
from dataclasses import replace

from tests import layouts
from tests.benchmarks.measuring import run
from tests.benchmarks.workloads import with_fleet
from tests.fleets import devices_changed, has_room, rerouted, schedule_with
from tests.plants import flow, planned, plant, random_vehicle_plant, station


def test_one_more_vehicle_where_there_is_room_changes_only_its_route():
    tried = 0
    for seed in range(12):
        after = with_fleet(layouts.chain(12, 2), 6, random.Random(seed), "fixed", 6, required=True)
        new = after.stations[-1]
        running = planned(replace(after, stations=after.stations[:-1], flows=after.flows[:-3]))
        if has_room(running, after):
            route = {after.cells[cell].name for cell in new.cells}
            assert devices_changed(running, planned(after, running)) == (route, {new.name})
            tried += 1
    assert tried > 8


def road(bystanders):
    """A truck on c0 and c1 holds slots 0 to 3. Stations in c3 hold some of the same."""
    flows = [flow(0, 8, 4, station=0), *(flow(3, 8, station=1 + n) for n in range(bystanders))]
    stations = [station(0), *[station(3)] * bystanders]
    before = rerouted(plant(layouts.chain(4), 8, 1, flows, stations), "s0", (0, 1))
    pairs = {"f0": [(n, 1) for n in range(4)]} | {f"f{1 + n}": [(n, 1)] for n in range(bystanders)}
    running = schedule_with(before, pairs)
    return devices_changed(running, planned(rerouted(before, "s0", (0, 1, 2)), running))


def test_a_longer_route_with_room_changes_only_the_cell_that_it_gains():
    assert road(bystanders=0) == ({"c2"}, set())


def test_one_station_gives_way_to_a_longer_route():
    assert road(bystanders=1) == ({"c2", "c3"}, {"s1"})


def test_a_longer_route_gives_way_to_many_stations():
    assert road(bystanders=4) == ({"c0", "c1", "c2"}, {"s0"})


def test_any_new_route_keeps_the_verdict_of_a_fresh_plan():
    for seed in range(60):
        chance = random.Random(seed)
        before = random_vehicle_plant(chance)
        if before.stations and (running := run(before).schedule):
            assert devices_changed(running, planned(before, running)) == (set(), set())
            cells = range(len(before.cells))
            after = rerouted(before, "s0", chance.sample(cells, chance.randint(1, len(cells))))
            assert run(after, running).exit_code == run(after).exit_code


def test_in_a_tie_the_vehicle_that_was_edited_gives_way():
    before = plant(
        layouts.chain(5), 2, 1, [flow(0, 2, station=n) for n in (0, 1)], [station(0)] * 2
    )
    before = rerouted(rerouted(before, "s0", (0, 1)), "s1", (3, 4))
    running = schedule_with(before, {"f0": [(0, 1)], "f1": [(0, 1)]})
    after = planned(rerouted(before, "s0", (0, 1, 2)), running)
    assert devices_changed(running, after) == ({"c0", "c1", "c2"}, {"s0"})
