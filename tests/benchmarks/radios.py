"""Delay, radios and deadlines, on chains of 20 cells with three channels."""

import itertools
import random
import statistics
from dataclasses import replace

from tests import brute_force, layouts
from tests.benchmarks.measuring import run, slowest
from tests.benchmarks.workloads import any_period, filled, oversubscribed
from tests.plants import flow, with_options

CHAINS = list(itertools.product((1, 2), (100, 200), range(3)))
"""Hops, slots and a seed."""


def tables(_):
    return [delays(), radios(), deadlines()]


def _chains(make, full=1.0):
    for hops, slots, seed in CHAINS:
        load = int(3 * slots * full) // (hops + 1)
        yield make(layouts.chain(20, hops), slots, load, random.Random(seed))


def delay_ratio(schedule):
    """The mean over the flows of `worst_delay` over that of perfectly even spacing."""
    slots = schedule.superframe.slots
    return statistics.mean(
        f.worst_delay
        / brute_force.delay_by_definition(
            f.size, f.size / f.period, [n * slots // f.fragments for n in range(f.fragments)], slots
        )
        for f in schedule.flows
        if f.admitted
    )


def delays():
    yield "Delay over even spacing's", "Mean", "Worst chain", "Slowest"
    for placement, tuning, full in (
        ("spread", None, 1.0),
        ("spread", None, 0.8),
        ("spread", "hopping", 1.0),
        ("spread", "hopping", 0.8),
        ("spread", "fixed", 1.0),
        ("spread", "fixed", 0.8),
        ("packed", None, 1.0),
    ):

        def make(graph, slots, load, chance, tuning=tuning):
            return filled(graph, slots, load, any_period(slots, chance), tuning)

        runs = [run(with_options(plant, placement=placement)) for plant in _chains(make, full)]
        ratios = [delay_ratio(r.schedule) for r in runs]
        name = f"{placement}, {full:.0%} full" + (f", {tuning} stations" if tuning else "")
        yield name, f"{statistics.mean(ratios):.3f}", f"{max(ratios):.3f}", slowest(runs)


def radios():
    yield "Reward over the optimum without radios", "Mean", "Worst chain", "Slowest"
    for tuning, each in itertools.product(("hopping", "fixed"), (30, 12)):

        def make(graph, slots, _, chance, tuning=tuning, each=each):
            return oversubscribed(graph, each, chance, slots, tuning, heaviest=180 // each)

        runs, shares = [], []
        for plant in _chains(make):
            flows = tuple(replace(one, station=None) for one in plant.flows)
            ideal = run(replace(plant, flows=flows, stations=())).schedule.admission
            assert ideal.optimal
            runs.append(run(plant))
            shares.append(runs[-1].schedule.admission.reward / ideal.reward)
        name = f"{tuning}, {each // 3} stations a cell"
        yield name, f"{statistics.mean(shares):.2%}", f"{min(shares):.2%}", slowest(runs)


def harmonic(slots, chance):
    periods = [5, 10, 50, 100] if slots == 100 else [5, 10, 20, 40, 200]
    return lambda cell, _: flow(cell, (period := chance.choice(periods)), deadline=period + 1)


def halved(slots, chance):
    def draw(cell, _):
        period = chance.randint(8, slots)
        return flow(cell, period, deadline=period // 2 + 1)

    return draw


def deadlines():
    yield "Required deadlines", "Chains", "All met", "Slowest"
    for name, draw, full in (
        ("period + 1, periods dividing each other, 90% full", harmonic, 0.9),
        ("period + 1, periods dividing each other, 100% full", harmonic, 1.0),
        ("half the period + 1, 40% full before deadlines", halved, 0.4),
    ):
        for tuning in (None, "hopping", "fixed"):

            def make(graph, slots, load, chance, draw=draw, tuning=tuning):
                return filled(graph, slots, load, draw(slots, chance), tuning)

            runs = [run(plant) for plant in _chains(make, full)]
            met = sum(r.exit_code == 0 for r in runs)
            yield name + (f", {tuning} stations" if tuning else ""), len(runs), met, slowest(runs)
