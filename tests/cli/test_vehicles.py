"""What the commands say about a plant with vehicles."""

from pathlib import Path
from random import Random

import pytest

import fbc
from fbc.outdir import write_folder
from fbc.schedule_json import read_schedule
from tests.cli.running import FITS, run, write
from tests.emit.schedules import render
from tests.fleets import ROAD, random_fleet, rerouted, road, schedule_with

ROAD_SPEC = """\
superframe: {slots: 8}
channels: [1, 6, 11]
interference: {hops: 1}
cells: [{name: a, load: 1}, {name: b}, {name: c, radios: 2}, {name: d}, {name: e}]
stations:
  - {name: truck, cells: [b, c], mac: "02:00:00:00:00:01"}
  - {name: cart, cells: [c, e], tuning: hopping}
  - {name: pump, cell: d}
flows:
  - {name: pose, station: truck, period: 4, deadline: 5}
  - {name: drive, station: truck, period: 8, direction: downlink}
  - {name: video, station: cart, period: 4, reward: 5}
  - {name: level, station: pump, period: 8, direction: downlink}
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def simulate(schedule, *flags):
    write_folder(Path("tables"), render(schedule, []))
    return run("simulate", write("road.yaml", ROAD_SPEC), "tables", *flags)


def test_simulate_drives_the_vehicles():
    done = simulate(road())
    assert done.code == 0
    assert "to a gathering in each of 3 cells: none lost a frame." in done.out
    document = simulate(road(), "--format=json").document
    assert [flow.get("cells") for flow in document["flows"]] == [
        *[["b", "c"]] * 2,
        ["c", "e"],
        None,
    ]
    assert list(document["drive"]) == ["vehicles", "handovers", "gatherings"]


def test_simulate_fails_on_a_collision_that_the_verifier_let_through(monkeypatch):
    monkeypatch.setattr("fbc.api.simulation.read_verified", lambda _, path: read_schedule(path))
    done = simulate(road(drive=[(3, 11)]))
    assert done.code == 1
    assert "1 lost a frame" in done.out
    assert "error[collision]" in done.err
    assert "road.yaml:6:" in done.err


def test_a_plant_without_vehicles_hears_nothing_of_them():
    spec = write("yard.yaml", FITS)
    for command in ("simulate", "check"):
        assert "vehicle" not in run(command, spec).out + run(command, spec, "--format=json").out
    assert "cells" not in run("simulate", spec, "--format=json").out


def test_the_summary_counts_a_vehicle_once_and_shows_its_route():
    build = fbc.Build((), None, road())
    assert build.summary()[1:] == [
        "  flows     4 of 4 admitted",
        "  vehicles  truck in b and c; cart in c and e",
        "  reward    5, proved optimal",
        "  tightest  c and d, with truck and cart: 6 of 24 grants (25%)",
    ]
    assert build.document()["tightest"]["vehicles"] == ["truck", "cart"]


@pytest.mark.parametrize(
    ("plant", "text"),
    [
        (rerouted(ROAD, "cart", [1, 2]), "truck and cart in b and c"),
        (rerouted(rerouted(ROAD, "cart", [2]), "truck", range(5)), "truck in every cell"),
        (
            random_fleet(Random(1), [[]] * 40, vehicles=5, everywhere=0),
            "5 on 5 routes, which schedule.json lists",
        ),
    ],
)
def test_the_summary_of_the_routes_stays_short(plant, text):
    assert f"  vehicles  {text}" in fbc.Build((), None, schedule_with(plant, {})).summary()


def test_the_report_may_not_take_the_place_of_a_vehicles_files():
    flags = ["-o", "tables", "--report", "tables/stations/report.html", "--format=json"]
    refused = run("compile", write("road.yaml", ROAD_SPEC), *flags)
    assert (refused.code, refused.codes) == (2, ["file-exists"])
    assert run("compile", write("yard.yaml", FITS), *flags).code == 0
