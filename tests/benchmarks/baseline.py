"""How many base stations an edit touches, on a two-hop chain of 30 cells."""

import random
import statistics
from dataclasses import replace

from tests import layouts
from tests.benchmarks.measuring import run
from tests.benchmarks.workloads import any_period, filled

EDITS = 60


def tables(_):
    return [touched_per_edit()]


def edited(plant, chance):
    """The plant with one required flow more, or one fewer."""
    flows = list(plant.flows)
    if chance.random() < 0.5:
        return replace(
            plant, flows=tuple(flows[: (n := chance.randrange(len(flows)))] + flows[n + 1 :])
        )
    new = any_period(100, chance, shortest=10)(chance.randrange(len(plant.cells)), None)
    return replace(plant, flows=(*flows, replace(new, name="new")))


def touched(old, new):
    return sum(a.grants != b.grants for a, b in zip(old.cells, new.cells, strict=True))


def touched_per_edit():
    yield "Full", "Edits", "With a baseline: mean", "Most", "Without: mean", "Most", "Slowest"
    for full in (0.5, 0.8, 0.95):
        chance = random.Random(0)
        plant = filled(layouts.chain(30, 2), 100, int(100 * full), any_period(100, chance))
        live = run(plant).schedule
        kept, fresh, seconds = [], [], []
        while len(kept) < EDITS:
            changed = edited(plant, chance)
            if (afresh := run(changed)).schedule:
                around = run(changed, live)
                kept.append(touched(live, around.schedule))
                fresh.append(touched(live, afresh.schedule))
                seconds.append(around.seconds)
        figures = [text for n in (kept, fresh) for text in (f"{statistics.mean(n):.2f}", max(n))]
        yield f"{full:.0%}", EDITS, *figures, f"{max(seconds):.2f} s"
