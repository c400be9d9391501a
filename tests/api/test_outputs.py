"""What a spec says arrives whole in every file that is written for it."""

import json

import pytest

import fbc
from tests.cli.running import write

ADDRESS = "00:12:4b:00:14:b5:d9:2e"
INITIALISER = "{0x00, 0x12, 0x4b, 0x00, 0x14, 0xb5, 0xd9, 0x2e}"
SPEC = f"""\
superframe: {{slots: 8}}
channels: [1]
interference: {{range: 2000}}
cells: [{{name: a, position: [0UNIT, 0UNIT]}}, {{name: b, position: [1200UNIT, 7.5UNIT]}}]
stations: [{{name: arm, cell: a, mac: "{ADDRESS}"}}]
flows: [{{name: pose, station: arm, period: 4}}]
"""


def compiled(folder, spec, **settings):
    file = write(folder.with_suffix(".yaml"), spec)
    fbc.compile_spec(file, folder, settings=fbc.Settings(**settings))
    return folder


def test_a_long_address_is_whole_in_every_output(tmp_path):
    write(
        tmp_path / "ours/station/mac.txt.j2", "{{ station.mac | c_bytes }}{{ table.mac | c_bytes }}"
    )
    out = compiled(tmp_path / "out", SPEC.replace("UNIT", ""), templates=tmp_path / "ours")
    expected = {
        "schedule.json": ADDRESS,
        "cells/a/schedule.json": ADDRESS,
        "cells/a/fbc_schedule.h": INITIALISER,
        "cells/a/stations/arm/fbc_station.h": INITIALISER,
        "cells/a/stations/arm/mac.txt": INITIALISER * 2,
    }
    for path, text in expected.items():
        assert text in (out / path).read_text(encoding="utf-8"), path
    assert fbc.verify_schedule(tmp_path / "out.yaml", out).diagnostics == ()


def test_the_last_byte_of_a_long_address_needs_new_firmware(tmp_path):
    spec = SPEC.replace("UNIT", "")
    old = compiled(tmp_path / "old", spec)
    new = compiled(tmp_path / "new", spec.replace("d9:2e", "d9:2f"), baseline=old)
    summary = fbc.diff_schedules(old, new).summary()
    assert summary[0] == "New firmware for 1 base station and 1 station."
    assert {"  - cell a: mac", "  - station arm: mac"} <= set(summary)
    before, after = (json.loads((each / "schedule.json").read_bytes()) for each in (old, new))
    assert before["cells"][0]["crc32"] != after["cells"][0]["crc32"]


@pytest.mark.parametrize("unit", ["ft", "m", ""])
def test_the_unit_of_length_is_in_the_schedule_and_the_report(tmp_path, unit):
    out = compiled(tmp_path / "out", SPEC.replace("UNIT", unit))
    assert json.loads((out / "schedule.json").read_bytes())["length_unit"] == (unit or None)
    report = (out / "report.html").read_text(encoding="utf-8")
    sentences = [line.strip() for line in report.splitlines() if "positions span" in line]
    assert sentences == [f"The positions span 1,200 {unit} by 7.5 {unit}."] * bool(unit)
