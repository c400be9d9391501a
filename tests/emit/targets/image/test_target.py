"""The images that fbc writes, decoded as the manual says, and the commands that handle them."""

import json
import zlib
from pathlib import Path

import pytest

import fbc
from fbc.emit.targets.image.contents import Action, Image, Link
from fbc.emit.targets.image.limits import misfits
from fbc.model.plant import Cell, Plant, Superframe
from tests.analysis.diff.test_edits import Editor
from tests.cli.running import FITS, GROWN, contents, run, write
from tests.emit.schedules import render
from tests.emit.targets.image import manual
from tests.emit.targets.image.plants import (
    SCHEDULES,
    files_of,
    images_in,
    lone_grant,
    rows_by_folder,
)

IMAGE = fbc.Settings(targets=["image"])
NO_ID = "zero-cbbbbbbccbbcbcbccccccbccccbbbcbbbbbb"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def decoded(files):
    return {folder: manual.rows_of(image) for folder, image in images_in(files).items()}


@pytest.mark.parametrize("name", SCHEDULES)
def test_an_image_says_what_schedule_json_says(name):
    assert decoded(files_of(name)) == rows_by_folder(files_of(name))


def test_the_manuals_fields_leave_no_byte_out():
    for image in images_in(files_of("loop")).values():
        assert manual.encode(manual.decode(image)) == image


def test_an_image_grows_with_neither_slots_nor_channels():
    frames = [(1, (6,)), (800, (6,)), (2000, (10**9, *range(40)))]
    images = [images_in(render(lone_grant(*frame), ["image"])) for frame in frames]
    assert len({len(image) for each in images for image in each.values()}) == 1


def test_the_target_writes_the_reader_once_and_an_image_for_each_device():
    assert run("compile", write("plant.yaml", FITS), "--target", "image").code == 0
    assert set(contents("build")) == {
        ".fbc-manifest",
        "schedule.json",
        "runtime/fbc_table.c",
        "runtime/fbc_table.h",
        *(f"cells/{folder}/table.bin" for folder in ("a", "b", "c", "a/stations/arm")),
    }
    assert run("compile", "plant.yaml").code == 0
    assert not images_in(contents("build"))
    assert not Path("build/runtime").exists()


@pytest.mark.parametrize(
    ("state", "change"),
    [("edited", lambda image: image[:-1]), ("stale", lambda image: image.replace(b"\n", b"\r\n"))],
)
def test_check_against_compares_images_to_the_byte(state, change):
    spec = write("plant.yaml", FITS.replace("slots: 8", "slots: 10"))
    fbc.compile_spec(spec, settings=IMAGE, depfile="build/tables.d")
    fbc.check_spec(spec, against="build", settings=IMAGE)
    file = Path("build/cells/a/table.bin")
    file.write_bytes(change(file.read_bytes()))
    with pytest.raises(fbc.RefusedError) as refusal:
        fbc.check_spec(spec, against="build", settings=IMAGE)
    (error,) = refusal.value.diagnostics
    assert error.data[state] == ["cells/a/table.bin"]
    assert (".gitattributes" in error.hint) == (state == "stale")


def test_nothing_else_may_take_the_place_of_the_targets_files():
    spec = write("plant.yaml", GROWN + "options: {targets: [image]}\n")
    write("mine/cell/table.bin.j2", "")
    side_file = run("compile", spec, "--depfile", "build/runtime/fbc_table.c", "--format", "json")
    assert side_file.codes == ["file-exists"]
    assert run("check", spec, "--templates", "mine", "--format", "json").codes == [
        "template-misplaced"
    ]


def asked_for(old, new):
    changes = fbc.diff_schedules(old, new).document()
    devices = changes["base_stations"] + changes["stations"]
    return {device["name"] for device in devices if device["needs_firmware"]}


