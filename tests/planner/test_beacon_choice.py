"""What fbc claims of a plant holds for any beacon slots, and not only for those that it chose."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from fbc.clocks.relaxing import fewest_beacons
from fbc.model.plant import Flow, Rules
from fbc.planner import verdict_on
from tests.cli.running import run
from tests.clocks.test_clockings import plant_of, verified
from tests.platforms.tsch.plants import spec_of


def with_flows(cells, slots, *flows):
    plant = plant_of(nx.path_graph(cells), slots=slots)
    return replace(plant, flows=flows, superframe=replace(plant.superframe, channels=(15,)))


@pytest.mark.parametrize("seed", range(10))
def test_no_other_beacons_refute_a_proof_or_pass_a_bound(seed):
    rng = random.Random(seed)
    timings = {}, {"deadline": 4}, {"release_asked": 0, "deadline": 2}, {"release_asked": 3}
    flows = (
        Flow(f"f{n}", n % 2, Fraction(6), rng.randint(1, 2), reward=reward, **rng.choice(timings))
        for n, reward in enumerate(rng.choices([None, None, 1000, 3000], k=3))
    )
    plant = with_flows(2, 6, *flows)
    frames = (replace(plant.superframe, reserved=pair) for pair in combinations(range(6), 2))
    others = (verdict_on(replace(plant, rules=Rules(), superframe=frame))[1] for frame in frames)
    rewards = [other.admission.reward for other in others if other]
    verdict, schedule = verdict_on(plant)
    if verdict == "impossible":
        assert not rewards
    if schedule:
        assert schedule.admission.reward <= max(rewards) <= schedule.admission.bound


@pytest.mark.parametrize("reward", [None, 1000])
def test_beacons_leave_a_stated_release_its_slots(reward):
    flow = Flow("f", 0, Fraction(10), release_asked=0, deadline=1, reward=reward)
    plant = with_flows(2, 10, flow)
    schedule = verified(plant)
    assert (schedule.superframe.reserved, schedule.flows[0].admitted) == ((1, 6), True)
    assert verified(plant, schedule) == schedule


def test_beacons_close_ranks_for_a_loop_that_needs_a_long_run_of_slots():
    plant = with_flows(2, 10, Flow("f", 0, Fraction(10), 8, release_asked="auto", deadline=8))
    assert verified(plant).superframe.reserved == (0, 1)


def test_too_much_traffic_for_the_fewest_beacons_is_still_proved_impossible():
    assert verdict_on(with_flows(2, 10, Flow("f", 0, Fraction(10), 9)))[0] == "impossible"
    hurried = Flow("f", 0, Fraction(10), 9, deadline=30)
    assert verdict_on(with_flows(2, 10, hurried))[0] == "impossible"


@pytest.mark.parametrize(
    ("graph", "stated", "fewest"),
    [
        (nx.path_graph(3), {}, 2),
        (nx.path_graph(3), {1: 0}, 3),
        (nx.path_graph(4), {}, 3),
        (nx.complete_graph(4), {}, 4),
        (nx.barbell_graph(3, 0), {}, 4),
        (nx.disjoint_union(nx.path_graph(2), nx.path_graph(2)), {}, 2),
    ],
)
def test_the_fewest_beacons(graph, stated, fewest):
    plant = plant_of(graph, stated)
    assert fewest_beacons(plant) == len(verified(plant).superframe.reserved) == fewest


def test_a_refusal_that_rests_on_the_beacons_says_so_and_is_no_proof(tmp_path):
    spec = spec_of(nx.path_graph(2), slots=5)
    for slot, flow in enumerate(spec["flows"]):
        flow |= {"period": "50ms", "release": f"{slot} slots", "deadline": "1 slots"}
    (tmp_path / "plant.yaml").write_text(json.dumps(spec))
    done = run("check", tmp_path / "plant.yaml", "--format", "json")
    assert (done.code, done.document["schedulability"]["c3"]) == (3, None)
    for found in done.document["diagnostics"]:
        assert found["message"].endswith("with beacons in slots 0 and 2")
        assert (found["data"]["proven"], found["data"]["beacon_slots"]) == (False, [0, 2])
