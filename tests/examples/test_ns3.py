"""The reference network: ns-3's Wi-Fi PHY judges the images, and must notice wrong ones."""

import importlib
import json
import math
import re
import shutil
import subprocess
import sys
from argparse import Namespace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import pytest
from filelock import FileLock

import fbc
from tests.cli.running import EXAMPLES, FITS, write
from tests.emit.targets.image import manual
from tests.tools import require, require_library

PAIR = """\
superframe: {slots: 20, slot_time: 512us}
channels: [36, 40]
radio: {phy: 802.11a, bitrate: 24Mbit/s}
interference: {range: 20m, radius: 14m}
cells: [{name: Süd 1, position: [0m, 0m], load: 1}, {name: north, position: [40m, 0m]}]
stations:
  - {name: arm, cell: Süd 1, mac: "02:00:00:00:00:01"}
  - {name: belt, cell: north, mac: "02:00:00:00:00:02"}
flows:
  - {name: pose, station: arm, period: 1300us}
  - {name: force, station: arm, period: 3ms}
  - {name: speed, station: belt, direction: downlink, period: 1ms}
"""


class Played(NamedTuple):
    code: int
    text: str

    @property
    def rows(self):
        """Each flow's messages, missed messages, longest delay and bound."""
        found = re.findall(r"^(\S+) +(\d+) +(\d+) +(\d+) +(\d+)$", self.text, re.MULTILINE)
        return {name: tuple(map(int, numbers)) for name, *numbers in found}

    def count(self, what):
        return int(re.search(rf"([\d,]+) {what}", self.text)[1].replace(",", ""))


@pytest.fixture(scope="session")
def network(tmp_path_factory, request):
    """The compiled program. The first worker to need it builds it, by the user's one command."""
    require("g++")
    require_library("ns3-wifi")
    folder = tmp_path_factory.getbasetemp()
    folder = (folder.parent if hasattr(request.config, "workerinput") else folder) / "ns3"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            command = [sys.executable, EXAMPLES / "ns3/play.py", write(folder / "pair.yaml", PAIR)]
            subprocess.run([*command, "--build", folder, "--superframes", "1"], check=True)
    (program,) = folder.glob("network-*")
    return program


@pytest.fixture
def example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(EXAMPLES / "ns3")
    return importlib.import_module("play")


@pytest.fixture
def play(example, network, monkeypatch, capfd):
    Path("build/ns3").mkdir(parents=True)
    shutil.copy(network, "build/ns3")

    def played(spec, *flags, superframes=10):
        arguments = ["play.py", spec, "--superframes", superframes, *flags]
        monkeypatch.setattr(sys, "argv", list(map(str, arguments)))
        capfd.readouterr()
        return Played(example.main(), "".join(capfd.readouterr()))

    return played


def fresh_schedule():
    return json.loads(Path("build/ns3/tables/schedule.json").read_bytes())


@pytest.mark.parametrize(("name", "superframes"), [("hall", 10), ("mine", 10), ("line", 40)])
def test_no_frame_is_lost_and_no_message_is_late(play, name, superframes):
    run = play(EXAMPLES / f"{name}.yaml", superframes=superframes)
    plant = fresh_schedule()
    # A vehicle's grants are listed all along its route, and used once.
    grants = {(g["station"] or c["name"], *g.values()) for c in plant["cells"] for g in c["grants"]}
    assert (run.code, run.count("frames"), run.count("lost")) == (0, superframes * len(grants), 0)
    bounds = {flow["name"]: flow["worst_delay"] for flow in plant["flows"] if flow["admitted"]}
    assert {name: row[3] for name, row in run.rows.items()} == bounds
    assert all(
        sent and not missed and delay <= most for sent, missed, delay, most in run.rows.values()
    )
    assert max(delay / most for _, _, delay, most in run.rows.values()) > 0.9, "too kind a load"


