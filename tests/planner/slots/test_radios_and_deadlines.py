import itertools
import math
import random
from dataclasses import replace

import pytest

from fbc.model.diagnostics import RefusedError
from fbc.model.plant import Rules
from fbc.planner import plan
from tests import brute_force, layouts
from tests.benchmarks import radios
from tests.benchmarks.workloads import any_period, filled, oversubscribed
from tests.plants import (
    QUEUES_AND_UPKEEP,
    admitted,
    flow,
    planned,
    plant,
    random_busy_plant,
    station,
    with_options,
)


def test_spread_is_near_even_spacing_and_packed_is_not():
    chance = random.Random(0)
    full = filled(layouts.chain(8, 2), 100, 100, any_period(100, chance))
    assert radios.delay_ratio(planned(full)) <= 1.1
    assert radios.delay_ratio(planned(with_options(full, placement="packed"))) > 2


@pytest.mark.parametrize(("tuning", "share"), [("hopping", 1), ("fixed", 0.99)])
def test_radios_cost_little_reward(tuning, share):
    busy = oversubscribed(layouts.chain(8, 2), 18, random.Random(1), 100, tuning, heaviest=10)
    flows = tuple(replace(one, station=None) for one in busy.flows)
    ideal = planned(replace(busy, flows=flows, stations=())).admission.reward
    assert planned(busy).admission.reward >= share * ideal


