"""Specs and output folders stored with a release still open, whole. The fixtures never change."""

import hashlib
import json
import re
import shutil
from pathlib import Path

import pytest

import fbc
from fbc.schedule_json import plant_document, read_schedule
from tests.cli.running import write
from tests.emit.compilers import read_back

HERE = Path(__file__).parent
STORED = sorted(path.parent for path in HERE.rglob(".fbc-manifest"))
READERS = {
    "fbc_schedule.h": "read_cell.c",
    "fbc_station.h": "read_station.c",
    "rt-wifi-sched.h": "read_rtwifi.c",
}


def spec_of(folder):
    return folder.with_name("plant.yaml" if folder.name == "tables" else f"{folder.name}.yaml")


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


@pytest.mark.parametrize("name", ["mine", "process-plant", "warehouse"])
def test_a_large_folder_that_is_stored_as_an_archive_opens_too(name, tmp_path):
    stored = shutil.copytree(HERE / "1.1", tmp_path / "repo")
    shutil.unpack_archive(stored / f"{name}.tar.xz", stored)
    test_the_schedule_verifies_against_its_spec(stored / name)
    test_nothing_of_the_schedule_is_lost_in_reading(stored / name)
    test_the_folder_is_current_and_has_no_new_warning(stored / name)


def test_format_one_is_stored():
    stored = [path.name for path in STORED if path.parent.name == "1"]
    assert stored == ["hall", "paper", "tunnel", "tables"]


def test_the_schedule_verifies_against_its_spec(folder):
    found = fbc.verify_schedule(spec_of(folder), folder).diagnostics
    assert {each.severity for each in found} <= {"note"}


def test_nothing_of_the_schedule_is_lost_in_reading(folder):
    stored = json.loads((folder / "schedule.json").read_text(encoding="utf-8"))
    assert holds_all_of(json.loads(json.dumps(plant_document(read_schedule(folder)))), stored)


@pytest.fixture
def copy(folder, tmp_path):
    """The folder, in a copy of all that is stored beside it."""
    return shutil.copytree(folder.parent, tmp_path / "repo") / folder.name


@pytest.fixture
def upgraded(copy):
    """The copy, compiled again with itself as the baseline."""
    fbc.compile_spec(spec_of(copy), copy, settings=fbc.Settings(baseline=copy))
    return copy


def test_the_folder_is_current_and_has_no_new_warning(folder):
    strict = fbc.Settings(strict=True, ignore=["flow-rejected"])
    assert fbc.check_spec(spec_of(folder), against=folder, settings=strict).output.written == ()


def test_the_folder_is_current_though_a_fresh_plan_picks_other_grants(folder):
    stored = json.loads((folder / "schedule.json").read_bytes())

    def grants(schedule):
        return [cell["grants"] for cell in schedule["cells"]]

    differing = 0
    for placement in ("spread", "packed"):
        afresh = fbc.Settings(placement=placement, no_baseline=True)
        differing += grants(fbc.check_spec(spec_of(folder), settings=afresh).schedule) != grants(
            stored
        )
        settings = fbc.Settings(placement=placement)
        assert (
            fbc.check_spec(spec_of(folder), against=folder, settings=settings).output.written == ()
        )
    assert differing


def test_as_a_baseline_it_keeps_its_files_grants_and_checksums(folder, upgraded):
    difference = fbc.diff_schedules(folder, upgraded)
    assert difference.summary() == ["No device needs new firmware."]
    old, new = (json.loads((each / "schedule.json").read_bytes()) for each in (folder, upgraded))
    for key in ("grants", "crc32", "radios"):
        assert holds_all_of(*([cell[key] for cell in each["cells"]] for each in (new, old)))
    assert listed_in(upgraded) == listed_in(folder)
    assert fbc.check_spec(spec_of(upgraded), against=upgraded).output.written == ()