def test_each_vehicle_drives_its_whole_route_within_the_radii(example):
    build = fbc.check_spec(EXAMPLES / "mine.yaml")
    options = Namespace(seed=1, superframes=10, reach=None, fragment=None, drop=0)
    scenery = example.Scenery(build.schedule, build.site, options)
    served, strayed = {}, []
    for word, *rest in scenery.script():
        if word == "move" and rest[0] < scenery.slots:
            device, base = (scenery.devices[index] for index in rest[1:3])
            served.setdefault(device["name"], set()).add(base["name"])
            strayed.append(
                math.dist(rest[3:5], base["position"]) / build.site["radii"][base["name"]]
            )
    for station in build.schedule["stations"]:
        assert served[station["name"]] == set(station["cells"])
    assert 0.99 < max(strayed) <= 1


@pytest.mark.parametrize("name", ["mine", "line"])
def test_a_message_that_loses_no_more_than_its_retries_is_in_time(play, name):
    run = play(EXAMPLES / f"{name}.yaml", "--drop", "10%")
    assert (run.code, run.count("lost")) == (0, 0)
    assert 0.07 < run.count("dropped") / run.count("frames") < 0.13
    assert all(delay <= bound for _, _, delay, bound in run.rows.values())
    missed = {}
    for flow in fresh_schedule()["flows"]:
        if flow["size"] == 1 and flow["name"] in run.rows:
            missed.setdefault(flow["retries"] > 0, []).append(run.rows[flow["name"]][1])
    assert sum(missed[True]) < sum(missed[False]) / 2


def move_grant(folder, old, new):
    """Moves a grant in one image to another slot on its channel."""
    file = Path("tables", folder, "table.bin")
    records = manual.decode(file.read_bytes())
    channels = [radio["channel"] for radio in records["radio"]]
    for grant in records["grant"]:
        if (grant["slot"], grant["channel"]) == old:
            grant["slot"] = new
    radio_of = channels.index if len(channels) > 1 else lambda _: 0
    records["grant"].sort(key=lambda grant: (radio_of(grant["channel"]), grant["slot"]))
    file.write_bytes(manual.encode(records))


def compiled(name):
    settings = fbc.Settings(targets=["image"])
    return fbc.compile_spec(EXAMPLES / f"{name}.yaml", "tables", settings=settings).schedule


def pairs_of(cell):
    return {(grant["slot"], grant["channel"]) for grant in cell["grants"]}


def test_a_grant_moved_onto_a_neighbours_fails_there(play):
    cells = compiled("hall")["cells"]
    # In the hall, neighbours hear each other only from one cell's edge to the other's.
    cell, neighbour, own, theirs = next(
        (cell, neighbour, own, theirs)
        for cell, neighbour in product(cells, cells)
        if neighbour["name"] in cell["neighbours"]
        for own, theirs in product(cell["grants"], neighbour["grants"])
        if own["channel"] == theirs["channel"] and own["direction"] != theirs["direction"]
    )
    slot, channel = theirs["slot"], theirs["channel"]
    move_grant(cell["directory"], (own["slot"], channel), slot)
    run = play(EXAMPLES / "hall.yaml", "--tables", "tables")
    lost = re.findall(r"^lost: .*", run.text, re.MULTILINE)
    assert run.code == 1
    assert all(f"in slot {slot} on channel {channel}: " in line for line in lost)
    assert any(cell["name"] in line and neighbour["name"] in line for line in lost)


def test_a_grant_moved_at_one_end_fails_there(play):
    plant = compiled("mine")
    loader, cell = plant["stations"][0], plant["cells"][0]
    grant = next(g for g in cell["grants"] if g["flow"] == f"{loader['name']}-state")
    own = {g["slot"] for g in cell["grants"] if g["station"] == loader["name"]}
    slot = min(set(range(plant["slots"])) - own)
    move_grant(loader["directory"], (grant["slot"], grant["channel"]), slot)
    run = play(EXAMPLES / "mine.yaml", "--tables", "tables", superframes=2)
    assert run.code == 1
    assert f"lost: 2 from {loader['name']} in slot {slot} on channel {grant['channel']}" in run.text


