"""Plans a seeded corpus of every kind of plant, and prints each result beside the recorded one.

python -m tests.benchmarks.corpus [--record] [--verbose] [--without METHOD] [KIND ...]
"""

import argparse
import json
import random
import zlib
from pathlib import Path

from fbc.model.wording import reward_text
from tests import layouts, plants, switches
from tests.benchmarks import hard_plants, radios
from tests.benchmarks.measuring import run
from tests.benchmarks.workloads import any_period, filled, oversubscribed

RECORD = Path(__file__).with_name("corpus.json")
VERDICTS = {0: "fits", 1: "impossible", 3: "undecided"}
FIGURES = ("verdict", "reward", "bound", "delay", "steps", "grants")


def any_layout(chance):
    count = chance.randint(12, 30)
    shapes = [
        layouts.chain(count, chance.randint(1, 3)),
        layouts.tree(count, chance),
        layouts.ring(count),
        layouts.hexagonal(4, count // 4),
        layouts.discs(count, 0.3, chance),
    ]
    return layouts.shuffled(chance.choice(shapes), chance)


def admission(chance):
    each = chance.choice([8, 14, 30])
    return oversubscribed(any_layout(chance), each, chance, heaviest=200 // each)


def stations(chance):
    each, tuning = chance.choice([12, 30]), chance.choice(["fixed", "fixed", "hopping"])
    return oversubscribed(any_layout(chance), each, chance, 100, tuning, heaviest=180 // each)


def colouring(chance):
    graph = layouts.random_graph(chance.randint(15, 40), chance.uniform(0.2, 0.5), chance)
    most = chance.choice([1, 1, 6])
    loads = [chance.randint(1, most) for _ in graph]
    row = max(load + sum(loads[n] for n in graph[cell]) for cell, load in enumerate(loads))
    return plants.plant(graph, max(most, round(row * chance.uniform(0.33, 0.45))), loads=loads)


def full_chain(chance):
    hops, tuning = chance.randint(1, 2), chance.choice([None, "hopping", "fixed"])
    load = int(300 * chance.choice([0.8, 1])) // (hops + 1)
    return filled(layouts.chain(12, hops), 100, load, any_period(100, chance), tuning)


def deadlines(chance):
    hops, tuning = chance.randint(1, 2), chance.choice([None, "hopping", "fixed"])
    draw, full = chance.choice([(radios.harmonic, 1), (radios.halved, 0.4), (radios.halved, 0.45)])
    load = int(300 * full) // (hops + 1)
    return filled(layouts.chain(12, hops), 100, load, draw(100, chance), tuning)


KINDS = {
    "admission": (admission, 10),
    "stations": (stations, 10),
    "colouring": (colouring, 10),
    "full-chain": (full_chain, 10),
    "deadlines": (deadlines, 10),
    "tunnel": (hard_plants.tunnel, 10),
    "oversold-tunnel": (hard_plants.oversold_tunnel, 5),
    "grid": (hard_plants.planted_grid, 5),
    "grid-of-queues": (lambda chance: hard_plants.planted_grid(chance, shared_queues=True), 5),
    "unclocked": (hard_plants.unclocked, 10),
    "busy": (plants.random_busy_plant, 15),
    "small": (hard_plants.small, 30),
}
"""How each kind of plant is made, and how many of it the corpus has."""


def member(kind, seed):
    return KINDS[kind][0](random.Random(f"{kind} {seed}"))


def figures(done):
    """`delay` is the mean over that of even spacing, and `grants` a checksum of them all."""
    found = {"verdict": VERDICTS[done.exit_code]}
    found["steps"] = str(sum(count for step in done.steps for count in step.spent.values()))
    if schedule := done.schedule:
        found["reward"] = reward_text(schedule.admission.reward)
        found["bound"] = reward_text(schedule.admission.bound)
        if any(entry.admitted for entry in schedule.flows):
            found["delay"] = f"{radios.delay_ratio(schedule):.3f}"
        found["grants"] = f"{zlib.crc32(repr([c.grants for c in schedule.cells]).encode()):08x}"
    return found


def beside(now, recorded):
    return now if now == recorded else f"{now or '-'} (was {recorded or '-'})"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.corpus", description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--record", action="store_true", help="keep these results as the record")
    parser.add_argument("--verbose", action="store_true", help="show what each strategy did")
    parser.add_argument("--without", action="append", default=[], choices=switches.NAMES)
    arguments = parser.parse_args()
    if unknown := set(arguments.kinds) - KINDS.keys():
        parser.error(f"no such kind: {', '.join(sorted(unknown))}")
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    print("| plant |", " | ".join(FIGURES), "| time |\n" + "|---" * (len(FIGURES) + 2) + "|")
    for kind in arguments.kinds or KINDS:
        for seed in range(KINDS[kind][1]):
            with switches.without(*arguments.without):
                done, name = run(member(kind, seed)), f"{kind} {seed}"
            now, recorded = figures(done), record.get(name, {})
            row = [beside(now.get(key, ""), recorded.get(key, "")) for key in FIGURES]
            print(f"| {name} |", " | ".join(row), f"| {done.seconds:.2f} s |", flush=True)
            for step in done.steps if arguments.verbose else ():
                print(f"    {step}")
            record[name] = now
    if arguments.record:
        lines = (f"  {json.dumps(name)}: {json.dumps(found)}" for name, found in record.items())
        RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
