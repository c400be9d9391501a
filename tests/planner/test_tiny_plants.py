"""Each kind of tiny plant puts its rule to work, so that agreement on it means something."""

import pytest

from tests import brute_force
from tests.planner.tiny_plants import KINDS, of_every_kind, of_kind


@pytest.mark.parametrize("kind", KINDS)
def test_the_rule_of_a_kind_changes_the_best_reward_of_some_plant(kind):
    without = KINDS[kind].without
    assert any(tiny.best != brute_force.best_reward(without(tiny.drawn)) for tiny in of_kind(kind))


def test_both_verdicts_are_common():
    verdicts = [tiny.best is None for tiny in of_every_kind()]
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.5
