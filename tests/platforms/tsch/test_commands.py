"""The other commands on a tsch plant."""

import json
from dataclasses import replace

import networkx as nx
import pytest
from jsonschema import Draft202012Validator

from fbc.schedule_json import read_schedule
from fbc.tables import cell_checksum, cell_views, station_checksum, station_views
from tests.cli.running import ROOT, run
from tests.platforms.tsch.plants import compiled, mac, spec_of


def test_the_starter_compiles_and_passes_every_command(tmp_path):
    spec, out = tmp_path / "plant.yaml", tmp_path / "out"
    assert run("init", spec, "--platform", "tsch").code == 0
    for command in (["compile", "-o", out], ["check", "--against", out], ["verify", out]):
        done = run(command[0], spec, *command[1:], "--strict", "--format", "json")
        assert (done.code, done.codes) == (0, [])
    assert run("simulate", spec, out).code == 0
    assert "takes its time from pumps" in run("explain", spec, "tanks").out
    schema = json.loads((ROOT / "schemas/schedule.schema.json").read_text())
    Draft202012Validator(schema).validate(json.loads((out / "schedule.json").read_text()))
    assert run("compile", spec, "-o", out, "--target", "image").code == 0
    for image in ("cells/tanks/table.bin", "cells/tanks/stations/gauge/table.bin"):
        assert bytes.fromhex(mac(2).replace(":", "")) in (out / image).read_bytes()


def test_every_size_that_is_offered_compiles_with_those_slots_reserved(tmp_path):
    spec = spec_of(nx.path_graph(3), slots=9)
    compiled(spec, tmp_path / "out", "--target", "json")
    sizes = run("size", tmp_path / "out.yaml", "--format", "json").document["sizes"]
    assert len({size["slots"] for size in sizes}) > 2
    for size in (size for size in sizes if size["verdict"] == "fits"):
        resized = spec_of(nx.path_graph(3), size["slots"], range(11, 11 + size["channels"]))
        assert (
            compiled(resized, tmp_path / "out", "--target", "json")["reserved"] == size["reserved"]
        )


@pytest.mark.parametrize(("channels", "offered"), [(15, True), (16, False)])
def test_no_mend_asks_for_a_seventeenth_channel(tmp_path, channels, offered):
    spec = spec_of(nx.complete_graph(channels + 1), channels + 4, range(11, 11 + channels))
    for flow in spec["flows"][::2]:
        flow["size"] = 2
    (tmp_path / "plant.yaml").write_text(json.dumps(spec))
    done = run("check", tmp_path / "plant.yaml")
    assert (done.code, "add 1 channel" in done.err) == (1, offered)


def test_a_remedy_is_tried_around_the_beacons(tmp_path):
    spec = spec_of(nx.path_graph(3))
    spec["flows"].append(
        {"name": "big", "station": "s1", "period": "250ms", "size": 23, "reward": 1}
    )
    compiled(spec, tmp_path / "out", "--target", "json")
    flags = "--baseline", tmp_path / "out", "--format", "json"
    (subject,) = run("explain", tmp_path / "out.yaml", "big", *flags).document["subjects"]
    (spec["flows"][-1]["period"],) = (remedy["value"] for remedy in subject["remedies"])
    assert compiled(spec, tmp_path / "out", "--target", "json")["flows"][-1]["admitted"]


def test_a_queue_that_grows_too_long_in_the_schedule_is_not_written(tmp_path):
    spec = spec_of(nx.path_graph(1), slots=301)
    spec["superframe"]["reserved"] = list(range(200, 301))
    spec["flows"][0] |= {"size": 120, "period": "3010ms"}
    (tmp_path / "plant.yaml").write_text(json.dumps(spec))
    done = run("check", tmp_path / "plant.yaml", "--format", "json")
    assert (done.code, done.codes) == (3, ["queue-limit"])


def test_checksums_cover_the_beacons_the_addresses_and_the_hopping(tmp_path):
    compiled(spec_of(nx.path_graph(2)), tmp_path / "out", "--target", "json")
    schedule = read_schedule(tmp_path / "out")
    parent, child = schedule.cells

    def sums(parent=parent, child=child, frame=schedule.superframe):
        view = cell_views(replace(schedule, cells=(parent, child), superframe=frame))[1]
        return cell_checksum(view), station_checksum(station_views(view)[0])

    def changes(**edits):
        return [old != new for old, new in zip(sums(), sums(**edits), strict=True)]

    for edit in ({"beacon_slot": 3}, {"macs": (mac(9),)}):
        assert changes(parent=replace(parent, **edit)) == [True, False]
        assert changes(child=replace(child, **edit)) == [True, True]
    assert changes(child=replace(child, clock_from=None)) == [True, False]
    assert changes(frame=replace(schedule.superframe, channels=(15, 20, 26, 25))) == [True, True]
