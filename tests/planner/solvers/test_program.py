"""A solver's figure is exact or absent, whatever its status, `beat` or the process's past."""

import itertools
import operator
import random
import subprocess
import sys
from pathlib import Path

import highspy
import pytest

from fbc.planner.meter import Budget
from fbc.planner.solvers.program import Program
from tests.planner.outcomes import assert_exact

AFTER_FOUR_THREADS = """
import random, sys
import highspy
from tests import layouts
from tests.benchmarks.workloads import oversubscribed
from tests.plants import planned

def solve_on_four_threads():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 4)
    solver.addBinary(obj=1)
    solver.maximize()
    assert solver.getModelStatus().name == "kOptimal"

if sys.argv[1] == "before":
    solve_on_four_threads()
grid = oversubscribed(layouts.hexagonal(5, 5), 14, random.Random(0), slots=50, heaviest=14)
print(planned(grid))
solve_on_four_threads()
"""


def knapsack(gains=(5, 4, 3), weights=(4, 3, 2), room=5):
    program = Program()
    taken = [program.variable(gain=gain) for gain in gains]
    program.require(zip(taken, weights, strict=True), most=room)
    return program


def total(factors, values):
    return sum(map(operator.mul, factors, values))


def best_of(gains, weights, room):
    choices = itertools.product((0, 1), repeat=len(gains))
    return max((total(gains, c) for c in choices if total(weights, c) <= room), default=None)


def cases():
    """Knapsacks, some with no solution or no gain, whose gains share a unit that `beat` may not."""
    chance = random.Random(0)
    for unit, count in itertools.product((1, 7, 1000), (4, 4, 3, 2, 1)):
        gains = [unit * chance.randint(0, 5) for _ in range(count)]
        weights = [chance.randint(1, 4) for _ in gains]
        for room in (-1, 0, chance.randint(2, 8)):
            best = best_of(gains, weights, room) or 0
            for beat in sorted({best - unit, best - 1, best, best + 1}):
                yield (gains, weights, room), max(0, beat)


def check(case):
    (gains, weights, room), beat = case
    outcome = knapsack(gains, weights, room).solve_integer(Budget(100), beat)
    earned = None if outcome.values is None else total(gains, outcome.values)
    assert_exact(outcome, earned, best_of(gains, weights, room), beat)
    assert total(weights, outcome.values or ()) <= max(0, room)


def test_a_reward_to_beat_is_beaten_or_else_proved_a_bound():
    for case in cases():
        check(case)


@pytest.mark.parametrize("short", [0, 1])
def test_gains_too_large_for_a_row_lose_no_unit_to_beat(short):
    gains = (2 * 10**9, 10**9 + 1, 10**9)
    best = best_of(gains, (4, 3, 2), 5)
    outcome = knapsack(gains).solve_integer(Budget(100), best - short)
    assert outcome.bound == total(gains, outcome.values) == best


def test_the_callers_use_of_the_solver_changes_no_answer_and_still_works_afterwards():
    before, after = (
        subprocess.check_output(
            [sys.executable, "-c", AFTER_FOUR_THREADS, when], cwd=Path(__file__).parents[3]
        )
        for when in ("before", "after")
    )
    assert before == after


def test_a_solver_that_does_not_run_gives_no_figure(monkeypatch):
    assert knapsack().solve_integer(Budget(100)).bound == 7
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    outcome = knapsack().solve_integer(Budget(100))
    assert (outcome.values, outcome.bound, outcome.infeasible) == (None, None, False)
    assert knapsack().solve_linear() is None


@pytest.mark.parametrize("status", ["kSolveError", "kUnknown", "kUnboundedOrInfeasible"])
def test_a_solver_that_fails_midway_gives_no_figure(monkeypatch, status):
    failed = getattr(highspy.HighsModelStatus, status)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: failed)
    outcome = knapsack().solve_integer(Budget(100))
    assert (outcome.bound, outcome.infeasible) == (None, False)
    assert knapsack().solve_linear() is None
