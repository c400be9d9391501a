"""Random runs of edits to a spec, each compiled against the schedule before it."""

import json
from itertools import count
from math import gcd
from random import Random

import pytest

import fbc
from tests.cli.running import contents


class Editor:
    """A spec that changes as a plant does over the years."""

    def __init__(self, seed, platform, synchronised):
        self.random, self.numbers, self.wifi = Random(seed), count(1), platform == "rt-wifi"
        self.spec = {
            "platform": platform,
            "superframe": {"slots": 20, "slot_time": "512us"},
            "channels": [1, 6, 11],
            "interference": {"synchronised": synchronised},
            "cells": [],
            "stations": [],
            "flows": [],
        }
        for step in [self.add_cell] * 4 + [self.add_station] * 6 + [self.add_flow] * 12:
            step()

    def edit(self):
        common = [self.add_flow, self.remove_flow, self.change_flow] * 3
        rare = [self.add_cell, self.remove_cell, self.add_station, self.move_station, self.rewire]
        self.random.choice([*common, *rare, self.resize, self.reword, self.change_station])()

    def pick(self, kind):
        return self.random.choice(self.spec[kind])

    def add_cell(self):
        neighbours = [cell["name"] for cell in self.spec["cells"][-1:]]
        self.spec["cells"].append({"name": f"c{next(self.numbers)}", "neighbours": neighbours})

    def remove_cell(self):
        name = self.pick("cells")["name"]
        stations = [station for station in self.spec["stations"] if station["cell"] != name]
        kept = {station["name"] for station in stations}
        flows = [flow for flow in self.spec["flows"] if flow["station"] in kept]
        if flows:
            self.spec |= {"stations": stations, "flows": flows}
            self.spec["cells"] = [cell for cell in self.spec["cells"] if cell["name"] != name]
            for cell in self.spec["cells"]:
                cell["neighbours"] = [other for other in cell["neighbours"] if other != name]

    def rewire(self):
        cell = self.pick("cells")
        cell["neighbours"] = sorted({self.pick("cells")["name"]} - {cell["name"]})

    def add_station(self):
        number = next(self.numbers)
        station = {"name": f"s{number}", "mac": f"02:00:00:00:00:{number:02x}"}
        if not self.wifi:
            station["tuning"] = self.random.choice(["fixed", "hopping"])
        self.spec["stations"].append(station | {"cell": self.pick("cells")["name"]})

    def move_station(self):
        self.pick("stations")["cell"] = self.pick("cells")["name"]

    def change_station(self):
        station = self.pick("stations")
        if station.get("tuning") == "hopping" or self.random.random() < 0.5:
            station["mac"] = f"02:00:00:00:01:{next(self.numbers):02x}"
        else:
            station["channel"] = self.random.choice(self.spec["channels"])

    def add_flow(self):
        flow = {"name": f"f{next(self.numbers)}", "station": self.pick("stations")["name"]}
        if self.random.random() < 0.6:
            flow["reward"] = self.random.randint(1, 9)
        self.spec["flows"].append(flow)
        self.change_flow(flow)

    def change_flow(self, flow=None):
        flow = flow or self.pick("flows")
        flow["period"] = f"{self.random.choice([5, 7, 10, 20, 21])} slots"
        flow["direction"] = self.random.choice(["uplink", "downlink"])
        flow["size"] = self.random.randint(1, 2) if "reward" in flow else 1

    def remove_flow(self):
        if len(self.spec["flows"]) > 1:
            self.spec["flows"].remove(self.pick("flows"))

    def resize(self):
        self.spec["superframe"]["slots"] = self.random.choice([20, 25, 40])

    def reword(self):
        entry = self.pick(self.random.choice(["cells", "stations", "flows"]))
        entry[self.random.choice(["description", "x-tag"])] = str(next(self.numbers))
        self.random.shuffle(self.spec["flows"])


def changed_devices(old, new, suffix=""):
    """The cells, and (cell, station) pairs, that own a file which differs between two folders."""
    before, after = contents(old / "cells"), contents(new / "cells")
    cells, stations = set(), set()
    for path in before.keys() | after.keys():
        if before.get(path) != after.get(path) and path.endswith(suffix):
            cell, *parts = path.split("/")
            if "stations" in parts:
                stations.add((cell, parts[-2]))
            else:
                cells.add(cell)
    return cells, stations


def named(document, only=lambda _: True):
    return (
        {each["name"] for each in document["base_stations"] if only(each)},
        {(each["cell"], each["name"]) for each in document["stations"] if only(each)},
    )


def tables_of(schedule):
    return {cell["name"]: (schedule, cell) for cell in schedule["cells"]}


def collide(one, other):
    """Whether two running tables ever use one channel at one moment."""
    (first, cell), (second, neighbour) = one, other
    step = gcd(first["slots"], second["slots"]) if first["synchronised"] else 1
    return any(
        a["channel"] == b["channel"] and (a["slot"] - b["slot"]) % step == 0
        for a in cell["grants"]
        for b in neighbour["grants"]
    )


