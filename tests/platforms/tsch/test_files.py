"""Runs each mote's files against a stand-in for the stack, and compares with schedule.json."""

import json
import math
import subprocess
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import pytest

from tests.cli.running import EXAMPLES, run
from tests.emit.compilers import compile_with
from tests.platforms.tsch.plants import compiled, mac, spec_of
from tests.tools import require

STAND_IN = Path(__file__).parent / "stand_in"
HEADERS = "contiki", "net/linkaddr", "net/netstack", "net/packetbuf", "net/mac/tsch/tsch"
EVERYONE = ":".join(["ff"] * 8)


class Mote(NamedTuple):
    cell: dict
    station: dict | None
    channel: int | None
    folder: Path
    said: dict


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "net/mac/tsch").mkdir(parents=True)
    for header in HEADERS:
        (folder / f"{header}.h").write_text('#include "stack.h"\n')
    (folder / "project-conf.h").write_text('#include "fbc_tsch_conf.h"\n')
    return folder


def build(project, folder, compiler="gcc"):
    macros = ["-DCONTIKI"] + ["-DSAMPLES"] * ("next_release" in (folder / "fbc_tsch.h").read_text())
    includes = [f"-I{each}" for each in (folder, project, STAND_IN)]
    compile_with(compiler, "c99", *includes, *macros, STAND_IN / "mote.c", "-o", folder / "mote")


def said_by(folder, address, slot_us=10_000, links_short=0):
    command = [folder / "mote", address, str(slot_us), str(links_short)]
    said = defaultdict(list)
    for line in subprocess.run(command, capture_output=True, check=True).stdout.splitlines():
        kind, *values = json.loads(line)
        said[kind].append(tuple(values))
    return said


@pytest.fixture(scope="module")
def plant(project):
    """The example's schedule.json, and its motes by address."""
    out = project / "out"
    assert run("compile", EXAMPLES / "process-plant.yaml", "-o", out, "--strict").code == 0
    schedule, motes = json.loads((out / "schedule.json").read_text()), {}
    for cell in schedule["cells"]:
        places = [
            (address, None, channel, f"{cell['directory']}/tsch/radio{cell['mac'].index(address)}")
            for address, channel in zip(cell["mac"], cell["mote_channels"], strict=True)
        ]
        stations = [each for each in schedule["stations"] if each["cell"] == cell["name"]]
        places += [(each["mac"], each, each["channel"], each["directory"]) for each in stations]
        for address, station, channel, folder in places:
            build(project, out / folder)
            said = said_by(out / folder, address)
            motes[address] = Mote(cell, station, channel, out / folder, said)
    return schedule, motes


def ends_of(schedule, entry):
    """The addresses of a grant's or a flow's sender and receiver."""
    (station,) = [each for each in schedule["stations"] if each["name"] == entry["station"]]
    (cell,) = [each for each in schedule["cells"] if each["name"] == station["cell"]]
    ends = station["mac"], cell["mac"][cell["mote_channels"].index(station["channel"])]
    return ends if entry["direction"] == "uplink" else ends[::-1]


def test_every_mote_starts_with_exactly_its_grants(plant):
    schedule, motes = plant
    expected = defaultdict(list)
    for grant in (grant for cell in schedule["cells"] for grant in cell["grants"]):
        sender, receiver = ends_of(schedule, grant)
        expected[sender].append((grant["slot"], grant["channel"], "tx", receiver))
        expected[receiver].append((grant["slot"], grant["channel"], "rx", sender))
    assert len(motes) == len(expected) == 33
    for address, mote in motes.items():
        assert (mote.said["slotframe"], mote.said["on"]) == ([(0, 25)], [()])
        assert mote.said["start"] == [(0,)]
        assert mote.said["grant"] == expected[address]
        assert len({channel for _, channel, *_ in mote.said["grant"]}) == 1


def test_every_mote_has_exactly_its_beacons_and_joins_only_on_its_parents(plant):
    schedule, motes = plant
    cells = {cell["name"]: cell for cell in schedule["cells"]}
    for address, (cell, _, _, _, said) in motes.items():
        is_first = address == cell["mac"][0]
        parent = cells.get(cell["clock_from"]) if is_first else cell
        heard = [(parent["beacon_slot"], 15, "rx", parent["mac"][0])] if parent else []
        assert said["beacon"] == heard + [(cell["beacon_slot"], 15, "tx", EVERYONE)] * is_first
        assert said["coordinator"] == ([] if parent else [(1,)])
        assert said["joined"] == [(stays, each[-1]) for each in heard for stays in (0, 1)]
        assert bool(said["sizes"][0][-1]) == is_first
    assert {cell["beacon_slot"] for cell in cells.values()} == set(schedule["reserved"])


