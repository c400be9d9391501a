"""`diff` on plants with vehicles."""

from dataclasses import replace

from tests.fleets import ROAD, rerouted, road
from tests.verify.edits import edit

NO_TRUCK = replace(
    ROAD,
    stations=ROAD.stations[1:],
    flows=tuple(replace(flow, station=flow.station - 1) for flow in ROAD.flows[2:]),
)


def truck_on(*route, **pairs):
    return road(rerouted(ROAD, "truck", route), **pairs)


def rollout(difference):
    lines = difference.summary()
    return [line.strip() for line in lines[lines.index("Rollout, in a safe order") + 1 :]]


def test_a_longer_route_flashes_only_the_cell_that_it_gains(diff):
    assert diff(road(), truck_on(0, 1, 2)).summary() == [
        "New firmware for 1 base station.",
        "",
        "Routes",
        "  - truck: gains a",
        "",
        "New tables",
        "  - cell a: flows, grants, stations",
        "",
        "Rollout, in a safe order",
        "  1. cell a",
        "     - then let into a: truck",
    ]


def test_a_vehicle_leaves_a_cell_before_that_drops_it(diff):
    difference = diff(truck_on(0, 1, 2), road())
    assert rollout(difference) == ["1. cell a", "- first keep out of a: truck"]
    document = difference.document()
    assert document["routes"] == [{"name": "truck", "gained": [], "lost": ["a"]}]
    assert document["stations"] == document["moves"] == document["hazards"] == []


def test_a_vehicles_new_table_switches_with_the_cells_that_it_keeps(diff):
    difference = diff(truck_on(1, 2, 3), truck_on(0, 1, 2, drive=[(5, 1)]))
    assert rollout(difference) == [
        "1. cell d",
        "- first keep out of d: truck",
        "2. switch together: cells b and c, only after d",
        "- with vehicle: truck",
        "3. cell a, only after b",
        "- then let into a: truck",
    ]
    assert difference.summary()[0] == "New firmware for 4 base stations and 1 station."


def test_a_new_vehicle_starts_once_all_its_cells_are_ready(diff):
    difference = diff(road(NO_TRUCK), road())
    assert rollout(difference) == [
        "1. cell b",
        "2. cell c, only after b",
        "- with vehicle: truck (new)",
    ]
    assert "- added: `drive` in `b` and `c`, worst delay 9 slots\n" in difference.markdown()
    document = difference.document()
    assert [(each["cell"], each["cells"]) for each in document["stations"]] == [("c", ["b", "c"])]
    assert [(each["name"], each["cells"]) for each in document["flows"]] == [
        ("drive", ["b", "c"]),
        ("pose", ["b", "c"]),
    ]


def test_a_removed_vehicle_stops_before_any_of_its_cells_changes(diff):
    assert rollout(diff(road(), road(NO_TRUCK))) == [
        "1. cell b",
        "- with vehicle: truck (switch off)",
        "2. cell c, only after b",
    ]


def test_a_station_that_starts_or_stops_moving_keeps_its_firmware(diff):
    starts, stops = diff(truck_on(2), truck_on(0, 2)), diff(truck_on(2, 4), truck_on(2))
    assert rollout(starts) == ["1. cell c", "2. cell a, only after c", "- then let into a: truck"]
    assert rollout(stops) == [
        "1. cell e",
        "- first keep out of e: truck",
        "2. cell c, only after e",
    ]
    for difference in (starts, stops):
        (truck,) = difference.document()["stations"]
        assert (truck["needs_firmware"], truck["fields"]) == (False, ["directory"])


def test_two_vehicles_that_come_into_earshot_are_a_hazard(diff):
    apart = road(rerouted(rerouted(ROAD, "truck", [0, 1]), "cart", [3, 4]), video=[(0, 1), (4, 1)])
    near = edit(road(rerouted(ROAD, "truck", [0, 1])), "cells", "b", neighbours=("a", "c", "d"))
    assert diff(apart, near).document()["hazards"] == [{"cells": ["b", "d"], "tables": "old"}]


def test_without_routes_the_document_has_no_field_for_them(diff):
    parked = rerouted(rerouted(ROAD, "truck", [1]), "cart", [2])
    document = diff(road(parked), road(parked, video=[(2, 1), (5, 6)])).document()
    assert "routes" not in document
    assert ["cells" in each for each in document["flows"] + document["stations"]] == [False, False]
