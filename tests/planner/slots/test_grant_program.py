"""The grant program has the verdict and reward of brute force, and its schedule breaks no rule."""

import pytest

from fbc.planner.slots.grant_program import solve_grants
from tests import brute_force
from tests.planner.outcomes import assert_exact, rewards_to_beat
from tests.planner.tiny_plants import KINDS, of_every_kind, of_kind

cases = of_every_kind


def check(tiny, beat=None):
    outcome, schedule = solve_grants(tiny.instance, tiny.instance.meter(), beat)
    if schedule is None:
        assert_exact(outcome, None, tiny.best, beat)
        return
    flows = [tiny.plant.flows[index] for index in sorted(schedule.flows())]
    assert_exact(outcome, sum(one.reward or 0 for one in flows), tiny.best, beat)
    tables = [in_the_plants_terms(tiny.plant, table) for table in schedule]
    assert brute_force.is_schedule(tiny.plant, flows, tables), f"{tables} breaks a rule"
    assert tiny.radios_suffice(dict(enumerate(schedule.grid.channels_in(t.held) for t in schedule)))


def in_the_plants_terms(source, table):
    slots, channels = source.superframe.slots, source.superframe.channels
    names = {index: one.name for index, one in enumerate(source.flows)}
    return {
        (queue.station, queue.direction, names.get(queue.flow)): [
            (pair % slots, channels[pair // slots]) for pair in pairs
        ]
        for queue, pairs in table.pairs.items()
    }


@pytest.mark.parametrize("kind", KINDS)
def test_the_grant_program_is_exact(kind):
    for tiny in of_kind(kind):
        check(tiny)


@pytest.mark.parametrize("kind", KINDS)
def test_the_grant_program_beats_a_reward_or_else_proves_it_a_bound(kind):
    for tiny in of_kind(kind)[:4]:
        for beat in rewards_to_beat(tiny.best):
            check(tiny, beat)
