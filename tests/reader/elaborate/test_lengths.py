"""Positions and `range` with units, in values and in headings."""

import json
import random
from fractions import Fraction

import pytest

import fbc
from tests.reader.reading import BARE, marked

MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "km": 10**6, "ft": Fraction(3048, 10)}


def layout(reach, *positions):
    cells = "".join(f"- {{name: c{n}, position: [{each}]}}\n" for n, each in enumerate(positions))
    return f"{BARE}interference: {{range: {reach}}}\ncells:\n{cells}"


def included(folder, reach, *files):
    for number, text in enumerate(files):
        folder.write(f"{number}.csv", text)
    includes = ", ".join(f"include: {number}.csv" for number in range(len(files)))
    return f"{BARE}interference: {{range: {reach}}}\ncells: [{includes}]\n"


@pytest.mark.parametrize("seed", range(10))
def test_neighbours_do_not_depend_on_the_units(folder, seed):
    rng = random.Random(seed)

    def length(steps):
        unit = rng.choice(list(MILLIMETRES))
        return f"{float(steps * Fraction(1524, MILLIMETRES[unit]))}{unit}"

    points = [(rng.randint(-5, 5), rng.randint(-5, 5)) for _ in range(15)]
    plant, _ = folder.read(layout(length(5), *(f"{length(x)}, {length(y)}" for x, y in points)))
    bare, _ = folder.read(layout(5, *(f"{x}, {y}" for x, y in points)))
    assert [cell.neighbours for cell in plant.cells] == [cell.neighbours for cell in bare.cells]
    metres = [(x * Fraction("1.524"), y * Fraction("1.524")) for x, y in points]
    assert [cell.position for cell in plant.cells] == metres
    assert (plant.length_unit, bare.length_unit) == ("m", None)


@pytest.mark.parametrize(
    ("reach", "unit", "x"), [("30", "ft", 30), ("30 feet", "ft", 30), ("9.144m", "m", "9.144")]
)
def test_lengths_of_one_unit_keep_it(folder, reach, unit, x):
    plant = folder.plant(layout(reach, "0ft, 0ft", "30ft, 0 FT"))
    assert (plant.length_unit, plant.cells[1].position) == (unit, (Fraction(x), 0))


@pytest.mark.parametrize(
    ("reach", "files"),
    [
        ("25", ["name,X (m),Y (m)\na,0,0\nb,20,0\n"]),
        ("25", ["name,x_m,y in metres\na,0,0\nb,20,0\n"]),
        ("25", ["name,x,y\n,m,[m]\na,0,0\nb,20,0\n"]),
        ("25", ["name;X (m, east);Y (north in m)\na;0;0\nb;20;0\n"]),
        ("25", ["name,position (m)\na,0 0\nb,20 m 0 m\n"]),
        ("25m", ["name,X (m),Y (m),Z (cm)\na,0,0,0\nb,20,0,1500\n"]),
        ("25m", ["name,X (ft),Y (ft)\na,0,0\n", "name,X (m),Y (m)\nb,20,0\n"]),
        ("25m", ["name,X (km),Y (km)\na,0,0\nb,20m,0\n"]),
    ],
)
def test_units_in_headings(folder, reach, files):
    plant = folder.plant(included(folder, reach, *files))
    assert (plant.length_unit, plant.cells[0].neighbours) == ("m", (1,))
    assert plant.cells[1].position[:2] == (20, 0)


@pytest.mark.parametrize(
    ("reach", "files", "place"),
    [
        ("25", ["name,X (m),Y (m),Z (cm)\na,0,0,0\nb,20,0,300\n"], "25"),
        ("25", ["name,X (ft),Y (ft)\na,0,0\n", "name,X (m),Y (m)\nb,20,0\n"], "25"),
        ("25m", ["name,x,y\na,0,0\nb,20,0\n"], "25m"),
        ("25m", ["name,X (yd),Y (yd)\na,0,0\nb,20,0\n"], "25m"),
        ("25", ["name,X (m),Y (m),Z\na,0,0,7\nb,20,0,3\n"], "7"),
        ("25", ["name,X (m),Y (m),Z (in)\na,0,0,7\nb,20,0,3\n"], "7"),
        ("25", ["name,X (yd),Y (yd),Z (in)\na,0,0,7\nb,20,0,3\n"], "7"),
        ("25", ["name,X (m),Y (m),Z (10 m)\na,0,0,7\nb,20,0,3\n"], "7"),
        ("25", ["name,x,y\na,0m,0m\nb,20,0m\n"], "20"),
    ],
)
def test_lengths_that_cannot_be_compared_are_an_error(folder, reach, files, place):
    found = folder.error(included(folder, reach, *files))
    assert (found.code, marked(found)) == ("mixed-units", place)


def test_a_unit_that_all_share_need_not_be_known(folder):
    plant, notes = folder.read(included(folder, "25", "name,X (yd),Y (yd)\na,0,0\nb,20,0\n"))
    assert {(note.code, note.severity) for note in notes} == {("unknown-unit", "note")}
    assert (plant.length_unit, plant.cells[0].neighbours) == (None, (1,))


def test_format_1_skips_the_columns_that_it_always_has(folder):
    folder.write("cells.csv", "name,x_m,y_m\na,1,2\n")
    spec = f"{BARE}cells: [include: cells.csv]\n"
    plant, warnings = folder.read(spec)
    assert plant.cells[0].position is None
    assert [(each.code, "`format: 2`" in each.hint) for each in warnings] == [
        ("unknown-column", True)
    ] * 2
    assert folder.plant("format: 2\n" + spec).cells[0].position == (1, 2)


@pytest.mark.parametrize("row", ["b,,5", "b,5,"])
def test_a_blank_coordinate_gets_a_hint_for_a_spreadsheet(folder, row):
    found = folder.error(included(folder, "25", f"name,x,y\na,0,0\n{row}\n"))
    assert (found.position.line, found.hint.split(";")[0]) == (3, "fill it in")


def test_a_schedule_that_names_no_unit_still_verifies_and_one_that_lies_does_not(folder):
    spec = folder.write("a.yaml", included(folder, "25", "name,X (m),Y (m)\na,0,0\nb,20,0\n"))
    fbc.compile_spec(spec, folder.path / "out")
    document = json.loads((folder.path / "out/schedule.json").read_text(encoding="utf-8"))
    assert document.pop("length_unit") == "m"
    assert (
        fbc.verify_schedule(spec, folder.write("old.json", json.dumps(document))).diagnostics == ()
    )
    untrue = folder.write("untrue.json", json.dumps(document | {"length_unit": "ft"}))
    (found,) = fbc.verify_schedule(spec, untrue).diagnostics
    assert (found.code, found.data["field"]) == ("stale-claim", "length_unit")
