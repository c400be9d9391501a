"""The independent-set program has the verdict and reward of brute force on any graph."""

import random
from functools import cache

from fbc.planner.admission.profiles import profile_of
from fbc.planner.colouring.independent_sets import solve_over_sets
from fbc.planner.meter import Meter
from tests import brute_force, layouts
from tests.planner.outcomes import assert_exact
from tests.plants import flow, plant


@cache
def cases():
    """Plants of one channel whose slots are the colours, each with its best reward."""
    chance, found = random.Random(0), []
    for _ in range(50):
        # On odd rings, loads can fit every clique and still have no colouring.
        graph = chance.choice([layouts.ring(5), layouts.wheel(6), layouts.any_small(chance, 6)])
        colours, cells = chance.randint(2, 4), range(len(graph))
        flows = [
            flow(cell, colours, chance.randint(1, 2), chance.randint(1, 9))
            for cell in chance.choices(cells, k=7)
        ]
        loads = [chance.choice([0, 0, 1, colours // 2]) for _ in cells]
        tiny = plant(graph, colours, 1, flows, loads=loads)
        found.append((tiny, brute_force.best_reward(tiny)))
    return found


def profiles_of(tiny):
    return [
        profile_of(
            [
                (cell.load + sum(f.size for f in flows), sum(f.reward for f in flows), ())
                for flows in brute_force.choices_of_flows(tiny, index)
            ]
        )
        for index, cell in enumerate(tiny.cells)
    ]


def solved(tiny, profiles):
    graph = [cell.neighbours for cell in tiny.cells]
    return solve_over_sets(graph, profiles, tiny.superframe.slots, Meter())


def check(case):
    tiny, best = case
    profiles = profiles_of(tiny)
    outcome, shares = solved(tiny, profiles)
    if shares is None:
        assert_exact(outcome, None, best)
        return
    earned = 0
    for cell, profile, share in zip(tiny.cells, profiles, shares, strict=True):
        assert share.bit_length() <= tiny.superframe.slots
        assert not any(share & shares[other] for other in cell.neighbours)
        assert share.bit_count() in profile.loads
        earned += profile.rewards[profile.loads.index(share.bit_count())]
    assert_exact(outcome, earned, best)


def test_the_independent_set_program_is_exact():
    assert {best is None for _, best in cases()} == {False, True}
    for case in cases():
        check(case)


def test_an_odd_ring_that_fits_every_clique_is_proved_to_have_no_colouring():
    check((plant(layouts.ring(5), 2, loads=[1] * 5), None))


def test_the_bound_allows_for_what_the_profiles_may_understate():
    tiny, best = next(case for case in cases() if case[1])
    outcome, _ = solved(tiny, [profile._replace(error=3) for profile in profiles_of(tiny)])
    assert outcome.bound == best + 3 * len(tiny.cells)
