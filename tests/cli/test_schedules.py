"""The commands that read a schedule: `verify`, `simulate` and `diff`."""

import json
import re
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.cli.running import EXAMPLES, FITS, GROWN, run


@pytest.fixture
def built(plant):
    assert run("compile", plant).code == 0
    return Path("build/schedule.json")


@contextmanager
def editing(path):
    schedule = json.loads(path.read_text())
    yield schedule
    path.write_text(json.dumps(schedule, indent=1))


def test_verify_passes_a_compiled_schedule(plant, built):
    done = run("verify", plant, built, "--strict")
    assert done == (0, "The schedule breaks no rule: 9 grants in 3 cells, serving 3 flows\n", "")


def test_verify_points_at_both_grants_of_a_collision(plant, built):
    with editing(built) as schedule:
        taken = schedule["cells"][0]["grants"][0]
        schedule["cells"][1]["grants"][-1].update(slot=taken["slot"], channel=taken["channel"])
    done = run("verify", plant, built)
    assert done.code == 1
    assert "error[collision]: neighbours a and b both hold" in done.err
    assert re.search(r"schedule.json:\d+:\d+: note: a holds it for flow pose", done.err)


def test_verify_needs_only_the_grants(plant, built):
    with editing(built) as schedule:
        for key in schedule.keys() - {"slots", "channels", "cells"}:
            del schedule[key]
    done = run("verify", plant, built, "--format", "json")
    assert (done.code, set(done.codes)) == (0, {"stale-claim"})
    assert run("verify", plant, built, "--strict").code == 1
    assert run("verify", plant, built, "--strict", "--ignore", "stale-claim").code == 0
    assert run("simulate", plant, built).code == 0


@pytest.mark.parametrize("command", ["verify", "simulate"])
def test_a_schedule_for_an_older_spec_is_refused(plant, built, command):
    plant.write_text(GROWN)
    done = run(command, plant, built, "--format", "json")
    assert (done.code, done.codes) == (1, ["flow-unserved"])


@pytest.mark.parametrize("command", ["verify", "simulate", "diff"])
@pytest.mark.parametrize("schedule", ["nothing.json", "plant.yaml", "build/cells/a/schedule.json"])
def test_a_file_that_is_no_schedule_is_bad_input(plant, built, command, schedule):
    done = run(command, built if command == "diff" else plant, schedule, "--format", "json")
    assert (done.code, len(done.codes)) == (2, 1)


def test_simulate_plans_if_it_is_given_no_schedule(plant, built):
    planned = run("simulate", plant, "--format", "json")
    assert planned == run("simulate", plant, built, "--format", "json")
    flows = planned.document["flows"]
    assert [flow["name"] for flow in flows] == ["pose", "log", "video"]
    assert all(flow["observed_delay"] == flow["worst_delay"] for flow in flows)


def test_simulate_shows_times_and_fails_on_an_exceeded_bound(plant):
    plant.write_text(
        "superframe: {slots: 4, slot_time: 1ms}\nchannels: [1]\ncells: [{name: a}]\n"
        "flows: [{name: pose, cell: a, period: 4ms}]\n"
    )
    run("compile", plant)
    with editing(Path("build/schedule.json")) as schedule:
        schedule["flows"][0]["worst_delay"] = 4
    done = run("simulate", plant, "build")
    assert done.code == 1
    row = " ".join(done.out.splitlines()[1].split())
    assert row == "OVER pose 5 slots (5ms) 4 slots (4ms) - 2 3"
    assert "error[bound-exceeded]" in done.err


def test_diff_in_every_format(plant, built):
    assert run("diff", built, built) == (0, "No device needs new firmware.\n", "")
    plant.write_text(GROWN.replace("  - {name: video, cell: c, period: 2, reward: 5}\n", ""))
    run("compile", plant, "-o", "next", "--baseline", built)
    assert run("diff", "build", "next").out.splitlines()[:10] == [
        "New firmware for 2 base stations.",
        "",
        "Flows",
        "  - dropped: video in c: removed from the spec",
        "  - added: alarm in b, worst delay 9 slots",
        "",
        "New tables",
        "  - cells b and c: flows, grants",
        "",
        "Rollout, in a safe order",
    ]
    assert "- added: `alarm` in `b`" in run("diff", "build", "next", "--format", "markdown").out
    document = run("diff", "build", "next", "--format", "json").document
    assert [station["name"] for station in document["base_stations"]] == ["b", "c"]
    assert sorted(step["cells"] for step in document["rollout"]) == [["b"], ["c"]]


def test_names_stay_text_in_every_summary(plant, built):
    plant.write_text(FITS.replace("yard", '"x\\n::error::y"').replace("pose", '"\\e[2J\\n::stop"'))
    outputs = [
        run("compile", plant, "-o", "next", "--format", "github"),
        run("simulate", plant),
        run("diff", built, "next"),
        run("diff", built, "next", "--format", "markdown"),
    ]
    for done in outputs:
        assert done.code == 0, done.err
        assert "\x1b" not in done.out
        assert not any(line.lstrip().startswith("::") for line in done.out.splitlines())


@pytest.mark.parametrize("example", ["paper", "tunnel"])
def test_a_grant_need_name_only_its_flow(example, tmp_path):
    spec, built = EXAMPLES / f"{example}.yaml", tmp_path / "schedule.json"
    run("compile", spec, "-o", tmp_path)
    with editing(built) as schedule:
        for key in schedule.keys() - {"slots", "channels", "cells"}:
            del schedule[key]
        schedule["cells"] = [{key: c[key] for key in ("name", "grants")} for c in schedule["cells"]]
        for grant in (g for cell in schedule["cells"] for g in cell["grants"] if g["flow"]):
            del grant["station"], grant["direction"]
    done = run("verify", spec, built, "--format", "json")
    assert done.code == 0
    assert sum("leaves out" in found["message"] for found in done.document["diagnostics"]) == 1
    assert not any("states" in found["message"] for found in done.document["diagnostics"])


def test_a_station_that_grants_leave_unnamed_still_has_one_radio(plant, built):
    with editing(built) as schedule:
        del schedule["flows"], schedule["stations"]
        grants = [{"slot": 0, "channel": channel, "flow": "pose"} for channel in (1, 6)]
        schedule["cells"][0]["grants"] = grants
    done = run("verify", plant, built, "--format", "json")
    assert done.code == 1
    assert "station-double-booked" in done.codes
    assert "grant-mislabelled" not in done.codes


def test_a_label_that_is_stated_as_null_is_not_filled_in(plant, built):
    with editing(built) as schedule:
        schedule["cells"][0]["grants"][0]["station"] = None
    assert run("verify", plant, built, "--format", "json").codes == ["grant-mislabelled"]


@pytest.mark.parametrize("text", ["{", '{"slots": 0, "channels": [1], "cells": []}', None])
def test_a_damaged_schedule_gets_a_hint(plant, text):
    if text:
        Path("odd.json").write_text(text)
    [found] = run("verify", plant, "odd.json", "--format", "json").document["diagnostics"]
    assert found["hint"]
