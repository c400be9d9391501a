"""Files as editors save them, and files that include others."""

import json
import os
import unicodedata
from pathlib import Path

import pytest
import yaml

from fbc.model.diagnostics import InputError
from fbc.reader import read_plant
from tests.reader.reading import BARE, PORTAL, flow_spec, marked

CLEAN = """\
superframe:
  slots: 10
  slot_time: 512µs
channels: [1]
cells:
  - name: Süd   # the south end
flows:
  - {name: pose, cell: Süd, period: 10ms}
"""
INCLUDING = f"{BARE}{PORTAL}flows:\n- include: "


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n").encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace("Süd", unicodedata.normalize("NFD", "Süd"), 1),
        CLEAN.rstrip(),
        json.dumps(yaml.safe_load(CLEAN), separators=(",", ":")),
        json.dumps(yaml.safe_load(CLEAN), indent=2),
    ],
    ids=lambda data: ascii(data)[:12],
)
def test_every_way_to_save_a_spec_gives_the_same_plant(folder, data):
    assert folder.plant(data) == folder.plant(CLEAN)


def test_json_with_tabs_and_escaped_emoji(folder):
    document = yaml.safe_load(CLEAN) | {"name": "\U0001f916 \\ud83e\\udd16"}
    assert folder.plant(json.dumps(document, indent="\t")).name == document["name"]


def test_windows_1252_is_read_with_a_warning(folder):
    plant, (warning,) = folder.read(CLEAN.encode("cp1252"))
    assert plant == folder.plant(CLEAN)
    assert (warning.code, marked(warning)) == ("assumed-encoding", "µ")
    assert "Windows-1252" in warning.message


def test_damaged_utf8_is_not_taken_for_windows_1252(folder):
    found = folder.error(CLEAN.encode().replace(b"pose", b"p\xf6se"))
    assert (found.code, found.position[1:3]) == ("not-text", (8, 13))


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("", "empty-spec"),
        ("# later\n---\n", "empty-spec"),
        ("- a\n- b\n", "invalid-value"),
        ("on: push\njobs: {}\n", "invalid-value"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not-text"),
        (b"name: \x81\x8d", "not-text"),
    ],
)
def test_a_file_that_is_no_spec_is_one_error(folder, data, code):
    assert folder.error(data).code == code


@pytest.mark.parametrize(
    ("name", "says"), [(".", "is a folder"), ("plant.yml", "did you mean 'plant.yaml'")]
)
def test_a_path_that_is_no_file(folder, name, says):
    folder.write("plant.yaml", CLEAN)
    with pytest.raises(InputError) as caught:
        read_plant(folder.path / name)
    (found,) = caught.value.diagnostics
    assert says in f"{found.message} {found.hint}"


def test_includes_keep_their_order_and_are_relative_to_their_own_file(folder):
    folder.write("parts/a.yaml", "- {name: a, cell: portal, period: 1}\n- include: deep\\b.csv\n")
    folder.write("parts/deep/b.csv", "name,cell,period\nb,portal,2\n")
    folder.write("c.YML", "x-c: &c {cell: portal}\nflows: [{name: c, period: 3, <<: *c}]\n")
    folder.write("none.yaml", "# nothing yet\n")
    spec = flow_spec("period: 1") + "".join(
        f"  - include: {name}\n" for name in ("parts/a.yaml", "none.yaml", "c.YML")
    )
    plant = folder.plant(spec)
    assert [flow.name for flow in plant.flows] == ["f", "a", "b", "c"]
    assert [path.relative_to(folder.path).as_posix() for path in plant.files] == [
        "plant.yaml",
        "parts/a.yaml",
        "parts/deep/b.csv",
        "none.yaml",
        "c.YML",
    ]


def test_an_error_points_into_the_included_file(folder, monkeypatch):
    monkeypatch.chdir(folder.path)
    folder.write("flows.yaml", "\n- {name: a, cell: portal, period: 0}\n")
    folder.write("site/plant.yaml", INCLUDING + "../flows.yaml")
    with pytest.raises(InputError, match=r"^flows\.yaml:2:35: "):
        read_plant(Path("site/plant.yaml"))


@pytest.mark.parametrize(
    ("name", "content", "code", "says"),
    [
        ("a.yaml", "- include: b.yaml", "include-loop", "include each other"),
        ("a.yaml", "- include: plant.yaml", "include-loop", "include each other"),
        ("a.yaml", "[include: empty.yaml, include: ./empty.yaml]", "include-loop", "twice"),
        ("a.yaml", "cells: []", "invalid-value", "a list of flows"),
        ("a.yaml", "- include: gone.csv", "unreadable-file", "does not exist"),
        ("a.yaml", f"- include: {'x' * 300}", "unreadable-file", "cannot be read"),
        ("a.yaml", "- {include: empty.yaml, cell: portal}", "unknown-key", "stands alone"),
        ("a.xlsx", b"PK\x03\x04\x14\0\x06\0", "not-text", "save it as CSV"),
        ("a.csv", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "not-text", "save it as CSV"),
    ],
)
def test_includes_that_fail(folder, name, content, code, says):
    folder.write(name, content)
    folder.write("b.yaml", "- include: a.yaml")
    folder.write("empty.yaml", "")
    found = folder.error(INCLUDING + name)
    assert found.code == code
    assert says in f"{found.message} {found.hint}"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_an_included_pipe_is_refused_rather_than_waited_for(folder):
    os.mkfifo(folder.path / "flows.csv")
    assert folder.error(INCLUDING + "flows.csv").code == "unreadable-file"


def test_a_lost_file_of_cells_does_not_make_every_reference_an_error(folder):
    spec = flow_spec("period: 1").replace("{name: portal}", "{include: cells.csv}")
    assert folder.error(spec).code == "unreadable-file"


def test_a_second_merge_key_is_refused_since_readers_disagree_on_it(folder):
    found = folder.error(flow_spec("<<: {period: 2}, <<: {period: 3}"))
    assert (found.code, marked(found), len(found.related)) == ("duplicate-key", "<<", 1)


def test_a_minor_version_above_ours_needs_a_newer_fbc(folder):
    assert folder.error(f"format: 2.1\n{BARE}{PORTAL}").code == "newer-format"