def test_a_grant_moved_to_a_later_free_slot_makes_its_loop_late(play):
    plant = compiled("line")
    cell = plant["cells"][0]
    (grant,) = [g for g in cell["grants"] if g["flow"] == "reel-speed"]
    taken = set().union(*map(pairs_of, plant["cells"][:2]))
    later = ((grant["slot"] + step) % plant["slots"] for step in range(1, plant["slots"]))
    slot = next(slot for slot in later if (slot, grant["channel"]) not in taken)
    for folder in (cell["directory"], f"{cell['directory']}/stations/reel"):
        move_grant(folder, (grant["slot"], grant["channel"]), slot)
    run = play(EXAMPLES / "line.yaml", "--tables", "tables")
    assert (run.code, run.count("lost")) == (1, 0)
    assert re.findall(r"^late: \d+ of (\S+),", run.text, re.MULTILINE) == ["reel-speed"]


@pytest.mark.parametrize(("name", "reach"), [("hall", 33), ("mine", 201), ("line", 25)])
def test_too_small_a_range_fails_between_cells_that_are_no_neighbours(play, name, reach):
    run = play(EXAMPLES / f"{name}.yaml", "--reach", reach, superframes=2)
    assert run.code == 1
    assert re.search(r"^lost: \d+ from .* in slot \d+ on channel \d+: .* sent too", run.text, re.M)


def test_stations_at_the_edge_collide_unless_the_spec_allows_for_them(play):
    crowded = PAIR.replace("[36, 40]", "[36]").replace("period: 1300us", "period: 9ms")
    assert play(write("plant.yaml", crowded)).code == 0
    # The stations are 12 m apart either way, but a range of 11 m makes the cells strangers.
    run = play(write("plant.yaml", crowded.replace("range: 20m", "range: 11m")), "--reach", 20)
    assert (run.code, "from north in slot" in run.text) == (1, True)


@pytest.mark.parametrize(
    ("radio", "channels"),
    [
        ("802.11a, bitrate: 24Mbit/s", "[36, 40]"),
        ("802.11g, bitrate: 9Mbit/s, guard: 50us, overhead: 28B", "[1, 6]"),
        ("802.11n, bitrate: 19.5Mbit/s", "[1, 6]"),
    ],
)
def test_the_largest_fragment_fits_its_slot_and_one_byte_more_overruns_it(play, radio, channels):
    text = PAIR.replace("802.11a, bitrate: 24Mbit/s", radio).replace("[36, 40]", channels)
    spec = write("plant.yaml", text)
    assert play(spec).code == 0
    run = play(spec, "--fragment", fresh_schedule()["fragment_bytes"] + 1)
    assert (run.code, run.count("lost")) == (1, run.count("frames"))
    assert re.search(r"from arm in slot \d+ on channel \d+: .* overrun the slot by \dus", run.text)


def test_shared_queues_and_upkeep_without_a_common_clock(play):
    text = PAIR.replace("slots: 20", "slots: 40").replace("14m}", "14m, synchronised: false}")
    run = play(write("plant.yaml", f"platform: rt-wifi\n{text}"))
    assert (run.code, len(run.rows)) == (0, 3)


def test_without_a_range_a_frame_stops_short_of_the_nearest_stranger(play):
    run = play(write("plant.yaml", PAIR.replace("range: 20m, radius: 14m", "hops: 0")))
    assert (run.code, "a reach of 39.6m" in run.text) == (0, True)


def test_what_cannot_be_played_is_explained(play):
    assert play(write("plant.yaml", FITS)) == (
        2,
        "error: the spec needs a `radio` with `phy` and `bitrate`\n",
    )
    unplaced = play(EXAMPLES / "tunnel.yaml")
    assert (unplaced.code, "portal needs a `position`" in unplaced.text) == (2, True)
    compiled("line")
    Path("tables/cells/press/table.bin").write_bytes(b"FBCT\1")
    damaged = play(EXAMPLES / "line.yaml", "--tables", "tables")
    assert (damaged.code, "refuses cells/press/table.bin" in damaged.text) == (2, True)