@pytest.mark.parametrize("platform", ["generic", "rt-wifi"])
def test_diff_asks_for_every_device_whose_image_changed(platform):
    editor, before, outcomes = Editor(3, platform, True), None, set()
    editor.spec["options"] = {"targets": ["image", "c"], "baseline": "build"}
    for _ in range(14):
        editor.edit()
        try:
            fbc.compile_spec(write("plant.yaml", json.dumps(editor.spec)))
        except fbc.RefusedError:
            continue
        files = contents("build")
        assert decoded(files) == rows_by_folder(files)
        if before:
            old = write("old.json", before["schedule.json"].decode())
            asked = asked_for(old, "build")
            for folder, image in images_in(files).items():
                changed = before.get(f"{folder}/table.bin") != image
                outcomes.add((changed, Path(folder).name in asked))
        before = files
    # An RT-WiFi station is also asked for when its driver's copy of the others' slots changes.
    others = {(False, True)} if platform == "rt-wifi" else set()
    assert outcomes - others == {(True, True), (False, False)}


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ("[15, 20, 25, 26]", "[15, 20, 26, 25]", {"pumps", "tanks", "valve", "gauge"}),
        ("00:00:00:00:01", "00:00:00:00:09", {"pumps", "tanks", "valve"}),
        ("00:00:00:01:02", "00:00:00:01:09", {"tanks", "gauge"}),
        ("reward: 10", "reward: 11", set()),
    ],
)
def test_on_tsch_an_image_follows_its_motes_clock_and_peers(old, new, changed):
    fbc.init_spec("plant.yaml", platform="tsch")
    fbc.compile_spec("plant.yaml", "before", settings=IMAGE)
    write("plant.yaml", Path("plant.yaml").read_text().replace(old, new))
    fbc.compile_spec("plant.yaml", settings=fbc.Settings(targets=["image"], baseline="before"))
    before, after = images_in(contents("before")), images_in(contents("build"))
    assert {Path(folder).name for folder in after if after[folder] != before[folder]} == changed
    assert asked_for("before", "build") == changed


def one_cell_with(flows, channel=1, frame="slots: 8", stations="[]"):
    return (
        f"superframe: {{{frame}}}\nchannels: [{channel}]\n"
        "cells: [name: a, {name: b, neighbours: [a]}]\n"
        f"stations: {stations}\nflows:\n" + "".join(f"  - {{{flow}}}\n" for flow in flows)
    )


TWINS = ("plumless", "buckeroo")
UNFIT = {
    "flows 'buckeroo' and 'plumless' share the id 0x4ddb0c25": (
        one_cell_with(f"name: {name}, cell: a, period: 8" for name in TWINS),
        6,
    ),
    "stations 'buckeroo' and 'plumless' share the id": (
        one_cell_with(
            [f"name: {name}-f{len(set(name))}, station: {name}, period: 8" for name in TWINS],
            stations=str([{"name": name, "cell": "a"} for name in TWINS]),
        ),
        4,
    ),
    "has the id 0": (one_cell_with([f"name: {NO_ID}, cell: a, period: 8"]), 6),
    "`period` of flow 'f'": (
        one_cell_with(["name: f, cell: a, period: 4294967296, retries: 1"]),
        6,
    ),
}


@pytest.mark.parametrize("said", UNFIT)
def test_what_an_image_cannot_hold_is_refused_at_its_line(said):
    text, line = UNFIT[said]
    spec = write("plant.yaml", text)
    fbc.check_spec(spec)
    with pytest.raises(fbc.InputError) as refusal:
        fbc.compile_spec(spec, settings=IMAGE)
    (error,) = refusal.value.diagnostics
    assert (error.code, error.position.line) == ("target-unfit", line)
    assert said in error.message
    assert not Path("build").exists()


def test_ids_may_clash_between_images():
    assert len({zlib.crc32(name.encode()) for name in TWINS}) == 1
    flows = [
        f"name: {name}, cell: {cell}, period: 8" for name, cell in zip(TWINS, "ab", strict=True)
    ]
    fbc.check_spec(write("plant.yaml", one_cell_with(flows)), settings=IMAGE)


def test_the_largest_superframe_of_any_spec_fits():
    frame = "slots: 65535, slot_time: 3600s, fragment_size: 1000000kB"
    flows = ["name: f, cell: a, period: 100000000s"]
    fbc.compile_spec(write("plant.yaml", one_cell_with(flows, 65535, frame)), settings=IMAGE)
    records = manual.decode(Path("build/cells/a/table.bin").read_bytes())
    sizes = [records["header"][0][key] for key in ("slots", "slot_time_ns", "fragment_bytes")]
    assert [*sizes, records["grant"][0]["channel"]] == [65535, 3600 * 10**9, 10**9, 65535]
    beyond = run("check", write("plant.yaml", one_cell_with(flows, 65536, frame)))
    assert (beyond.code, "65,535" in beyond.err) == (2, True)


def test_more_links_than_an_index_can_name_are_refused():
    plant = Plant(Superframe(1, (1,)), (Cell("a", "a"),))
    for count, errors in ((65535, 0), (65536, 1)):
        image = Image("a", False, 0, plant.superframe, [], [Link(Action.SEND)] * count)
        assert len(misfits(plant, [image])) == errors
