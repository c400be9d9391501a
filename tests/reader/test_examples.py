"""The examples and the starter specs do what their comments say."""

import re

import pytest

import fbc
from fbc.platforms import PLATFORMS
from fbc.reader import read_plant
from tests.reader.reading import EXAMPLES


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_starter_spec_has_no_warnings(folder, platform):
    build = fbc.check_spec(folder.write("plant.yaml", PLATFORMS[platform].starter()))
    assert list(build.diagnostics) == []


@pytest.mark.parametrize(
    ("name", "warnings"),
    [
        ("paper", {"flow-rejected"}),
        ("tunnel", set()),
        ("hall", {"flow-rejected"}),
        ("mine", set()),
        ("warehouse", set()),
        ("line", set()),
    ],
)
def test_the_plants_that_fit(name, warnings):
    assert {
        found.code for found in fbc.check_spec(EXAMPLES / f"{name}.yaml").diagnostics
    } == warnings


def test_the_plant_that_does_not():
    with pytest.raises(fbc.RefusedError) as caught:
        fbc.check_spec(EXAMPLES / "overloaded.yaml")
    (found,) = caught.value.diagnostics
    assert (found.code, found.data["cells"]) == ("c1-violation", ["filler", "capper"])


def test_the_mine_branches_where_it_says():
    plant, doubts = read_plant(EXAMPLES / "mine.yaml")
    heard = {cell.name: {plant.cells[n].name for n in cell.neighbours} for cell in plant.cells}
    assert heard["a1"] == {"m4", "m5", "m6", "a2", "a3"}
    assert heard["m15"] == {"m13", "m14"}
    assert [len(station.cells) for station in plant.stations] == [25] * 12
    assert doubts == []


@pytest.mark.parametrize("dropped", ["hops: 2", "range: 110m, radius: 50m"])
def test_the_mines_hops_and_positions_agree(folder, dropped):
    text = (EXAMPLES / "mine.yaml").read_text(encoding="utf-8")
    less = text.replace(f"{dropped}, ", "").replace(f", {dropped}", "")
    less = less if "hops:" in less else re.sub(r", joins: \[\w+]", "", less)
    assert dropped not in less
    assert folder.plant(less).cells == folder.plant(text).cells


@pytest.mark.parametrize("name", ["hall", "mine", "line"])
def test_the_plants_that_can_be_played_have_positions_and_a_radio(name):
    plant, _ = read_plant(EXAMPLES / f"{name}.yaml")
    assert plant.radio.slot_ns(plant.superframe.fragment_bytes) <= plant.superframe.slot_time_ns
    assert all(cell.position for cell in plant.cells)


def test_the_warehouse_is_as_large_as_it_says():
    plant, doubts = read_plant(EXAMPLES / "warehouse.yaml")
    assert (len(plant.cells), len(plant.stations), doubts) == (40, 80, [])
    assert all(station.cells for station in plant.stations)
