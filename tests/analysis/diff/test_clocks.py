"""Edits tsch plants, and plays each rollout step by step."""

import copy
import random

import networkx as nx
import pytest

from tests.cli.running import contents, run
from tests.platforms.tsch.plants import add_cell, compiled, mac, spec_of


def grow(spec, rng):
    add_cell(spec, 9, rng.sample(range(5), 2))


def shrink(spec, rng):
    gone = rng.randrange(5)
    del spec["cells"][gone], spec["stations"][gone], spec["flows"][2 * gone : 2 * gone + 2]
    for cell in spec["cells"]:
        cell["neighbours"] = [name for name in cell["neighbours"] if name != f"c{gone}"]


def reparent(spec, rng):
    cell = rng.choice(spec["cells"])
    cell["clock_from"] = rng.choice(cell["neighbours"])


def uproot(spec, rng):
    for number in range(1, 5):
        spec["cells"][number]["clock_from"] = f"c{number - 1}"


def replace_radio(spec, rng):
    rng.choice(spec["cells"])["mac"] = [mac(77)]


def add_radio(spec, rng):
    rng.choice(spec["cells"])["mac"].append(mac(77))


def reserve(spec, rng):
    spec["superframe"]["reserved"] = [rng.choice([0, 8, 16])]


def reorder(spec, rng):
    spec["channels"].reverse()


def slow_down(spec, rng):
    rng.choice(spec["flows"])["period"] = "260ms"


EDITS = grow, shrink, reparent, uproot, replace_radio, add_radio, reserve, reorder, slow_down


def source_of(running, name):
    """The cells from one up to its coordinator, each of which gets the beacon that it waits for."""
    line = [name]
    while parent := running[line[-1]][0]["clock_from"]:
        tables = running[line[-1]][1]
        expected = next(cell for cell in tables["cells"] if cell["name"] == parent)
        sent, theirs = running[parent]
        assert (sent["mac"][0], sent["beacon_slot"]) == (
            expected["mac"][0],
            expected["beacon_slot"],
        )
        assert theirs["channels"] == tables["channels"] and parent not in line
        line.append(parent)
    return line


def assert_sound(running):
    for name, (cell, tables) in running.items():
        waited_for = {cell["beacon_slot"]: name}
        if parent := cell["clock_from"]:
            waited_for[running[parent][0]["beacon_slot"]] = parent
        used = {g["slot"] for g in cell["grants"] if g["channel"] == tables["channels"][0]}
        for other in running.keys() & cell["neighbours"]:
            assert source_of(running, name)[-1] == source_of(running, other)[-1]
            slot = running[other][0]["beacon_slot"]
            assert waited_for.get(slot, other) == other and slot not in used


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("edit", EDITS)
def test_every_changed_mote_is_named_and_none_loses_its_clock_unannounced(tmp_path, edit, seed):
    spec = spec_of(nx.cycle_graph(5) if seed else nx.path_graph(5))
    edited, folders = copy.deepcopy(spec), (tmp_path / "old", tmp_path / "new")
    edit(edited, random.Random(seed))
    old = compiled(spec, folders[0], "--target", "tsch")
    new = compiled(edited, folders[1], "--target", "tsch", "--baseline", folders[0])
    diff = run("diff", *folders, "--format", "json").document

    before, after = map(contents, folders)
    differing = {
        path.rpartition("/")[0]
        for path in before | after
        if "fbc_tsch" in path and before.get(path) != after.get(path)
    }
    radios = {(cell["name"], n) for cell in diff["base_stations"] for n in cell.get("radios", ())}
    named = {f"cells/{cell}/tsch/radio{number}" for cell, number in radios}
    flashed = [station for station in diff["stations"] if station["needs_firmware"]]
    assert differing == named | {f"cells/{s['cell']}/stations/{s['name']}" for s in flashed}

    running = {cell["name"]: (cell, old) for cell in old["cells"]}
    for step in diff["rollout"]:
        silent = {cell for cell in step["cells"] if (cell, 0) in radios}
        cut_off = {name for name in running if silent.intersection(source_of(running, name))}
        restarts = any(running[name][0]["clock_from"] is None for name in silent & running.keys())
        running = {name: tables for name, tables in running.items() if name not in step["cells"]}
        running |= {
            cell["name"]: (cell, new) for cell in new["cells"] if cell["name"] in step["cells"]
        }
        assert set(step.get("without_clock", ())) == cut_off & running.keys()
        assert step.get("rejoin", restarts) == restarts
        assert_sound(running)


def test_the_text_names_the_mote_and_those_who_wait_for_its_beacons(tmp_path):
    spec = spec_of(nx.path_graph(5))
    compiled(spec, tmp_path / "old", "--target", "json")
    spec["flows"][2]["period"] = "120ms"
    compiled(spec, tmp_path / "new", "--target", "json", "--baseline", tmp_path / "old")
    assert run("diff", tmp_path / "old", tmp_path / "new").out.splitlines()[-4:] == [
        "  1. cell c1",
        "     - mote: radio0",
        "     - with station: s1",
        "     - beacons stop meanwhile: the motes of c0 and c1 lose their clock, "
        "and may have to join again",
    ]
