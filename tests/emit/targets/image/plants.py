"""Schedules that use every field of an image, and what their schedule.json tells each device."""

import json
import math
import re
import zlib
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

from fbc.model.plant import Superframe
from fbc.model.schedule import Grant
from fbc.schedule_json import read_schedule
from tests.emit.schedules import drift, one_cell, render
from tests.fleets import road

STORED = Path(__file__).parents[3] / "formats/images/1"


def lone_grant(slots=800, channels=(6,), **terms):
    """A station with one grant, in the last slot."""
    schedule = one_cell(["level"], station="s", mac="02:00:00:00:00:00:00:2a")
    grants = (Grant(slots - 1, channels[-1], "level", "s", "uplink"),)
    return replace(
        schedule,
        superframe=Superframe(slots, channels, (), 10**10, 70_000),
        cells=(replace(schedule.cells[0], grants=grants),),
        flows=(replace(schedule.flows[0], **terms),),
    )


def loop():
    """A loop, a watchdog and a plain flow, on a hopping station. The channels are not in order."""
    schedule = one_cell(["position", "torque", "säfety", "log"], channels=(65535, 1), station="s")
    position, torque, safety, log = schedule.flows
    flows = (
        replace(position, release_asked="auto", release=5, size=2, retries=3),
        replace(torque, after=("position",), release=5, processing=4),
        replace(safety, period=Fraction(140_001, 2), watchdog=Fraction(900_001, 4)),
        replace(log, worst_delay=2**32 - 1),
    )
    return replace(schedule, flows=flows)


SCHEDULES = {
    "rt-wifi": drift,
    "vehicles": road,
    "loop": loop,
    "tsch": lambda: read_schedule(STORED / "tsch/schedule.json"),
    "one grant": lone_grant,
    "longest superframe": lambda: lone_grant(65535),
}


@cache
def files_of(name):
    return render(SCHEDULES[name](), ["image", "c"])


def images_in(files):
    return {path.removesuffix("/table.bin"): files[path] for path in files if path.endswith(".bin")}


def rows_by_folder(files):
    """What c/print_images.c should print for each device, going by schedule.json."""
    plant, found = json.loads(files["schedule.json"]), {}
    cells = {cell["name"]: cell for cell in plant["cells"]}
    for cell in plant["cells"]:
        offsets = {radio["channel"]: radio["tsf_offset_us"] for radio in cell["radios"]}
        radios = [
            ((channel, offsets.get(channel, 0), *_mote(cell, channel)), grants)
            for channel in plant["channels"]
            if (grants := [grant for grant in cell["grants"] if grant["channel"] == channel])
        ]
        found[cell["directory"]] = _rows(plant, cell, cell, cell["crc32"], radios)
    for station in plant["stations"]:
        header = files[f"{station['directory']}/fbc_station.h"].decode()
        checksum = int(re.search(r"#define FBC_STATION_CRC32 (\w+)u", header)[1], 16)
        grants = [g for g in cells[station["cell"]]["grants"] if g["station"] == station["name"]]
        radios = [((0, 0, *_address(station["mac"])), grants)]
        found[station["directory"]] = _rows(
            plant, station, cells[station["cell"]], checksum, radios
        )
    return found


def _rows(plant, device, cell, checksum, radios):
    name, is_station = device["name"], device is not cell
    flows = {flow["name"]: flow for flow in plant["flows"]}
    stations = {} if is_station else {station["name"]: station for station in plant["stations"]}
    held = [flows[g["flow"]] for _, grants in radios for g in grants if g["flow"]]
    told = any("release" in flow or flow.get("retries") or "watchdog" in flow for flow in held)

    def link(grant):
        flow, peer = flows.get(grant["flow"], {}), stations.get(grant["station"], {})
        action = 1 if (grant["direction"] == "uplink") == is_station else 2
        ids = _id(grant["flow"]), _id(peer.get("name"))
        timing = _timing(flow) if flow and told else (0,) * 8
        return (*ids, action, "cells" in peer, flow.get("worst_delay", 0), *timing)

    links = sorted({link(grant) for _, grants in radios for grant in grants})
    sizes = (*divmod(plant["slot_time_ns"] or 0, 2**32), plant["fragment_bytes"] or 0)
    rows = [
        ("O", 0, plant["slots"], len(radios), len(links)),
        ("D", _id(name), is_station, checksum, *sizes),
        *(_hopping(plant, cell, is_station) if "beacon_slot" in cell else ()),
        *(("R", *radio) for radio, _ in radios),
        *(("L", *each) for each in links),
    ]
    for radio, (_, grants) in enumerate(radios):
        for grant in grants:
            flow, station, action, moves, *_ = its = link(grant)
            task = (action, grant["channel"], flow, station, links.index(its), moves)
            peer = _address(stations.get(grant["station"], {}).get("mac"))
            peer = _mote(cell, grant["channel"]) if is_station else peer
            rows.append(("T", radio, grant["slot"], *task, *peer))
    return rows


def _timing(flow):
    return (
        *("release" in flow, flow.get("release", 0), math.ceil(flow["period"])),
        *(len(flow.get("after", ())), flow.get("processing", 0), flow["size"]),
        *(flow.get("retries", 0), math.floor(flow.get("watchdog", 0))),
    )


def _id(name):
    return zlib.crc32(name.encode()) if name else 0


def _hopping(plant, cell, is_station):
    parents = [c for c in plant["cells"] if c["name"] == cell["clock_from"] and not is_station]
    beacons = [(each["beacon_slot"], *_address(each["mac"][0])) for each in (cell, *parents)]
    yield "B", *beacons[0]
    yield "P", *(beacons[1] if parents else bytes(9))
    yield "H", *bytes(plant["channels"]).ljust(16, b"\0")


def _mote(cell, channel):
    macs = dict(zip(cell.get("mote_channels", ()), cell.get("mac", ()), strict=False))
    return _address(macs.get(channel))


def _address(mac):
    return bytes.fromhex((mac or "").replace(":", ""))
