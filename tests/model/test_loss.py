"""The chance of a miss, against every pattern of losses and against the binomial sum."""

from fractions import Fraction
from itertools import product
from math import comb, exp, factorial, prod

import pytest

from fbc.model.loss import MOST_RETRIES, least_retries, loss_figures, miss_chance
from fbc.model.plant import Flow, Superframe

LOSSES = [Fraction(0), Fraction(1, 50), Fraction(1, 3), Fraction(999, 1000)]
FRAME = Superframe(20, (1,), slot_time_ns=10**6)


def flow(**terms):
    return Flow("f", 0, **{"period": Fraction(16), **terms})


def binomial_tail(size, retries, loss):
    tries = size + retries
    kept = (comb(tries, n) * loss**n * (1 - loss) ** (tries - n) for n in range(retries + 1))
    return 1 - sum(kept)


@pytest.mark.parametrize("loss", LOSSES)
def test_it_is_the_weight_of_the_patterns_that_lose_too_many(loss):
    for size, retries in product(range(1, 5), range(4)):
        patterns = product((False, True), repeat=size + retries)
        missed = [each for each in patterns if sum(each) > retries]
        weight = sum(prod(loss if lost else 1 - loss for lost in each) for each in missed)
        assert miss_chance(size, retries, loss) == weight


def test_a_long_message_has_the_float_of_the_exact_chance():
    terms = 4000, 9, Fraction(1, 10_000)
    assert miss_chance(*terms) != binomial_tail(*terms)
    assert float(miss_chance(*terms)) == float(binomial_tail(*terms))


def test_the_longest_message_loses_as_poisson_says():
    tail = 1 - sum(exp(-2) * 2**n / factorial(n) for n in range(4))
    assert miss_chance(10**9, 3, Fraction(2, 10**9)) == pytest.approx(tail, rel=1e-6)
    assert miss_chance(10**9, MOST_RETRIES, Fraction(1, 2)) == 1


@pytest.mark.parametrize("size", [1, 3, 13])
def test_the_least_retries_are_found_exactly_at_the_boundary(size):
    loss = Fraction(1, 10)
    for retries in range(6):
        reached = 1 - binomial_tail(size, retries, loss)
        assert least_retries(size, loss, reached) == retries
        assert least_retries(size, loss, reached + Fraction(1, 10**60)) == retries + 1


def test_retries_have_a_limit():
    half = Fraction(1, 2)
    assert least_retries(1, half, 1 - half ** (MOST_RETRIES + 1)) == MOST_RETRIES
    assert least_retries(1, half, 1 - half ** (MOST_RETRIES + 2)) is None


def test_a_loop_misses_if_any_flow_before_does():
    lossy, safer = flow(loss=Fraction(1, 10)), flow(loss=Fraction(1, 5), retries=1)
    figures = loss_figures(flow(), [lossy, safer, flow()], 5, FRAME)
    assert figures == {"miss_probability": 0.136, "misses_survived": None, "trips_per_day": None}


@pytest.mark.parametrize(("delay", "survived"), [(4, 5), (5, 4), (84, 0)])
def test_a_watchdog_trips_after_so_many_misses_in_a_row(delay, survived):
    watched = flow(loss=Fraction(1, 10), watchdog=Fraction(100))
    figures = loss_figures(watched, [watched], delay, FRAME)
    assert figures["misses_survived"] == survived
    assert figures["trips_per_day"] == float(Fraction(5_400_000, 10 ** (survived + 1)))


def test_trips_need_a_loss_and_a_slot_time():
    lossless, lossy = (flow(loss=loss, watchdog=Fraction(10**12)) for loss in (None, LOSSES[1]))
    assert loss_figures(lossless, [lossless], 4, FRAME)["trips_per_day"] is None
    assert loss_figures(lossy, [lossy], 4, Superframe(20, (1,)))["trips_per_day"] is None
    assert loss_figures(lossy, [lossy], 4, FRAME)["trips_per_day"] == 0
