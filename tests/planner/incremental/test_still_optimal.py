import random
from dataclasses import replace

from fbc.planner import Trace, plan
from tests import layouts
from tests.benchmarks.workloads import oversubscribed
from tests.plants import flow, planned, plant


def replanned(original, baseline):
    steps = []
    schedule, remarks = plan(original, baseline, Trace(log=steps.append))
    return schedule, remarks, [step[0] for step in steps]


def claiming(schedule, bound):
    return replace(schedule, admission=replace(schedule.admission, bound=bound))


def test_an_optimal_baseline_spares_the_search_and_changes_nothing():
    for seed in range(5):
        chain = oversubscribed(layouts.chain(4, 2), 8, random.Random(seed), 20, heaviest=40)
        baseline = planned(chain)
        schedule, remarks, steps = replanned(chain, baseline)
        *searched, more_steps = replanned(chain, claiming(baseline, 10**9))
        assert [schedule, remarks] == searched
        assert (steps, "construction" in more_steps) == (["baseline"], True)


def test_a_baseline_that_only_claims_to_be_optimal_is_not_believed():
    before = plant([()], 4, 1, [flow(0, 4, 3, reward=1)])
    after = replace(before, flows=(*before.flows, flow(0, 4, 3, reward=5, name="new")))
    schedule, remarks, _ = replanned(after, claiming(planned(after, planned(before)), 1000))
    assert (schedule.admission.reward, schedule.admission.bound) == (1000, 5000)
    assert remarks[0].code == "baseline-costs-reward"
