"""Names, their folders, and references to them."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbc.reader.elaborate.folders import folder_name
from tests.reader.reading import BARE, PORTAL, flow_spec, lines, marked

CELLS = BARE + "interference: {hops: 1}\ncells:\n"
STATIONS = CELLS + "- name: portal\n- name: ramp\nstations:\n"


def test_names_are_text_as_typed(folder):
    names = ["NO", "off", "null", "~", "1.10", "1.1", "007", "7", "2024-01-01", "Süd", "Line 3"]
    spec = CELLS + "".join(f"- name: {name}\n" for name in names)
    spec += "flows:\n" + "".join(f"- {{name: {n}, cell: {n}, period: 1}}\n" for n in names)
    plant = folder.plant(spec)
    assert [cell.name for cell in plant.cells] == names
    assert [flow.cell for flow in plant.flows] == list(range(len(names)))


@pytest.mark.parametrize("name", ["*/", '"', "a\\", "a\nb", "{{ 7*7 }}", "::error::", "x" * 64])
def test_any_text_can_be_a_name(folder, name):
    assert folder.plant(f"{CELLS}- name: {json.dumps(name)}\n").cells[0].name == name


@pytest.mark.parametrize("name", ["", " ", "a\0b", "x" * 65])
def test_what_cannot_be_a_name(folder, name):
    assert folder.error(f"{CELLS}- name: {json.dumps(name)}\n").code == "invalid-value"


def test_folder_names_are_part_of_the_format():
    assert [folder_name(name) for name in ("Press-1", "_x", "Süd", "CON", "../x")] == [
        "Press-1",
        "_x",
        "Sud-be833bb8",
        "CON-a3dbc4b6",
        "x-d6b96a97",
    ]


@settings(derandomize=True, deadline=None)
@given(st.sets(st.text(min_size=1, max_size=64) | st.sampled_from(["nul", "Com1", "a/b", "a b"])))
def test_folders_are_portable_and_distinct(names):
    folders = {folder_name(name) for name in names}
    assert len(folders) == len(names)
    for folder in folders:
        assert re.fullmatch(r"[A-Za-z0-9_-]{1,64}", folder)
        assert folder.upper() not in ("NUL", "COM1")


def test_cells_that_differ_only_in_case_clash(folder):
    found = folder.error(CELLS + "- name: Press-1\n- name: press-1\n")
    assert (found.code, lines(found)) == ("folder-clash", [6, 5])


def test_a_name_may_not_take_anothers_derived_folder(folder):
    found = folder.error(CELLS + f"- name: Süd\n- name: {folder_name('Süd')}\n")
    assert found.code == "folder-clash"


def test_stations_clash_only_within_a_cell(folder):
    spec = STATIONS + "- {name: a, cell: portal}\n- {name: A, cell: ramp}\n"
    assert len(folder.plant(spec).stations) == 2
    assert folder.error(spec.replace("cell: ramp", "cell: portal")).code == "folder-clash"


def test_a_name_given_twice(folder):
    found = folder.error(CELLS + "- name: Press #1\n- name: Press #2\n")
    assert (found.code, lines(found)) == ("duplicate-name", [6, 5])
    assert "starts a comment" in found.hint


def test_an_unknown_name_is_one_error_with_a_suggestion(folder):
    flows = "".join(f"- {{name: f{n}, cell: protal, period: 1}}\n" for n in range(50))
    found = folder.error(f"{BARE}{PORTAL}flows:\n{flows}")
    assert (found.code, marked(found)) == ("unknown-name", "protal")
    assert found.hint == "did you mean 'portal'?"
    assert "50 times" in found.message


def test_a_cell_whose_name_was_lost_is_not_missed_by_its_flows(folder):
    spec = flow_spec("period: 1").replace("{name: portal", "{nmae: portal")
    assert marked(folder.error(spec)) == "nmae"


@pytest.mark.parametrize(
    ("entries", "code", "places"),
    [
        ("- {name: s, cell: ramp, channel: 7}", "unknown-name", [8, 2]),
        ("- {name: s, cell: ramp, channel: 1, tuning: hopping}", "contradiction", [8, 8]),
        (
            "- {name: s, cell: ramp, mac: 02:00:00:00:00:0a}\n"
            "- {name: t, cell: ramp, mac: 02-00-00-00-00-0A}",
            "duplicate-value",
            [9, 8],
        ),
        (
            "- {name: s, cell: ramp}\nflows: [{name: f, station: s, cell: portal, period: 1}]",
            "contradiction",
            [9, 8],
        ),
        ("- {name: s, cell: rump}\nflows: [{name: f, station: s, period: 1}]", "unknown-name", [8]),
    ],
)
def test_a_conflict_shows_both_places(folder, entries, code, places):
    found = folder.error(STATIONS + entries)
    assert (found.code, lines(found)) == (code, places)


def test_a_flow_is_in_its_stations_cell(folder):
    spec = STATIONS + "- {name: s, cell: ramp}\nflows: [{name: f, station: s, period: 1}]"
    for text in (spec, spec.replace("station: s", "station: s, cell: ramp")):
        flow = folder.plant(text).flows[0]
        assert (flow.station, flow.cell) == (0, 1)


def test_a_channel_listed_twice(folder):
    assert folder.error(BARE.replace("6]", "01]") + PORTAL).code == "duplicate-value"