def test_hopping_stations_that_are_nearly_always_on_the_air_fill_a_chain():
    sizes = [(19, 11), (18, 12), (20, 10)] * 2
    stations = [station(cell, "hopping") for cell in range(6) for _ in range(2)]
    flows = [flow(n // 2, 20, sizes[n // 2][n % 2], station=n) for n in range(12)]
    assert len(admitted(planned(plant(layouts.chain(6), 20, 3, flows, stations)))) == 12


@pytest.mark.parametrize("tuning", [None, "fixed"])
@pytest.mark.parametrize(("draw", "load"), [(radios.harmonic, 100), (radios.halved, 40)])
def test_tight_deadlines_are_met(draw, load, tuning):
    schedule = planned(filled(layouts.chain(8, 2), 100, load, draw(100, random.Random(2)), tuning))
    assert all(entry.worst_delay <= entry.deadline for entry in schedule.flows)


def test_a_flow_gets_its_spares_or_what_its_deadline_needs():
    flows = [flow(0, 10, spare=1), flow(0, 10, deadline=5), flow(0, 10, spare=1, deadline=11)]
    assert [entry.fragments for entry in planned(plant([()], 20, 1, flows)).flows] == [3, 5, 3]


def test_an_optional_flow_with_a_hopeless_deadline_is_rejected_for_that():
    flows = [flow(0, 20, 4, reward=9, station=0, deadline=4)]
    (entry,) = planned(plant([()], 20, 2, flows, [station(0)])).flows
    assert "deadline of 4 slots cannot be met" in entry.reason
    assert "would be 5 slots" in entry.reason


def test_flows_that_share_a_queue_share_its_grants_and_its_delay():
    flows = [flow(0, 40, station=0, deadline=11), flow(0, 40, station=0, deadline=40)]
    schedule = planned(plant([()], 40, 1, flows, [station(0)], rules=QUEUES_AND_UPKEEP))
    assert [(entry.fragments, entry.worst_delay) for entry in schedule.flows] == [(7, 11), (1, 11)]


def test_a_radio_takes_no_more_stations_than_it_can_name():
    rules = Rules(shared_queues=True, upkeep=True, stations_per_radio=3)
    schedule = planned(plant([()], 20, 3, stations=[station(0)] * 4, rules=rules))
    assert len({entry.channel for entry in schedule.stations}) == 2


def test_without_a_common_clock_pins_decide_the_neighbours_channels():
    stations = [station(0, channel=1), station(1), station(2, channel=2), station(3)]
    flows = [flow(cell, 2, station=cell) for cell in range(4)]
    schedule = planned(plant(layouts.chain(4, 2), 10, 3, flows, stations, synchronised=False))
    assert [entry.channel for entry in schedule.stations] == [1, 3, 2, 1]


@pytest.mark.parametrize(
    ("slots", "offsets", "clashes"), [(50, [0, 25600, 51200], 0), (100, [0, 51200, 0], 1)]
)
def test_neighbours_on_one_channel_send_beacons_apart_if_they_can(slots, offsets, clashes):
    rules = replace(QUEUES_AND_UPKEEP, beacon_interval_ns=102_400_000)
    trio = plant(layouts.chain(3, 2), slots, 1, stations=map(station, range(3)), rules=rules)
    trio = replace(trio, superframe=replace(trio.superframe, slot_time_ns=512_000))
    schedule, warnings = plan(trio)
    assert [cell.radios[0].tsf_offset_us for cell in schedule.cells] == offsets
    assert [found.code for found in warnings] == ["beacon-clash"] * clashes


@pytest.mark.parametrize("seed", range(12))
def test_busy_plants_verify_and_spread_earns_no_less_than_packed(seed):
    busy = random_busy_plant(random.Random(seed))
    busy = with_options(busy, effort=busy.options.effort / 10)
    try:
        spread = planned(busy)
    except RefusedError as refusal:
        assert all(found.data["proven"] for found in refusal.diagnostics)
        return
    assert (
        spread.admission.reward >= planned(with_options(busy, placement="packed")).admission.reward
    )
    assert planned(busy, spread) == spread


def test_deadlines_that_share_no_factor_are_interleaved():
    chance = random.Random(3)

    def draw(cell, room):
        period = chance.randint(6, 29) if room > 3 else 100
        return flow(cell, period, deadline=period // 2 + 1)

    schedule = planned(filled(layouts.chain(5), 100, 60, draw))
    assert all(entry.worst_delay <= entry.deadline for entry in schedule.flows)


@pytest.mark.parametrize("seed", range(6))
def test_a_long_shared_queue_gets_the_best_subset_of_its_flows(seed):
    chance = random.Random(seed)
    flows = [
        flow(
            0,
            chance.choice([20, 40]),
            chance.randint(1, 2),
            chance.randint(1, 20),
            station=0,
            deadline=chance.randint(4, 30),
        )
        for _ in range(10)
    ]
    crowded = plant([()], 20, 1, flows, [station(0)], rules=QUEUES_AND_UPKEEP)

    def fits(chosen):
        burst, rate = sum(f.size for f in chosen), sum(f.size / f.period for f in chosen)
        needs = sum(math.ceil(f.size * 20 / f.period) for f in chosen)
        all_but_upkeep = brute_force.delay_by_definition(burst, rate, range(19), 20)
        return needs <= 19 and all_but_upkeep <= min(f.deadline for f in chosen)

    subsets = (s for size in range(1, 11) for s in itertools.combinations(flows, size))
    by_reward = sorted(subsets, key=lambda chosen: -sum(f.reward for f in chosen))
    best = sum(f.reward for f in next(filter(fits, by_reward)))
    assert planned(crowded).admission.reward == best


def test_a_flow_far_beyond_the_capacity_is_rejected_at_once():
    flows = [flow(0, 1, 10**9, 1, deadline=9), *(flow(0, 3, 2, 5, station=n) for n in range(3))]
    schedule = planned(plant([()], 3, 2, flows, [station(0)] * 3))
    assert (schedule.admission.reward, schedule.admission.bound) == (10_000, 10_000)
    assert schedule.flows[0].reason.endswith("c0 has only 6 pairs in all")


@pytest.mark.parametrize("limits", [{"stations": [station(0)]}, {"radios": [3]}])
def test_packed_is_figure_one_where_no_radio_forbids_it(limits):
    flows = [flow(0, 6, station=0 if "stations" in limits else None), flow(0, 6)]
    schedule = planned(plant([()], 6, 4, flows, loads=[1], placement="packed", **limits))
    assert [g[:3] for g in schedule.cells[0].grants] == [(0, 1, None), (0, 2, "f0"), (0, 3, "f1")]


@pytest.mark.parametrize("seed", range(8))
def test_fixed_stations_fill_every_pair_of_a_chain(seed):
    full = filled(layouts.chain(12, 2), 100, 100, any_period(100, random.Random(seed)), "fixed")
    schedule = planned(with_options(full, placement="packed"))
    assert {len(cell.grants) for cell in schedule.cells} == {100}
