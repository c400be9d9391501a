"""schedule.json: its schema, its layout, and what each file may depend on."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from importlib import resources
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from fbc.model.plant import Notes
from fbc.model.schedule import Admission
from fbc.outdir import write_folder
from fbc.schedule_json import plant_document, read_schedule
from fbc.schedule_json.syntax.printer import json_text
from tests.emit.schedules import ALL_TARGETS, HOSTILE, chain, drift, one_cell, render
from tests.fleets import road

SCHEMA = json.loads(resources.files("fbc.schemas").joinpath("schedule.schema.json").read_bytes())
SCHEDULES = [drift(), one_cell([]), one_cell(HOSTILE, station="\\"), chain(5, 6), road()]


def closed(schema):
    """The schema with no room for fields that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    inner = {key: closed(value) for key, value in schema.items()}
    return inner | {"additionalProperties": False} if "properties" in schema else inner


def under_cells(schedule):
    return {p: data for p, data in render(schedule, ALL_TARGETS).items() if p.startswith("cells/")}


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_the_schema_describes_every_field(schedule):
    Draft202012Validator.check_schema(SCHEMA)
    document = json.loads(render(schedule, [])["schedule.json"])
    Draft202012Validator(closed(SCHEMA)).validate(document)
    assert document == plant_document(schedule)


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_every_target_can_be_rendered_from_schedule_json_alone(schedule, tmp_path):
    targets = ALL_TARGETS if schedule.platform == "rt-wifi" else ALL_TARGETS[:3]
    files = render(schedule, targets)
    write_folder(tmp_path, files)
    assert read_schedule(tmp_path) == schedule
    assert render(read_schedule(tmp_path), targets) == files


def test_targets_choose_the_files():
    schedule = one_cell(["a"], station="s")
    assert set(render(schedule, [])) == {"schedule.json"}
    assert set(render(schedule, ["html"])) == {"schedule.json", "report.html"}
    assert set(render(schedule, ["json"])) == {"schedule.json", "cells/cell/schedule.json"}
    assert set(render(schedule, ["c", "c"])) == {
        "schedule.json",
        "cells/cell/fbc_schedule.h",
        "cells/cell/stations/st/fbc_station.h",
    }


@pytest.mark.parametrize(
    ("thousandths", "written"),
    [(177_000, "177"), (1, "0.001"), (300, "0.3"), (999_999_999_999_999, "999999999999.999")],
)
def test_rewards_are_written_exactly(thousandths, written, tmp_path):
    schedule = replace(one_cell([]), admission=Admission("auto", thousandths, thousandths))
    write_folder(tmp_path, render(schedule, []))
    assert f'"reward": {written}, ' in (tmp_path / "schedule.json").read_text()
    assert read_schedule(tmp_path).admission.reward == thousandths


def test_each_grant_and_flow_has_a_line_of_its_own():
    schedule = one_cell(HOSTILE)
    lines = render(schedule, [])["schedule.json"].split(b"\n")
    entries = [json.loads(line.rstrip(b",")) for line in lines if line.lstrip().startswith(b'{"')]
    document = plant_document(schedule)
    assert entries == document["cells"][0]["grants"] + document["flows"]


JSON_VALUES = st.recursive(
    st.none() | st.integers() | st.sampled_from(["}, {", "a", '"']),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["grants", "}, {"]), inner),
)


@settings(derandomize=True, deadline=None)
@given(JSON_VALUES)
def test_the_layout_never_changes_a_value(value):
    assert json.loads(json_text(value)) == value


def test_a_cell_file_holds_what_its_base_station_is_told():
    cell = json.loads(render(drift(), ["json"])["cells/portal/schedule.json"])
    assert (cell["format"], cell["name"], cell["slots"], cell["reserved"]) == (
        1,
        "portal",
        10,
        [8, 9],
    )
    assert [station["name"] for station in cell["stations"]] == ["drill", "fan", "loader"]
    assert [flow["name"] for flow in cell["flows"]] == ["pose", "speed"]
    assert cell["radios"][1] == {"channel": 6, "tsf_offset_us": 25600}
    assert cell["grants"] == plant_document(drift())["cells"][0]["grants"]
    assert (cell["x-ip"], cell["flows"][0]["x-pdo"]) == ("10.0.0.1", 3)


def test_only_what_moves_has_a_route():
    document = plant_document(road())
    truck, _cart, pump = document["stations"]
    assert (truck["cell"], truck["cells"], truck["directory"]) == (
        "b",
        ["b", "c"],
        "stations/truck",
    )
    assert ("cells" in pump, pump["directory"]) == (False, "cells/d/stations/pump")
    routes = [flow.get("cells") for flow in document["flows"]]
    assert routes == [["b", "c"], ["b", "c"], ["c", "e"], None]
    assert document["cells"][2]["crowding"]["vehicles"] == ["truck", "cart"]
    assert "vehicles" not in plant_document(drift())["cells"][0]["crowding"]


def test_a_cell_file_marks_what_moves_and_says_nothing_of_other_cells():
    files = render(road(), ["json"])
    cell = json.loads(files["cells/c/schedule.json"])
    assert [station["name"] for station in cell["stations"]] == ["cart", "truck"]
    for entry in cell["stations"] + cell["flows"]:
        assert (entry["cell"], entry["moves"], "cells" in entry) == ("c", True, False)
    assert [grant["moves"] for grant in cell["grants"]] == [True] * 5
    assert b"moves" not in files["cells/d/schedule.json"]


def test_cell_files_ignore_all_that_devices_are_not_told():
    schedule = drift()
    speed, pose, _rejected = schedule.flows
    portal, south = schedule.cells
    notes = Notes("Reworded", {"x-rack": {"tags": [1.5, None], "row": 2}, "x-ip": "10.0.0.1"})
    edited = replace(
        schedule,
        name="other",
        admission=Admission("dp", 1, 2),
        cells=(south, replace(portal, neighbours=(), position=None, crowding=None, notes=notes)),
        stations=schedule.stations[::-1],
        flows=(replace(pose, reward=5, notes=Notes(None, pose.notes.extras)), speed),
    )
    assert under_cells(edited) == under_cells(schedule)


def test_the_bytes_are_the_same_from_any_folder_locale_and_hash_seed(tmp_path):
    program = (
        "import hashlib; from tests.emit.schedules import *\n"
        "files = [render(drift(), ALL_TARGETS), render(chain(9, 4), ['html'])]\n"
        "print(hashlib.sha256(repr(files).encode()).hexdigest())"
    )
    root = Path(__file__).parents[2]
    settings = [
        (root, {"PYTHONHASHSEED": "1", "LC_ALL": "C.UTF-8"}),
        (tmp_path, {"PYTHONHASHSEED": "2", "LC_ALL": "C", "PYTHONUTF8": "0", "TZ": "Asia/Tokyo"}),
    ]
    digests = {
        subprocess.check_output(
            [sys.executable, "-c", program],
            cwd=cwd,
            env=os.environ | env | {"PYTHONPATH": str(root)},
        )
        for cwd, env in settings
    }
    assert len(digests) == 1