def test_a_program_for_the_old_headers_reads_the_same_from_the_new(folder, upgraded, tmp_path):
    old = shutil.copytree(folder, tmp_path / "old")
    headers = [Path(path) for path in listed_in(old) if Path(path).name in READERS]
    assert headers
    for header in headers:
        places = [header.parent, Path(*header.parts[:2])]
        before, after = (
            read_back(READERS[header.name], [root / place for place in places])
            for root in (old, upgraded)
        )
        assert before == after
        assert macros_in(old / header) <= macros_in(upgraded / header)


def macros_in(header):
    return set(re.findall(r"^#define .*", header.read_text(), re.MULTILINE))


def listed_in(folder):
    return [line.split("  ")[1] for line in (folder / ".fbc-manifest").read_text().splitlines()]


def first_header(folder):
    return min(folder.rglob("fbc_schedule.h"))


def rewrite_manifest(folder, paths):
    digests = {path: hashlib.sha256((folder / path).read_bytes()).hexdigest() for path in paths}
    write(folder / ".fbc-manifest", "".join(f"{digests[p]}  {p}\n" for p in sorted(paths)))


def substitute(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(encoding="utf-8"), count=1)
    assert count
    write(path, text)


def edit_a_table(folder):
    substitute(first_header(folder), r"(/\* \d+ \*/ .*)FBC_IDLE", r"\1FBC_OWN")


def edit_a_table_and_the_manifest(folder):
    edit_a_table(folder)
    rewrite_manifest(folder, listed_in(folder))


def lose_a_table(folder):
    first_header(folder).unlink()


def lose_a_table_and_its_line_of_the_manifest(folder):
    lose_a_table(folder)
    rewrite_manifest(folder, [path for path in listed_in(folder) if (folder / path).exists()])


def leave_a_table_over(folder):
    write(folder / "cells/gone/fbc_schedule.h", first_header(folder).read_text())
    rewrite_manifest(folder, [*listed_in(folder), "cells/gone/fbc_schedule.h"])


def add_a_channel(folder):
    substitute(spec_of(folder), r"(?m)^(channels: \[.*)\]", r"\1, 149]")


def rename_the_plant(folder):
    substitute(spec_of(folder), r"(?m)^name: ", "name: new-")


@pytest.mark.parametrize(
    "change",
    [
        edit_a_table,
        edit_a_table_and_the_manifest,
        lose_a_table,
        lose_a_table_and_its_line_of_the_manifest,
        leave_a_table_over,
        add_a_channel,
        rename_the_plant,
    ],
)
def test_a_change_to_the_folder_or_its_spec_still_fails_the_check(copy, change):
    change(copy)
    with pytest.raises(fbc.RefusedError) as refusal:
        fbc.check_spec(spec_of(copy), against=copy)
    assert refusal.value.diagnostics[-1].code == "out-of-date"


def test_a_users_templates_are_held_to_what_the_release_gave_them(tmp_path):
    tables = shutil.copytree(HERE / "repos/1", tmp_path / "repo") / "tables"
    shutil.copy(tables / "schedule.json", tables / "copy.json")
    rewrite_manifest(tables, [*listed_in(tables), "copy.json"])
    template = write(tmp_path / "ours/plant/copy.json.j2", "{{ plant | json }}\n")
    settings = fbc.Settings(templates=tmp_path / "ours")
    assert fbc.check_spec(spec_of(tables), against=tables, settings=settings).output.written == ()

    write(template, "{{ plant.length_unit }}\n")
    with pytest.raises(fbc.RefusedError):
        fbc.check_spec(spec_of(tables), against=tables, settings=settings)


def test_a_users_schedule_json_need_not_know_of_later_fields(tmp_path):
    tables = HERE / "repos/1/tables"
    stored = (tables / "schedule.json").read_text(encoding="utf-8")
    write(tmp_path / "plant/schedule.json.j2", stored)
    assert fbc.check_spec(spec_of(tables), settings=fbc.Settings(templates=tmp_path)).schedule


def test_the_overloaded_spec_still_opens_and_is_still_refused():
    with pytest.raises(fbc.RefusedError) as refusal:
        fbc.check_spec(Path(__file__).parent / "1" / "overloaded.yaml")
    assert [found.code for found in refusal.value.diagnostics] == ["c1-violation"]
