"""Specs and output folders stored with a release still open, whole. The fixtures never change."""

import json
import shutil
from pathlib import Path

import pytest

import fbc
from fbc.emit import plant_document, read_schedule

STORED = sorted(path.parent for path in Path(__file__).parent.glob("*/*/schedule.json"))


def spec_of(folder):
    return folder.with_suffix(".yaml")


def holds_all_of(new, old):
    """Later releases may add keys, but may not lose or change one."""
    if isinstance(old, dict):
        return all(key in new and holds_all_of(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds_all_of, new, old))
    return new == old


@pytest.fixture(params=STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def folder(request):
    return request.param


def test_format_one_is_stored():
    assert [path.name for path in STORED if path.parent.name == "1"] == ["hall", "paper", "tunnel"]


def test_the_schedule_verifies_against_its_spec(folder):
    assert fbc.verify_schedule(spec_of(folder), folder).diagnostics == ()


def test_nothing_of_the_schedule_is_lost_in_reading(folder):
    stored = json.loads((folder / "schedule.json").read_text(encoding="utf-8"))
    assert holds_all_of(json.loads(json.dumps(plant_document(read_schedule(folder)))), stored)


def test_the_folder_is_current_and_as_a_baseline_needs_no_new_firmware(folder, tmp_path):
    assert fbc.check_spec(spec_of(folder), against=folder).output.written == ()
    copy = shutil.copytree(folder, tmp_path / "tables")
    fbc.compile_spec(spec_of(folder), copy, settings=fbc.Settings(baseline=copy))
    assert not fbc.diff_schedules(folder, copy).needs_firmware


def test_the_overloaded_spec_still_opens_and_is_still_refused():
    with pytest.raises(fbc.RefusedError) as refusal:
        fbc.check_spec(Path(__file__).parent / "1" / "overloaded.yaml")
    assert [found.code for found in refusal.value.diagnostics] == ["c1-violation"]
