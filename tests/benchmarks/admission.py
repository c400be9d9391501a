"""How close admission comes to the best, on generated and on public plants."""

import json
import random

from tests import brute_force, layouts, plants
from tests.benchmarks import public_data
from tests.benchmarks.measuring import run, slowest
from tests.benchmarks.workloads import oversubscribed


def tables(data):
    yield against_brute_force()
    yield rewards(data)
    if data:
        yield known_optima(data)


def against_brute_force():
    yield "Random plants", "Plants", "Brute force's verdict and reward", "Proved"
    for name, make in {
        "up to 7 cells of any shape": plants.random_counts_plant,
        "up to 3 cells with radios, deadlines and shared queues": plants.random_radio_plant,
        "up to 4 cells with vehicles, radios and deadlines": plants.random_vehicle_plant,
    }.items():
        seeds = range(10_000, 12_000)
        agreed = proved = 0
        for seed in seeds:
            plant = make(random.Random(seed))
            _, exit_code, schedule, _ = run(plant)
            reward = schedule.admission.reward if schedule else None
            agreed += reward == brute_force.best_reward(plant)
            proved += schedule.admission.optimal if schedule else exit_code == 1
        yield name, len(seeds), agreed, proved


def rewards(data):
    yield "Plant", "Flows", "Reward", "Bound", "Share", "Planning"
    chance = random.Random(1)
    cases = {}
    for name, graph, each in (
        ("chain of 200, one hop", layouts.chain(200, 1), 50),
        ("chain of 200, two hops", layouts.chain(200, 2), 50),
        ("chain of 200, three hops", layouts.chain(200, 3), 50),
        ("tree of 200", layouts.tree(200, chance), 50),
        ("ring of 51", layouts.ring(51), 50),
        ("10 x 10 hexagonal grid", layouts.hexagonal(10, 10), 40),
    ):
        if "chain" in name and "three" not in name:
            cases[f"{name}, in order"] = oversubscribed(graph, each, chance)
        cases[name] = oversubscribed(layouts.shuffled(graph, chance), each, chance)
    grid = layouts.shuffled(layouts.hexagonal(10, 10), chance)
    cases["the grid with fixed stations"] = oversubscribed(grid, 40, chance, tuning="fixed")
    if data:
        for each in (30, 10, 5):
            cases[f"Intel lab, {each} flows a cell"] = public_data.intel_lab(data, each, chance)
        cases["Thales streams"] = public_data.thales(data, deadlines=True)
        cases["Thales streams, without deadlines"] = public_data.thales(data, deadlines=False)
    for name, plant in cases.items():
        yield name, f"{len(plant.flows):,}", *run(plant).earnings


def known_optima(data):
    optima = json.loads((data / "optima.json").read_text())
    yield "Set", "Instances", "At the optimum", "Slowest", "One slot fewer: exit 0, 1, 3", "Slowest"
    for folder, title in {"multicolouring": "GEOM", "colouring": "DIMACS"}.items():
        chance = random.Random(2)
        named = {name: best for name, best in optima.items() if name.startswith(f"{folder}/")}
        at = [run(public_data.colouring(data / n, best, chance)) for n, best in named.items()]
        below = [
            run(public_data.colouring(data / n, best - 1, chance)) for n, best in named.items()
        ]
        exits = ", ".join(str(sum(r.exit_code == code for r in below)) for code in (0, 1, 3))
        yield (
            title,
            len(named),
            sum(r.exit_code == 0 for r in at),
            slowest(at),
            exits,
            slowest(below),
        )
    named = {name: best for name, best in optima.items() if name.startswith("knapsack/")}
    runs = [run(public_data.knapsack(data / name)) for name in named]
    proved = sum(
        r.schedule.admission.reward == r.schedule.admission.bound == best * 1000
        for r, best in zip(runs, named.values(), strict=True)
    )
    yield "Knapsacks, proved", len(named), proved, slowest(runs), "", ""
