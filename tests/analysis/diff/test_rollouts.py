"""Follows `diff`'s rollouts between random schedules, device by device, in every allowed order."""

import json
from collections import Counter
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


def random_fleet_schedule(random, earshot, habits):
    """A schedule in which stations may move. Each tends to its habitual pair and route."""
    slots = random.choice([3] * 9 + [4])
    cells = {name: [] for name in CELLS if random.random() < 0.95} or {"a": []}
    near = {name: [other for other in cells if {name, other} in earshot] for name in cells}

    def grant(pair, station, route):
        heard = {other for cell in route for other in (cell, *near[cell])}
        if all((held["slot"], held["channel"]) != pair for cell in heard for held in cells[cell]):
            entry = {"slot": pair[0], "channel": pair[1], "station": station}
            for cell in route:
                cells[cell].append(entry | {"direction": station and "uplink"})

    stations = []
    for number, (pair, usual) in enumerate(habits):
        route = [cell for cell in cells if (cell in usual) != (random.random() < 0.15)]
        if route and random.random() < 0.85:
            name = random.choice("sssssssst") + str(number)
            place = {"cell": route[0]} | ({"cells": route} if route[1:] else {})
            stations.append({"name": name, "mac": f"02:00:00:00:00:0{number}", **place})
            grant(pair if random.random() < 0.8 else random_pair(random), name, route)
    for name in cells:
        grant(random_pair(random), None, [name])
    return {
        "slots": slots,
        "channels": CHANNELS,
        "stations": stations,
        "cells": [{"name": n, "neighbours": near[n], "grants": cells[n]} for n in cells],
    }


def random_pair(random):
    return random.randrange(3), random.choice(CHANNELS)


class Site:
    """The devices partway through a rollout, when somebody has done just what `diff` says."""

    def __init__(self, document, old, new, steps):
        self.bases = {cell["name"]: old for cell in old["cells"]}
        self.stations = {each["mac"]: (old, each["name"]) for each in old["stations"]}
        self.roams = {
            each["name"]: set(each.get("cells", [each["cell"]])) for each in old["stations"]
        }
        for step in steps:
            self.follow(step["cells"], document, old, new)

    def follow(self, cells, document, old, new):
        for route in document.get("routes", ()):
            self.roams[route["name"]] -= set(cells).intersection(route["lost"])
            self.roams[route["name"]] |= set(cells).intersection(route["gained"])
        for entry in document["base_stations"]:
            if entry["needs_firmware"] and entry["name"] in cells:
                self.bases[entry["name"]] = None if entry["change"] == "removed" else new
        due = [e for e in document["stations"] if e["needs_firmware"] and e["cell"] in cells]
        for entry in sorted(due, key=lambda entry: entry["change"] != "removed"):
            if entry["change"] == "removed":
                del self.stations[named(old["stations"], entry["name"])["mac"]]
                continue
            self.stations[named(new["stations"], entry["name"])["mac"]] = (new, entry["name"])
            if entry["change"] == "added":
                self.roams[entry["name"]] = set(entry.get("cells", [entry["cell"]]))

    def own_table(self, mac):
        schedule, name = self.stations[mac]
        return pairs_of(schedule, named(schedule["stations"], name)["cell"], {name})

    def on_air(self):
        """Every place in which a device may send. A base station is silent for absent vehicles."""
        for cell, schedule in self.bases.items():
            if schedule:
                staying = {each["name"] for each in schedule["stations"] if "cells" not in each}
                yield cell, pairs_of(schedule, cell, {None, *staying})
        for mac, (_, name) in self.stations.items():
            yield from ((mac, self.own_table(mac)._replace(cell=cell)) for cell in self.roams[name])

    def assert_every_station_is_served_wherever_it_may_be(self):
        for mac, (_, name) in self.stations.items():
            table = self.own_table(mac)
            for cell in self.roams[name] if table.pairs else ():
                assert pairs_of(self.bases[cell], cell, {name}) == table._replace(cell=cell)
                marked = "cells" in named(self.bases[cell]["stations"], name)
                assert marked or len(self.roams[name]) == 1

    def outcome(self):
        tables = {mac: self.own_table(mac)[1:] for mac in self.stations}
        return tables, set(self.on_air())


def named(entries, name):
    return next(entry for entry in entries if entry["name"] == name)


def pairs_of(schedule, cell, stations):
    grants = [g for g in named(schedule["cells"], cell)["grants"] if g["station"] in stations]
    return Table(cell, schedule["slots"], frozenset((g["slot"], g["channel"]) for g in grants))


def beginnings(steps, done=()):
    """Each run of steps with which some allowed order begins."""
    yield done
    switched = {cell for step in done for cell in step["cells"]}
    for step in steps:
        if step not in done and switched >= set(step["after"]):
            yield from beginnings(steps, (*done, step))


def test_every_order_serves_each_vehicle_wherever_it_may_be_and_nothing_collides(tmp_path):
    random, seen = Random(13), Counter()
    for _ in range(200):
        earshot = [set(pair) for pair in combinations(CELLS, 2) if random.random() < 0.3]
        habits = [(random_pair(random), random.sample(CELLS, n)) for n in (1, 2, 3)]
        old, new = (random_fleet_schedule(random, earshot, habits) for _ in range(2))
        for name, schedule in (("old", old), ("new", new)):
            (tmp_path / name).write_text(json.dumps(schedule))
        document = fbc.diff_schedules(tmp_path / "old", tmp_path / "new").document()
        assert document["hazards"] == []

        steps, wanted = document["rollout"], Site(document, new, new, ()).outcome()
        orders = list(beginnings(steps))
        assert tuple(steps) in orders
        for done in orders:
            site = Site(document, old, new, done)
            site.assert_every_station_is_served_wherever_it_may_be()
            for (one, table), (other, theirs) in combinations(site.on_air(), 2):
                assert one == other or not collide(table, theirs, earshot, synchronised=True)
            assert len(done) < len(steps) or site.outcome() == wanted

        flashed = {each["name"] for each in document["stations"] if each["needs_firmware"]}
        seen.update(each["change"] for each in document["stations"] if "cells" in each)
        seen.update(("rerouted", each["name"] in flashed) for each in document.get("routes", ()))
        seen["a choice of orders"] += len(orders) > len(steps) + 1
    assert len(seen) == 6
    assert min(seen.values()) > 30
