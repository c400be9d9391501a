"""Follows `diff`'s rollouts between random schedules, device by device, in every allowed order."""

import json
from itertools import combinations
from math import gcd
from random import Random
from typing import NamedTuple

import pytest

import fbc

CELLS, CHANNELS = "abcde", [1, 6, 11]


class Table(NamedTuple):
    """What one device runs."""

    cell: str
    slots: int
    pairs: frozenset


def random_schedule(random, earshot, synchronised):
    """Some of the cells, with stations that may be renamed, but keep their addresses."""
    slots = random.choice([3, 3, 3, 3, 4])
    cells = {name: [] for name in CELLS if random.random() < 0.85} or {"a": []}
    stations = [
        {
            "name": random.choice("ssst") + str(number),
            "cell": random.choice(list(cells)),
            "mac": f"02:00:00:00:00:0{number}",
        }
        for number in range(4)
        if random.random() < 0.8
    ]
    near = {name: [other for other in cells if {name, other} in earshot] for name in cells}
    for name, grants in cells.items():
        for station in [None, *(each["name"] for each in stations if each["cell"] == name)]:
            grant = {"slot": random.randrange(slots), "channel": random.choice(CHANNELS)}
            if not any(
                held["channel"] == grant["channel"]
                and (held["slot"] == grant["slot"] or (other != name and not synchronised))
                for other in (name, *near[name])
                for held in cells[other]
            ):
                grants.append(grant | {"station": station, "direction": station and "uplink"})
    return {
        "slots": slots,
        "channels": CHANNELS,
        "synchronised": synchronised,
        "stations": stations,
        "cells": [{"name": n, "neighbours": near[n], "grants": cells[n]} for n in cells],
    }


def tables_of(schedule):
    """By device: a base station is known by its cell, and a station by its address."""
    grants = {cell["name"]: cell["grants"] for cell in schedule["cells"]}

    def table(cell, station):
        own = [grant for grant in grants[cell] if station in (None, grant["station"])]
        return Table(cell, schedule["slots"], frozenset((g["slot"], g["channel"]) for g in own))

    return {cell: table(cell, None) for cell in grants} | {
        each["mac"]: table(each["cell"], each["name"]) for each in schedule["stations"]
    }


def collide(one, other, earshot, synchronised):
    step = gcd(one.slots, other.slots) if synchronised else 1
    return {one.cell, other.cell} in earshot and any(
        channel == theirs and (slot - their_slot) % step == 0
        for slot, channel in one.pairs
        for their_slot, theirs in other.pairs
    )


def after_step(running, cells, document, old, new):
    """Switches off the step's removed devices, and flashes those that need firmware."""
    wanted, running = tables_of(new), dict(running)
    for removing, schedule in ((True, old), (False, new)):
        macs = {station["name"]: station["mac"] for station in schedule["stations"]}
        for entry in document["base_stations"] + document["stations"]:
            due = entry["needs_firmware"] and entry.get("cell", entry["name"]) in cells
            if due and (entry["change"] == "removed") == removing:
                device = macs[entry["name"]] if "cell" in entry else entry["name"]
                running.pop(device, None)
                if not removing:
                    running[device] = wanted[device]
    return running


def states(document, old, new):
    """Each state that some allowed order passes through, and whether it is the last."""
    steps = [(frozenset(step["cells"]), set(step["after"])) for step in document["rollout"]]
    seen, waiting = set(), [(frozenset(), tables_of(old))]
    while waiting:
        done, running = waiting.pop()
        yield running, all(cells <= done for cells, _ in steps)
        for cells, after in steps:
            if not cells <= done and after <= done:
                following = after_step(running, cells, document, old, new)
                if (state := (done | cells, frozenset(following.items()))) not in seen:
                    seen.add(state)
                    waiting.append((done | cells, following))


@pytest.mark.parametrize("synchronised", [True, False])
def test_every_order_ends_with_the_new_schedule_running_and_nothing_collides(
    synchronised, tmp_path
):
    random, moves, choices = Random(synchronised), 0, 0
    for _ in range(300):
        earshot = [set(pair) for pair in combinations(CELLS, 2) if random.random() < 0.35]
        old, new = (random_schedule(random, earshot, synchronised) for _ in range(2))
        for name, schedule in (("old", old), ("new", new)):
            (tmp_path / name).write_text(json.dumps(schedule))
        document = fbc.diff_schedules(tmp_path / "old", tmp_path / "new").document()
        assert document["hazards"] == []

        passed = list(states(document, old, new))
        for running, _ in passed:
            pairs = combinations(running.values(), 2)
            assert not any(collide(*pair, earshot, synchronised) for pair in pairs)
        assert [running for running, last in passed if last] == [tables_of(new)]

        done = set()
        for step in document["rollout"]:
            assert done >= set(step["after"])
            done.update(step["cells"])
        moves += bool(document["moves"])
        choices += len(passed) > len(document["rollout"]) + 1
    assert min(moves, choices) > 100
