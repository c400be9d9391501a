"""The channel program is exact for its problem of counting, and cuts off no real schedule."""

import random
from functools import cache

import pytest

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.channels.channel_program import solve_channels
from fbc.planner.meter import Budget
from tests import brute_force
from tests.planner.channels import counting
from tests.planner.outcomes import assert_exact, rewards_to_beat
from tests.planner.tiny_plants import KINDS, of_every_kind, of_kind


def cases(kind=None):
    """The program takes for granted what `plan` checks first: that each radio alone could cope."""
    return filter(each_radio_copes, of_kind(kind) if kind else of_every_kind())


@cache
def each_radio_copes(tiny):
    plant, instance = tiny.plant, tiny.instance
    # Counts alone cannot tell that a timed flow is late even with every slot.
    timed = (flow for loop in instance.loops for flow in loop.flows)
    return not any(instance.demand((flow,)).service.hopeless for flow in timed) and all(
        counting.sender_loads(plant, cell, brute_force.choices_of_flows(plant, cell)[0]) is not None
        for cell in tiny.instance.vertices
    )


def check(tiny, beat=None):
    cells, constraints = tiny.instance.vertices, whole_channels(tiny)
    outcome = compare(tiny, cells, constraints, best_by_counting(tiny), beat)
    if tiny.best is not None:
        assert not outcome.infeasible, "a real schedule is cut off"
        assert outcome.bound >= tiny.best, "a real schedule is cut off"


def compare(tiny, cells, constraints, best, beat=None):
    plant, profiles = tiny.plant, {cell: CellProfiles(tiny.instance, cell) for cell in cells}
    outcome, packings = solve_channels(tiny.instance, profiles, constraints, Budget(1000), beat)
    if packings is None:
        assert_exact(outcome, None, best, beat)
        return outcome
    admitted = [index for packing in packings.values() for index in packing.flows]
    assert_exact(outcome, sum(plant.flows[index].reward for index in admitted), best, beat)
    carried = [flow for index, flow in enumerate(plant.flows) if flow.required or index in admitted]
    for cell in cells:
        flows, packing = tuple(flow for flow in carried if flow.cell == cell), packings[cell]
        assert counting.is_packing(plant, cell, flows, packing.tuning, packing.counts), packing
    assert counting.fits(plant, {cell: packings[cell].counts for cell in cells}, constraints)
    assert tiny.radios_suffice({n: counting.channels_of(packings[n].counts) for n in cells})
    return outcome


def colours_of_a_channel(plant):
    return plant.superframe.usable_slots if plant.synchronised else 1


def whole_channels(tiny):
    room, cliques = colours_of_a_channel(tiny.plant), tiny.instance.topology.cliques
    return [[CapacityConstraint(c, room) for c in cliques] for _ in tiny.plant.superframe.channels]


@cache
def best_by_counting(tiny):
    return counting.best_reward(
        tiny.plant, tiny.instance.vertices, whole_channels(tiny), tiny.radios_suffice
    )


@pytest.mark.parametrize("kind", KINDS)
def test_the_channel_program_is_exact_for_counts_and_bounds_every_schedule(kind):
    for tiny in cases(kind):
        check(tiny)


@pytest.mark.parametrize("kind", KINDS)
def test_the_channel_program_beats_a_reward_or_else_proves_it_a_bound(kind):
    for tiny in list(cases(kind))[:3]:
        for beat in rewards_to_beat(best_by_counting(tiny)):
            check(tiny, beat)


def test_a_few_cells_are_packed_exactly_into_what_the_others_leave_of_each_channel():
    chance = random.Random(0)
    for tiny in list(cases())[:45]:
        cells, room = tuple(tiny.instance.vertices[-2:]), colours_of_a_channel(tiny.plant)
        constraints = [
            [CapacityConstraint(cells, chance.randint(room // 2, room))]
            for _ in tiny.plant.superframe.channels
        ]
        best = counting.best_reward(tiny.plant, cells, constraints, tiny.radios_suffice)
        compare(tiny, cells, constraints, best)
