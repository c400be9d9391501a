"""A solver's figure counts only where its status says so, whatever else the process has run."""

import subprocess
import sys
from pathlib import Path

import highspy
import pytest

from fbc.planner.meter import Budget
from fbc.planner.solvers.program import Program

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


def knapsack():
    program = Program()
    taken = [program.variable(gain=gain) for gain in (5, 4, 3)]
    program.require(zip(taken, (4, 3, 2), strict=True), most=5)
    return program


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