def test_both_ends_are_told_of_each_flow_and_the_sender_has_room_for_it(plant):
    schedule, motes = plant
    queues = defaultdict(dict)
    for flow in schedule["flows"]:
        sender, receiver = ends_of(schedule, flow)
        names = sorted(f["name"] for f in schedule["flows"] if f["station"] == flow["station"])
        timing = "release" in flow, flow.get("release", 0), math.ceil(flow["period"])
        told = *timing, flow["size"], flow["retries"], flow["worst_delay"]
        for own, other in ((sender, receiver), (receiver, sender)):
            entry = flow["name"], other, names.index(flow["name"]), own == sender, *told
            assert entry in motes[own].said["flow"]
        assert motes[sender].said["sizes"][0][3] == flow["retries"]
        queues[sender][receiver] = flow["worst_backlog"]
    assert sum(len(mote.said["flow"]) for mote in motes.values()) == 2 * len(schedule["flows"])
    for address, mote in motes.items():
        neighbours, buffers, ring, _, _ = mote.said["sizes"][0]
        assert neighbours >= 2 + len(
            {link[-1] for link in mote.said["grant"] + mote.said["beacon"]}
        )
        assert buffers > sum(queues[address].values())
        assert ring > max(queues[address].values(), default=0) and ring.bit_count() == 1


def test_a_radio_numbers_the_frames_to_each_peer_apart(plant):
    numbered, counts = plant[1][mac(2)].said["numbered"], Counter()
    for peer, number in numbered:
        assert number == counts[peer]
        counts[peer] += 1
    assert len(counts) == 4


def test_a_timed_flow_is_sampled_once_a_period_and_just_in_time(plant):
    schedule, motes = plant
    (feed,) = [flow for flow in schedule["flows"] if flow["name"] == "feed"]
    unjoined, *samples = motes[ends_of(schedule, feed)[0]].said["sample"]
    assert unjoined[0] == 0
    for slot, tick in samples:
        assert slot % 25 == feed["release"]
        assert 1.5 < slot - tick * 256 / 328 < 4
    steps = Counter(later - earlier for (earlier, _), (later, _) in pairwise(samples))
    assert steps[25] == len(samples) - 2 and min(steps) < 0


def test_the_start_says_what_failed_and_leaves_the_stack_off(plant):
    folder = plant[1][mac(2)].folder
    for code, arguments in {1: [mac(1)], 2: [mac(2), 15_000], 4: [mac(2), 10_000, 1]}.items():
        said = said_by(folder, *arguments)
        assert (said["start"], said["on"]) == ([(code,)], [])


def test_another_motes_configuration_does_not_compile(plant, project, tmp_path):
    one, other = (plant[1][mac(number)].folder for number in (1, 2))
    includes = [f"-I{each}" for each in (other, project, STAND_IN)]
    command = [require("gcc"), "-E", "-DCONTIKI", *includes, one / "fbc_tsch.c"]
    assert "came with this file" in subprocess.run(command, capture_output=True, text=True).stderr


@pytest.mark.parametrize("flow", ["feed", None])
def test_a_test_on_a_host_stands_in_for_only_the_names_in_the_manual(plant, tmp_path, flow):
    schedule, motes = plant
    timed = (ends_of(schedule, each)[0] for each in schedule["flows"] if each["name"] == flow)
    folder = motes[next(timed, mac(2))].folder
    (tmp_path / "net/mac/tsch").mkdir(parents=True)
    for header in set(HEADERS) - {"net/packetbuf"}:
        (tmp_path / f"{header}.h").write_text('#include "least.h"\n')
    includes = f"-I{tmp_path}", f"-I{STAND_IN}"
    compile_with("gcc", "c99", *includes, "-c", folder / "fbc_tsch.c", "-o", tmp_path / "mote.o")


def test_idle_motes_have_files_and_names_stay_text(project, tmp_path):
    spec = spec_of(nx.path_graph(2))
    spec["cells"][0] |= {"name": "c0", "mac": [mac(0), mac(7)]}
    spec["stations"] = [spec["stations"][0] | {"name": "*/ ??/"}, spec["stations"][1]]
    spec["flows"] = [{"name": "count", "station": "*/ ??/", "period": f"{10**11} slots"}]
    schedule = compiled(spec, tmp_path / "out")
    odd, idle = (station["directory"] for station in schedule["stations"])
    for folder, address, grants in (
        ("cells/c0/tsch/radio1", mac(7), 0),
        (idle, mac(0x10001), 0),
        (odd, mac(0x10000), 1),
    ):
        build(project, tmp_path / "out" / folder, "clang")
        said = said_by(tmp_path / "out" / folder, address)
        assert (said["start"], len(said["grant"]), len(said["beacon"])) == ([(0,)], grants, 1)
    assert said["flow"][0][6] == 10**11


def test_a_mote_never_asks_for_more_buffers_than_the_stack_has(tmp_path):
    spec = spec_of(nx.path_graph(1), slots=401)
    spec["flows"][0]["period"] = "20ms"
    schedule = compiled(spec, tmp_path / "out", "--target", "tsch")
    assert schedule["flows"][0]["worst_backlog"] > 200
    conf = (tmp_path / "out/cells/c0/stations/s0/fbc_tsch_conf.h").read_text()
    for size in ("QUEUEBUF_CONF_NUM", "NUM_PER_NEIGHBOR", "DEQUEUED_ARRAY_SIZE"):
        assert f"{size} 128\n" in conf
