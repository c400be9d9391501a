"""Stations that move: reward, time and memory, and what one more vehicle disturbs."""

import random
import statistics
import tempfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from tests import layouts
from tests.benchmarks.measuring import run, slowest
from tests.benchmarks.speed import compiling
from tests.benchmarks.workloads import with_fleet
from tests.fleets import devices_changed, has_room, rerouted
from tests.specs import spec_text

MINE = Path(__file__).parents[2] / "examples/mine.yaml"


def tables(_):
    return [rewards(), whole_commands(), edits()]


def rewards():
    yield "Vehicles on stretches", "Vehicles", "Tuning", "Least share of the bound", "Slowest"
    for name, layout, vehicles in (
        ("chain of 60, one hop", lambda _: layouts.chain(60, 1), 200),
        ("chain of 60, two hops", lambda _: layouts.chain(60, 2), 200),
        ("tree of 60", lambda chance: layouts.tree(60, chance), 200),
        ("6 x 6 hexagonal grid", lambda _: layouts.hexagonal(6, 6), 80),
    ):
        for tuning in ("hopping", "fixed"):
            chances = map(random.Random, range(3))
            runs = [run(with_fleet(layout(c), vehicles, c, tuning)) for c in chances]
            least = min(r.schedule.admission.reward / r.schedule.admission.bound for r in runs)
            yield name, vehicles, tuning, f"{least:.2%}", slowest(runs)


def whole_commands():
    yield "Compile", "Time", "Memory"
    with tempfile.TemporaryDirectory() as folder:
        specs = {"the mine": MINE}
        for vehicles in (50, 500):
            plant = with_fleet(layouts.chain(200, 2), vehicles, random.Random(0))
            specs[f"200 cells, {vehicles} vehicles"] = spec = Path(folder, f"{vehicles}.yaml")
            spec.write_text(spec_text(plant))
        for name, spec in specs.items():
            seconds, megabytes = compiling(spec)
            yield name, f"{seconds:.2f} s", f"{megabytes:.0f} MB"


def edits():
    yield "Edit", "Edits", "Cells off its route: mean", "Most", "Other stations: mean", "Most"
    found = defaultdict(list)
    for seed in range(40):
        chance = random.Random(seed)
        after = with_fleet(layouts.chain(30, 2), 20, chance, "fixed", 10, required=True)
        last = after.stations[-1]
        flows = tuple(flow for flow in after.flows if flow.station != len(after.stations) - 1)
        without = replace(after, stations=after.stations[:-1], flows=flows)
        shorter = rerouted(after, last.name, last.cells[:-1])
        for name, before in (("one more vehicle", without), ("a longer route", shorter)):
            if (running := run(before).schedule) and (now := run(after, running).schedule):
                counts = found[name, has_room(running, after)]
                cells, stations = devices_changed(running, now)
                route = {after.cells[cell].name for cell in last.cells}
                counts.append((len(cells - route), len(stations - {last.name})))
    for (name, room), counts in sorted(found.items(), reverse=True):
        figures = [
            x for n in zip(*counts, strict=True) for x in (f"{statistics.mean(n):.2f}", max(n))
        ]
        yield f"{name}, {'with' if room else 'without'} room", len(counts), *figures
