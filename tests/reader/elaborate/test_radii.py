"""A cell's `radius`, which adds to `range`."""

import random
from math import dist

import pytest

from tests.reader.elaborate.test_interference import layout
from tests.reader.reading import BARE, marked


@pytest.mark.parametrize("seed", range(20))
def test_it_gives_the_plant_that_lists_the_neighbours(folder, seed):
    rng = random.Random(seed)
    count, reach, usual, axes = (
        rng.randint(2, 30),
        rng.randint(0, 9),
        rng.randint(0, 3),
        2 + seed % 2,
    )
    points = [[rng.randint(-30, 30) for _ in range(axes)] for _ in range(count)]
    own = [rng.choice([None, None, 0, 1, 7, 25]) for _ in points]
    radii = [usual if radius is None else radius for radius in own]
    short, spelt = [], []
    for cell, point in enumerate(points):
        near = [
            f"c{other}"
            for other in range(cell)
            if dist(point, points[other]) <= reach + radii[cell] + radii[other] + 1e-9
        ]
        radius = "" if own[cell] is None else f", radius: {own[cell]}"
        short.append(f"position: {point}, neighbours: []{radius}")
        spelt.append(f"position: {point}, neighbours: {near}")
    plant = folder.plant(layout(f"range: {reach}, radius: {usual}", *short))
    assert plant == folder.plant(layout("", *spelt))


def pair(reach, radius, first, second):
    cells = (f"position: [{each}], neighbours: []" for each in (first, second))
    return layout(f"range: {reach}", f"{next(cells)}, radius: {radius}", next(cells))


@pytest.mark.parametrize(
    ("reach", "radius", "apart", "unit"),
    [("10", "4", 14, "ft"), ("10", "3.048m", 20, "m"), ("3.048m", "4", 14, "m")],
)
def test_a_bare_length_has_the_unit_of_the_positions(folder, reach, radius, apart, unit):
    near, far = (
        folder.plant(pair(reach, radius, "0ft, 0ft", f"0ft, {y}ft")) for y in (apart, apart + 0.01)
    )
    assert (near.cells[0].neighbours, far.cells[0].neighbours) == ((1,), ())
    assert near.length_unit == unit


@pytest.mark.parametrize(
    ("spec", "code", "place"),
    [
        (pair("1", "4m", "0, 0", "0, 1"), "mixed-units", "4m"),
        (pair("1m", "4", "0m, 0m", "0m, 1ft"), "mixed-units", "4"),
        (pair("1", "-4", "0, 0", "0, 1"), "invalid-value", "-4"),
        (layout("hops: 1", "radius: 2", "radius: 3"), "missing-key", "2"),
        (layout("hops: 1, radius: 5", "", ""), "missing-key", "5"),
        (layout("range: 1", "position: [0, 0]", "radius: 3"), "missing-key", "3"),
    ],
)
def test_mistakes(folder, spec, code, place):
    found = folder.error(spec)
    assert (found.code, marked(found)) == (code, place)


INCLUDING = f"{BARE}interference: {{range: 10}}\ncells: [include: list.csv]"


@pytest.mark.parametrize(
    "data",
    [
        "name,x,y,radius\na,0,0,2.5\nb,0,12.5,\n",
        "name;X (m);Y (m);Radius (cm)\na;0;0;250\nb;0;12,5;\n",
        "name,x_ft,y_ft,radius_ft\na,0,0,2.5\nb,0,12.5,\n",
        "name,x (yd),y (yd),radius (yd)\na,0,0,2.5\nb,0,12.5,\n",
    ],
)
def test_its_csv_column_is_read_under_format_2(folder, data):
    folder.write("list.csv", data)
    assert folder.read(f"format: 2\n{INCLUDING}")[0].cells[0].neighbours == (1,)
    assert folder.read(INCLUDING)[0].cells[0].neighbours == ()


def test_a_column_in_a_unit_that_cannot_be_converted_is_one_error(folder):
    folder.write("list.csv", "name,x (m),y (m),radius (yd)\na,0,0,2\nb,0,12,3\n")
    assert folder.error(f"format: 2\n{INCLUDING}").code == "mixed-units"
