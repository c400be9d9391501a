"""The load program has the verdict and reward of trying every choice."""

from functools import cache

from fbc.planner.admission.constraints import reward_at
from fbc.planner.admission.load_program import solve_loads
from fbc.planner.meter import Budget
from tests.planner.admission.load_cases import random_cases
from tests.planner.outcomes import assert_exact


@cache
def cases():
    return [*random_cases(40), *random_cases(20, capacities=(0, 5))]


def check(case):
    outcome, points = solve_loads(case.profiles, case.constraints, Budget(1000))
    assert_exact(outcome, None if points is None else reward_at(case.profiles, points), case.best)
    assert points is None or tuple(points) in case.feasible


def test_the_load_program_is_exact():
    assert {case.best is None for case in cases()} == {False, True}
    for case in cases():
        check(case)
