"""RT-WiFi tables, read back against a stand-in for the driver's header."""

import json
from dataclasses import replace

import pytest

from fbc.model.diagnostics import InputError
from fbc.model.plant import Superframe
from fbc.model.schedule import Grant, Schedule, ScheduledCell, ScheduledStation
from fbc.outdir import write_folder
from tests.emit.compilers import HOSTED, LANGUAGES, SOURCES, compile_with, read_back
from tests.emit.schedules import HOSTILE, drift, one_cell, render

BEACON, TX, RX, SHARED = range(4)


def one_radio(names):
    stations = tuple(
        ScheduledStation(
            name, f"s{n}", "c*/", "fixed", 6, f"02:00:00:00:{n // 256:02x}:{n % 256:02x}"
        )
        for n, name in enumerate(names)
    )
    upkeep = [Grant(slot, 6, None, name, "uplink") for slot, name in enumerate(names)]
    cell = ScheduledCell("c*/", "c", (*upkeep, Grant(len(names), 6)))
    return Schedule(Superframe(400, (6,), slot_time_ns=256_000), (cell,), stations)


def assert_radio_reads_back(folder, channel, *toolchain):
    """Checks the access point and its last station."""
    plant = json.loads((folder / "schedule.json").read_bytes())
    cell = plant["cells"][0]
    members = sorted(
        (s for s in plant["stations"] if s["channel"] == channel), key=lambda s: s["name"]
    )
    radio = folder / cell["directory"] / f"rtwifi/ch{channel}"
    last = radio / "stations" / members[-1]["directory"].rpartition("/")[2]
    access_point = read_back("read_rtwifi.c", [radio / "ap"], *toolchain)
    station = read_back("read_rtwifi.c", [last], *toolchain)

    assert (access_point.pop("local_id"), station.pop("local_id")) == (0xFF, len(members) - 1)
    assert access_point == station
    assert station["settings"] == [{512_000: 7, 256_000: 8}[plant["slot_time_ns"]], 0, 1, 1]
    assert station["macs"] == [member["mac"] for member in members]
    assert [offset for _, offset, _ in station["links"]] == list(range(plant["slots"]))
    directions = {TX: "uplink", RX: "downlink", SHARED: None}
    assert [
        (slot, directions[kind], None if kind == SHARED else members[sta_id]["name"])
        for kind, slot, sta_id in station["links"]
        if kind != BEACON
    ] == [
        (g["slot"], g["direction"], g["station"]) for g in cell["grants"] if g["channel"] == channel
    ]


@pytest.mark.parametrize(("compiler", "language"), HOSTED)
def test_tables_read_back_as_schedule_json(compiler, language, tmp_path):
    write_folder(tmp_path, render(drift(), ["rtwifi"]))
    for channel in (1, 6):
        assert_radio_reads_back(tmp_path, channel, compiler, language)


@pytest.mark.parametrize("names", [HOSTILE, [f"s{n}" for n in range(255)]], ids=["hostile", "255"])
def test_a_radio_with_awkward_or_many_stations(names, tmp_path):
    write_folder(tmp_path, render(one_radio(names), ["rtwifi"]))
    assert_radio_reads_back(tmp_path, 6)


@pytest.mark.parametrize("language", LANGUAGES)
def test_tables_compile_for_arm(language, tmp_path):
    write_folder(tmp_path, render(one_radio(HOSTILE), ["rtwifi"]))
    header = tmp_path / "cells/c/rtwifi/ch6/ap/rt-wifi-sched.h"
    arguments = ["-ffreestanding", f"-I{SOURCES}", "-c", header, "-o", tmp_path / "tables.o"]
    compile_with("arm-none-eabi-gcc", language, *arguments)


def test_only_radios_with_stations_get_tables():
    nodes = {path.rpartition("/")[0] for path in render(drift(), ["rtwifi"]) if "rtwifi" in path}
    assert nodes == {
        "cells/portal/rtwifi/ch1/ap",
        "cells/portal/rtwifi/ch1/stations/fan",
        "cells/portal/rtwifi/ch6/ap",
        "cells/portal/rtwifi/ch6/stations/drill",
        "cells/portal/rtwifi/ch6/stations/loader",
    }


@pytest.mark.parametrize(
    ("schedule", "demand"),
    [
        (one_radio([f"s{n}" for n in range(256)]), "at most 255 stations"),
        (one_cell(["a"], station="s"), "slots of 256us or 512us"),
        (replace(one_cell(["a"], station="s"), superframe=drift().superframe), "a MAC"),
        (
            replace(
                drift(), stations=tuple(replace(s, mac=f"{s.mac}:00:01") for s in drift().stations)
            ),
            "MACs of 6 bytes",
        ),
    ],
)
def test_what_the_driver_cannot_run_is_refused(schedule, demand):
    with pytest.raises(InputError, match=demand):
        render(schedule, ["rtwifi"])
