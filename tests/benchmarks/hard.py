"""The plants that make the search work hardest, on seeds that the corpus does not have."""

from dataclasses import replace

from tests.benchmarks.corpus import member
from tests.benchmarks.measuring import run, slowest
from tests.plants import with_options

FIRST_SEED = 1000


def tables(_):
    return [nearly_full(), beside_restrictions(), without_a_clock(), small_plants()]


def sample(kind, count):
    return [member(kind, seed) for seed in range(FIRST_SEED, FIRST_SEED + count)]


def nearly_full():
    yield "Required traffic", "Plants", "Scheduled", "In under 5 s", "Slowest"
    for kind in ("tunnel", "grid", "grid-of-queues"):
        runs = [run(plant) for plant in sample(kind, 20)]
        scheduled = [done for done in runs if done.schedule]
        quick = sum(done.seconds < 5 for done in scheduled)
        yield kind, len(runs), len(scheduled), quick, slowest(runs)


def _reward(done):
    return done.schedule.admission.reward if done.schedule else None


def beside_restrictions():
    yield "Beside one radio a cell, or no clock", "Pairs", "Worse verdicts", "Least reward"
    for kind, count in (("oversold-tunnel", 4), ("busy", 12), ("small", 60)):
        pairs = []
        for plant in sample(kind, count):
            one_radio = replace(plant, cells=tuple(replace(c, radios=1) for c in plant.cells))
            ours = _reward(run(plant))
            others = (_reward(run(p)) for p in (one_radio, replace(plant, synchronised=False)))
            pairs += [(ours, theirs) for theirs in others if theirs is not None]
        worse = sum(ours is None for ours, _ in pairs)
        least = min(ours / theirs for ours, theirs in pairs if ours is not None and theirs)
        yield kind, len(pairs), worse, f"{least:.2%}"


def without_a_clock():
    yield "No common clock, with pins", "Plants", "Least share of the best known", "Slowest"
    plants = sample("unclocked", 12)
    runs, shares = [run(plant) for plant in plants], []
    for plant, done in zip(plants, runs, strict=True):
        known = done if done.schedule.admission.optimal else run(with_options(plant, effort=10))
        shares.append(_reward(done) / max(_reward(done), _reward(known)))
    yield "8 to 12 cells", len(plants), f"{min(shares):.2%}", slowest(runs)


def small_plants():
    yield "Every rule at once", "Plants", "Undecided", "In under 3 s", "Slowest"
    runs = [run(plant) for plant in sample("small", 200)]
    undecided, quick = sum(r.exit_code == 3 for r in runs), sum(r.seconds < 3 for r in runs)
    yield "up to 10 cells and 50 flows", len(runs), undecided, quick, slowest(runs)
