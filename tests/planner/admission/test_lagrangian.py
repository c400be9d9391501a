"""The prices bound every choice, and as tightly as the linear program can.

Any prices give a true bound, so a wrong row can only show as a loose bound or as wrong loads.
"""

import itertools
from fractions import Fraction
from functools import cache

import pytest

from fbc.planner.admission.constraints import fits, reward_at
from fbc.planner.admission.lagrangian import price
from tests import layouts
from tests.planner.admission.load_cases import random_cases


@cache
def cases():
    """Each with its linear program's optimum, whose loads are whole on chains, halves on rings."""
    chains = random_cases(30, lambda c: layouts.chain(c.randint(1, 4), c.randint(1, 2)))
    rings = random_cases(6, lambda _: layouts.ring(5), capacities=(2, 3))
    return [(c, relaxed_best(c, 1)) for c in chains] + [(c, relaxed_best(c, 2)) for c in rings]


def envelope(profile, load):
    """The most that a mix of two points earns within this load."""
    points = list(zip(profile.loads, profile.rewards, strict=True))
    mixes = (
        low + (high - low) * Fraction(load - start) / (end - start)
        for (start, low), (end, high) in itertools.combinations(points, 2)
        if start <= load <= end
    )
    return max(mixes, default=profile.rewards[0])


def relaxed_best(case, parts):
    """The best over the envelopes, with loads in steps of one over `parts`."""
    scaled = [c._replace(capacity=c.capacity * parts) for c in case.constraints]
    most = max(constraint.capacity for constraint in scaled)
    earnings = [
        {
            load: envelope(one, Fraction(load, parts))
            for load in range(one.loads[0] * parts, min(most, one.loads[-1] * parts) + 1)
        }
        for one in case.profiles
    ]
    return max(
        sum(map(dict.get, earnings, loads))
        for loads in itertools.product(*earnings)
        if fits(scaled, loads)
    )


def check(relaxed):
    case, optimum = relaxed
    prices = price(case.profiles, case.constraints)
    assert case.best <= prices.bound == optimum // prices.unit * prices.unit
    loads = [round(load, 6) for load in prices.loads]
    assert fits(case.constraints, loads)
    assert float(sum(map(envelope, case.profiles, loads))) == pytest.approx(float(optimum))


def test_the_bound_and_the_loads_are_the_linear_programs_optimum():
    assert any(optimum >= case.best + 1 for case, optimum in cases())
    for relaxed in cases():
        check(relaxed)


def test_prices_bound_every_choice_and_rule_out_only_points_that_cannot_win():
    for _, profiles, constraints, feasible, best in random_cases(100):
        prices = price(profiles, constraints)
        assert prices.bound >= best
        for points in (points for points in feasible if reward_at(profiles, points) > best - 5):
            assert all(
                p in prices.could_beat(best - 5 - prices.unit, c) for c, p in enumerate(points)
            )
