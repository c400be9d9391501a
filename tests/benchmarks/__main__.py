"""Prints the benchmarks as Markdown: `python -m tests.benchmarks [--data FOLDER] [SUITE ...]`."""

import argparse
from pathlib import Path

from tests.benchmarks import (
    admission,
    baseline,
    hard,
    limits,
    loops,
    loss,
    radios,
    refusal,
    speed,
    vehicles,
)

SUITES = {
    "speed": speed.tables,
    "limits": limits.tables,
    "admission": admission.tables,
    "radios": radios.tables,
    "hard": hard.tables,
    "baseline": baseline.tables,
    "vehicles": vehicles.tables,
    "loops": loops.tables,
    "loss": loss.tables,
    "refusal": refusal.tables,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--data", type=Path, help="the folder of public instances")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - SUITES.keys():
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")
    for name in arguments.suites or SUITES:
        for table in SUITES[name](arguments.data):
            rows = iter(table)
            header = next(rows)
            print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
            for row in rows:
                print("|", " | ".join(map(str, row)), "|", flush=True)
            print()


if __name__ == "__main__":
    main()
