"""Turns public instances into plants, or into specs: `python -m tests.benchmarks.public_data`."""

import argparse
import itertools
import math
import random
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from tests import layouts
from tests.benchmarks.workloads import oversubscribed
from tests.plants import flow, plant
from tests.specs import spec_text

SLOT_NS, FRAGMENT_BYTES = 50_000, 1000
DEADLINE_IN_PERIODS = {"TC7": Fraction(1, 2), "TC6": 1, "TC5": 1, "TC4": 2, "TC3": 2, "TC2": 2}


def colouring(path, slots, chance):
    """A DIMACS or GEOM graph, with its cells shuffled."""
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    count = next(int(words[2]) for words in lines if words[0] == "p")
    cell_of = dict(enumerate(chance.sample(range(count), count), 1))
    edges = [(cell_of[int(w[1])], cell_of[int(w[2])]) for w in lines if w[0] == "e"]
    demands = {cell_of[int(w[1])]: int(w[2]) for w in lines if w[0] == "n"}
    loads = [demands.get(cell, 1) for cell in range(count)]
    return plant(layouts.from_edges(count, edges), slots, loads=loads)


def knapsack(path):
    count, capacity, *numbers = map(int, path.read_text().split())
    items = zip(numbers[: 2 * count : 2], numbers[1 : 2 * count : 2], strict=True)
    return plant([()], capacity, 1, [flow(0, capacity, weight, profit) for profit, weight in items])


def intel_lab(folder, flows_per_cell, chance):
    """The sensor nodes as cells that hear 8 m, with seeded traffic."""
    rows = [line.split() for line in (folder / "mote_locs.txt").read_text().splitlines()]
    places = [(float(row[1]), float(row[2])) for row in rows if row and row[0].isdigit()]
    pairs = itertools.combinations(range(len(places)), 2)
    edges = [(a, b) for a, b in pairs if math.dist(places[a], places[b]) <= 8]
    graph = layouts.shuffled(layouts.from_edges(len(places), edges), chance)
    return oversubscribed(graph, flows_per_cell, chance, heaviest=max(4, 120 // flows_per_cell))


def thales(folder, deadlines):
    """Each stream is a flow in its first switch; switches hear those that they are wired to."""
    streams = {}
    text = (folder / "TSN_Streams.txt").read_text()
    for name, key, value in re.findall(r"^(\w+)\.(\w+) = (.*?)\s*$", text, re.MULTILINE):
        streams.setdefault(name, {})[key] = value
    paths = {
        n: [int(sw) - 1 for sw in re.findall(r"SW(\d+)", s["path"])] for n, s in streams.items()
    }
    flows = []
    for name, stream in streams.items():
        period = Fraction(int(stream["period"]), SLOT_NS)
        periods = DEADLINE_IN_PERIODS.get(stream["trafficClass"]) if deadlines else None
        size = -(-int(stream["maxFrameSize"]) // FRAGMENT_BYTES)
        reward = Fraction(stream["utility"].replace(",", "."))
        deadline = periods and math.floor(period * periods)
        flows.append(flow(paths[name][0], period, size, reward, name=name, deadline=deadline))
    wires = [wire for path in paths.values() for wire in itertools.pairwise(path)]
    made = plant(layouts.from_edges(1 + max(map(max, wires)), wires), 128, 8, flows)
    frame = replace(made.superframe, slot_time_ns=SLOT_NS, fragment_bytes=FRAGMENT_BYTES)
    return replace(made, superframe=frame)


def main():
    parser = argparse.ArgumentParser(description="Writes thales.yaml and intel-lab.yaml.")
    parser.add_argument("data", type=Path)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name, made in {
        "thales": thales(arguments.data, deadlines=True),
        "intel-lab": intel_lab(arguments.data, 30, random.Random(0)),
    }.items():
        (arguments.output / f"{name}.yaml").write_text(spec_text(made))


if __name__ == "__main__":
    main()