def assert_rollout_is_safe(old, new, document):
    pairs = {
        (cell["name"], other)
        for schedule in (old, new)
        for cell in schedule["cells"]
        for other in cell["neighbours"]
        if cell["name"] < other
    }
    warned = {tuple(hazard["cells"]) for hazard in document["hazards"]}
    for pair in warned:
        heard = [pair[1] in tables_of(each)[pair[0]][1]["neighbours"] for each in (old, new)]
        assert heard[0] != heard[1]
    live, wanted = tables_of(old), tables_of(new)
    for step in document["rollout"]:
        for cell in step["cells"]:
            live.pop(cell, None)
            if cell in wanted:
                live[cell] = wanted[cell]
        for a, b in pairs - warned:
            assert not (a in live and b in live and collide(live[a], live[b]))
    assert {name: cell["grants"] for name, (_, cell) in live.items()} == {
        cell["name"]: cell["grants"] for cell in new["cells"]
    }


def has_a_new_header(device):
    """A base station's clock offsets are the one part of a table that no header holds."""
    return device["needs_firmware"] and ("cell" in device or device["fields"] != ["radios"])


@pytest.mark.parametrize("synchronised", [True, False])
@pytest.mark.parametrize("platform", ["generic", "rt-wifi"])
def test_every_step_verifies_and_rolls_out_safely(tmp_path, platform, synchronised):
    editor, spec = Editor(f"{platform}{synchronised}", platform, synchronised), tmp_path / "p"
    live, old, rollouts = None, None, 0
    for step in range(25):
        fitting = json.dumps(editor.spec)
        editor.edit()
        spec.write_text(json.dumps(editor.spec))
        folder = tmp_path / str(step)
        # Now and then a fresh plan moves nearly everything, which makes for hard rollouts.
        settings = fbc.Settings(baseline=live if step % 6 else None, effort=0.1)
        try:
            new = fbc.compile_spec(spec, folder, settings=settings).schedule
        except (fbc.RefusedError, fbc.UndecidedError):
            editor.spec = json.loads(fitting)
            editor.remove_flow()
            continue
        findings = fbc.verify_schedule(spec, folder).diagnostics
        assert "stale-claim" not in [found.code for found in findings]
        if live:
            document = fbc.diff_schedules(live, folder).document()
            assert changed_devices(live, folder) == named(document)
            assert changed_devices(live, folder, ".h") == named(document, has_a_new_header)
            assert_rollout_is_safe(old, new, document)
            rollouts += bool(document["rollout"])
        live, old = folder, new
    assert rollouts >= 5


@pytest.mark.parametrize(("key", "value"), [("spare", 1), ("deadline", 8), ("x-port", 7)])
def test_new_notes_need_no_firmware(tmp_path, key, value):
    """The deadline already takes more grants than the rate and the spare do."""
    spec = {"superframe": {"slots": 20}, "channels": [1], "cells": [{"name": "a"}, {"name": "b"}]}
    flows = [{"name": cell, "cell": cell, "period": 20, "deadline": 6} for cell in "ab"]
    old, new, file = tmp_path / "old", tmp_path / "new", tmp_path / "plant.yaml"
    file.write_text(json.dumps(spec | {"flows": flows}))
    fbc.compile_spec(file, old)
    file.write_text(json.dumps(spec | {"flows": [flow | {key: value} for flow in flows]}))
    fbc.compile_spec(file, new, settings=fbc.Settings(baseline=old))

    difference = fbc.diff_schedules(old, new)
    assert difference.summary() == [
        "No device needs new firmware. New notes for 2 base stations.",
        "",
        "New notes, same tables",
        f"  - cells a and b: {key}",
    ]
    document = difference.document()
    assert (document["needs_firmware"], document["rollout"]) == (False, [])
    assert document["base_stations"] == [
        {"name": cell, "change": "changed", "needs_firmware": False, "fields": [key]}
        for cell in "ab"
    ]


@pytest.mark.parametrize(
    ("edit", "headline"),
    [
        ({"period": 5}, "New firmware for 1 base station and 1 station."),
        ({"station": None, "cell": "a"}, "New firmware for 1 base station and 1 station."),
        ({"deadline": 100}, "No device needs new firmware. New notes for 1 base station."),
        ({"description": "reworded"}, "No device needs new firmware."),
    ],
)
def test_the_headline_counts_only_the_devices_whose_tables_change(tmp_path, edit, headline):
    spec = {
        "superframe": {"slots": 20},
        "channels": [1],
        "interference": {"hops": 0},
        "cells": [{"name": "a"}, {"name": "b"}],
        "stations": [{"name": "s", "cell": "a"}, {"name": "t", "cell": "b"}],
    }
    flow, other = ({"name": name, "station": name, "period": 20} for name in "st")
    edited = {key: value for key, value in (flow | edit).items() if value is not None}
    old, new, file = tmp_path / "old", tmp_path / "new", tmp_path / "plant.yaml"
    for folder, first, baseline in ((old, flow, None), (new, edited, old)):
        file.write_text(json.dumps(spec | {"flows": [first, other]}))
        fbc.compile_spec(file, folder, settings=fbc.Settings(baseline=baseline))
    assert fbc.diff_schedules(old, new).summary()[0] == headline
