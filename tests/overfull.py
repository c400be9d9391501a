"""Seeded specs that ask for too much, and a user who edits a spec as a refusal says."""

import copy
import itertools
import re
from fractions import Fraction

import yaml

_NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}
_TIMES = {
    "deadlines": "deadline",
    "watchdogs": "watchdog",
    "jitters": "jitter",
    "processing": "processing",
    "periods": "period",
}
_PLATFORMS = {
    "rt-wifi": ("512us", 50, [36, 40, 44, 48, 52, 56, 60, 64, *range(100, 141, 4)]),
    "tsch": ("10ms", 24, [*range(11, 27)]),
    "generic": ("250us", 40, [*range(1, 100)]),
}
KINDS = ("bulk", "deadlines", "fixed stations", "counts", "vehicles", "loops", "rt-wifi", "tsch")


def overfull(kind, chance, cells, fullness, channels=2):
    """A tunnel in which two neighbours' rates and deadlines ask for about `fullness` times all."""
    platform = kind if kind in _PLATFORMS else "generic"
    slot_time, slots, numbers = _PLATFORMS[platform]
    spec = {
        "format": 2,
        "platform": platform,
        "superframe": {"slots": slots, "slot_time": slot_time, "fragment_size": "100B"},
        "channels": numbers[:channels],
        "interference": {"hops": 1, "synchronised": kind != "rt-wifi" or chance.random() < 0.5},
        "cells": [{"name": f"c{n}"} for n in range(cells)],
        "stations": [],
        "flows": [],
    }
    for number, cell in enumerate(spec["cells"]):
        if kind == "tsch":
            cell["mac"] = [_mac(8, 1, number, radio) for radio in range(chance.randint(1, 2))]
        room = fullness * channels * slots / 2
        while room > 0:
            room -= _add_machine(spec, kind, number, chance)
    return spec


def _mac(width, *parts):
    return bytes([2, *[0] * (width - 5), parts[0], *divmod(parts[1], 256), parts[2]]).hex(":")


def _add_machine(spec, kind, cell, chance):
    """Adds a station with its flows, and returns about how many grants they need."""
    slots, number = spec["superframe"]["slots"], len(spec["stations"])
    station, count = {"name": f"s{number}", "cell": f"c{cell}"}, 1
    if kind in ("counts", "vehicles") or (kind in _PLATFORMS and chance.random() < 0.3):
        station["count"] = count = chance.randint(2, 3)
    if kind == "vehicles" and cell and chance.random() < 0.3:
        station["cells"] = [f"c{cell - 1}", station.pop("cell")]
    if kind in _PLATFORMS:
        station["mac"] = _mac(8 if kind == "tsch" else 6, 0, number, 0)
    elif kind != "fixed stations":
        station["tuning"] = "hopping"
    place = {"station": station["name"]}
    if kind in ("bulk", "deadlines"):
        place = {"cell": f"c{cell}"}
    else:
        spec["stations"].append(station)
    terms, grants = _loop(slots, chance) if kind == "loops" else _buckets(kind, slots, chance)
    names = [f"f{len(spec['flows']) + n}" for n in range(len(terms))]
    for name, flow in zip(names, terms, strict=True):
        waits = {"after": names[0]} if "processing" in flow else {}
        times = {key: f"{flow[key]} slots" for key in flow.keys() & {*_TIMES.values()}}
        spec["flows"].append({"name": name, **place, **flow, **waits, **times})
    return grants * count


def _buckets(kind, slots, chance):
    period, size = chance.choice([slots // 2, slots, slots, 33, 3 * slots]), chance.randint(1, 3)
    bulk, grants = {"period": period, "size": f"{size}00B"}, -(-size * slots // period)
    if kind == "bulk" or (kind == "fixed stations" and chance.random() < 0.7):
        return [bulk], grants
    deadline, retries = chance.choice([slots // 2, slots]), chance.random() < 0.3 and kind != "tsch"
    command = {"period": slots, "direction": "downlink", "retries": int(retries)}
    command |= chance.choice([{"deadline": deadline}] * 2 + [{"watchdog": slots + deadline}])
    return [bulk, command], grants - (-(1 + retries) * slots // (deadline - 1))


def _loop(slots, chance):
    if chance.random() < 0.3:
        return _buckets("bulk", slots, chance)
    period = chance.choice([slots // 2, slots])
    command = {"direction": "downlink", "processing": 2, "deadline": chance.randint(8, period)}
    return [
        {"period": period, "release": "auto"},
        {"period": period, **command},
    ], 2 * slots // period


def written(spec, path):
    """Saves the spec, one entry a line."""
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    path.write_text(yaml.dump(spec, Dumper=dumper, default_flow_style=None, width=200))
    return path


def with_mend(spec, mend):
    """The spec after one of a verdict's mends. Times are spelt as the mend's text spells them."""
    spec = copy.deepcopy(spec)
    spec["superframe"]["slots"] = mend.get("slots", spec["superframe"]["slots"])
    unused = (
        n for n in _PLATFORMS[spec.get("platform", "generic")][2] if n not in spec["channels"]
    )
    spec["channels"] += itertools.islice(unused, mend.get("channels", 0))
    entries = dict(flow_entries(spec))
    for name in mend.get("flows", ()):
        entries[name] |= {"reward": 1} if mend["kind"] == "shed" else {"release": "auto"}
    for plural, key in _TIMES.items():
        for name, slots in mend.get(plural, {}).items():
            by_watchdog = key == "deadline" and key not in entries[name]
            if not by_watchdog:
                entries[name][key] = _spelling(spec, mend["text"], key, slots)
    removed = [id(entries[name]) for name in mend.get("removed", ())]
    spec["flows"] = [flow for flow in spec["flows"] if id(flow) not in removed]
    for station in spec.get("stations", ()):
        if station["name"] in mend.get("counts", ()):
            station["count"] = mend["counts"][station["name"]]
    for number, cell in enumerate(spec["cells"]):
        if cell["name"] in mend.get("loads", ()):
            cell["load"] = mend["loads"][cell["name"]]
        if radios := mend.get("radios", {}).get(cell["name"]):
            cell["radios"] = radios
            if "mac" in cell:
                cell["mac"] = [_mac(8, 3, number, radio) for radio in range(radios)]
    return spec


def flow_entries(spec):
    """Each flow's name, with the entry that it was written in."""
    counts = {s["name"]: s["count"] for s in spec.get("stations", ()) if "count" in s}
    for flow in spec["flows"]:
        if count := counts.get(flow.get("station")):
            yield from ((f"{flow['station']}-{n + 1}-{flow['name']}", flow) for n in range(count))
        else:
            yield flow["name"], flow


def _spelling(spec, text, key, slots):
    for value in re.findall(rf"`{key}: ([^`]+)`", text):
        if _nanoseconds(value) == slots * _nanoseconds(spec["superframe"]["slot_time"]):
            return value
    assert "--format json" in text, (key, slots, text)
    return f"{slots} slots"


def _nanoseconds(text):
    number, unit = re.fullmatch(r"([\d.]+)([a-z]*)", text).groups()
    return Fraction(number) * _NANOSECONDS[unit or "ns"]
