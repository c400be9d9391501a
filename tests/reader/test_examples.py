"""The examples and the starter specs do what their comments say."""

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


def test_the_warehouse_is_as_large_as_it_says():
    plant, doubts = read_plant(EXAMPLES / "warehouse.yaml")
    assert (len(plant.cells), len(plant.stations), doubts) == (40, 80, [])
    assert all(station.cells for station in plant.stations)
