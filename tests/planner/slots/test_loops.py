"""Timed flows and loops are planned as brute force would, and as tightly as they can be."""

import random
from dataclasses import replace

import pytest

from fbc.planner import plan
from tests import brute_force, layouts
from tests.benchmarks.measuring import run
from tests.loop_plants import evenly_shared, loop, machines, tiny
from tests.plants import flow, planned, plant, station, with_options, with_routes
from tests.switches import without


@pytest.mark.parametrize("first", [0, 40, 80])
def test_tiny_plants_get_the_verdict_and_reward_of_brute_force(first):
    for seed in range(first, first + 40):
        chance = random.Random(seed)
        some = tiny(chance, shapes=((4, 1), (6, 1), (4, 2), (3, 2), (7, 1)))
        some = some if seed % 4 or some.rules.shared_queues else with_routes(chance, some)
        best, done = brute_force.best_reward(some), run(some)
        assert done.exit_code == (best is None), seed
        assert (
            best is None or done.schedule.admission.reward == done.schedule.admission.bound == best
        )


@pytest.mark.parametrize("placement", ["spread", "packed"])
@pytest.mark.parametrize("slots", [20, 60])
def test_six_machines_share_one_channel_with_short_and_steady_loops(slots, placement):
    schedule = planned(with_options(machines(6, slots), placement=placement))
    assert sum(len(cell.grants) for cell in schedule.cells) == 12 * slots // 20
    assert max(one.worst_delay for one in schedule.flows) <= 6
    assert {one.jitter for one in schedule.flows} == {0}


@pytest.mark.parametrize("more", [{}, {"jitter_limit": 0, "sizes": (1, 2, 3)}, {"deadline": 1}])
@pytest.mark.parametrize(("hops", "channels"), [(1, 1), (2, 1), (2, 2), (3, 3)])
def test_a_chain_of_even_shares_is_filled_to_the_last_pair_by_a_sweep(hops, channels, more):
    full = evenly_shared(random.Random(0), 9, hops, channels, (5, 10, 20, 60), **more)
    with without("loop negotiation", "ejection search", "restarts"):
        planned(full)


def test_a_loop_joins_cells_that_do_not_hear_each_other():
    apart = plant([(), ()], 8, 1, loop("l", 4, [(0, None)], (1, None), processing=1))
    assert [one.worst_delay for one in planned(apart).flows] == [1, 3]


def test_a_message_may_run_on_into_the_next_superframe():
    late = plant([()], 8, 1, loop("l", 8, [(0, None)], (0, None), release=7, processing=2))
    assert [grant.slot for grant in planned(late).cells[0].grants] == [2, 7]


def test_a_period_of_several_superframes_counts_as_one():
    (slow,) = planned(plant([()], 8, 1, [flow(0, 24, release_asked=3, retries=1)])).flows
    assert (slow.fragments, slow.worst_delay) == (2, 2)


def test_retries_make_a_token_bucket_larger():
    def grants(**more):
        return planned(plant([()], 20, 1, [flow(0, 10, deadline=8, **more)])).cells[0].grants

    assert grants(size=1, retries=2) == grants(size=3)


def test_loops_share_a_plant_with_every_other_kind_of_traffic():
    stations = [station(0), station(1, "hopping"), replace(station(1), cells=(1, 2, 3))]
    flows = [
        *loop("fixed", 10, [(0, 0), (1, 1)], (0, 0), processing=1, deadline=7, jitter_limit=0),
        *loop("moving", 20, [(1, 2)], (3, None), release=4, retries=2),
        flow(0, 7, deadline=12, station=0, retries=1),
        *(flow(cell, 8, 3, reward=1 + cell) for cell in range(4) for _ in range(2)),
    ]
    flows = [replace(one, cells=(1, 2, 3)) if one.station == 2 else one for one in flows]
    mixed = plant(layouts.chain(4), 40, 2, flows, stations, radios=[1], reserved=[0, 39])
    assert planned(mixed).admission.optimal


@pytest.mark.parametrize(("deadline", "notes"), [(2, ["tries-at-once"]), (4, [])])
def test_tries_that_share_a_slot_are_noted(deadline, notes):
    hurried = flow(0, 4, 2, retries=1, release_asked=0, deadline=deadline)
    _, remarks = plan(plant([()], 4, 1 + (deadline < 3), [hurried]))
    assert [one.code for one in remarks] == notes


def test_loops_with_room_take_one_radio_in_each_cell():
    schedule = planned(machines(6, channels=3))
    assert {len({grant.channel for grant in cell.grants}) for cell in schedule.cells} == {1}
