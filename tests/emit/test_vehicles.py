"""Which files a moving station has, and how few of them its route touches."""

import pytest

from fbc.model.paths import MANIFEST
from fbc.outdir import write_folder
from tests.emit.schedules import render
from tests.fleets import ROAD, rerouted, road


def files_with(route):
    return render(road(rerouted(ROAD, "truck", route)), ["c", "json"])


def test_a_vehicle_has_one_header_at_the_top_of_the_folder():
    assert sorted(path for path in files_with([1, 2]) if path.endswith("fbc_station.h")) == [
        "cells/d/stations/pump/fbc_station.h",
        "stations/cart/fbc_station.h",
        "stations/truck/fbc_station.h",
    ]


@pytest.mark.parametrize(("route", "new"), [([1, 2, 3], "d"), ([0, 1, 2], "a")])
def test_a_longer_route_changes_only_the_new_cells_files(route, new):
    before, after = files_with([1, 2]), files_with(route)
    assert before.keys() == after.keys()
    assert {path for path in before if before[path] != after[path]} == {
        "schedule.json",
        f"cells/{new}/fbc_schedule.h",
        f"cells/{new}/schedule.json",
    }


def test_a_station_that_starts_to_move_keeps_its_header_but_its_cell_gains_the_mark():
    before, after = files_with([1]), files_with([1, 2])
    assert before["cells/b/stations/truck/fbc_station.h"] == after["stations/truck/fbc_station.h"]
    checksums = [
        [line for line in files["cells/b/fbc_schedule.h"].splitlines() if b"CRC32" in line]
        for files in (before, after)
    ]
    assert checksums[0] != checksums[1]
    assert b"moves" not in before["cells/b/fbc_schedule.h"]


def test_nothing_is_left_behind_when_stations_start_or_stop_moving(tmp_path):
    parked = rerouted(rerouted(ROAD, "truck", [1]), "cart", [2])
    for plant in (parked, ROAD, parked):
        files = render(road(plant), ["c", "json"])
        write_folder(tmp_path, files)
        found = list(tmp_path.rglob("*"))
        names = {path.relative_to(tmp_path).as_posix() for path in found if path.is_file()}
        assert names == {MANIFEST, *files}
        assert all(any(path.iterdir()) for path in found if path.is_dir())
