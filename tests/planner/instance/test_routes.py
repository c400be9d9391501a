"""Routes as cells: the paper's theorem, radios, and what a refusal says of vehicles."""

import random
from dataclasses import replace

import networkx
import pytest

import fbc
from fbc.model.diagnostics import RefusedError
from fbc.planner import plan
from fbc.planner.instance.lowering import lower
from fbc.planner.topology.c1 import passes_c1
from tests import brute_force, layouts
from tests.benchmarks.measuring import run
from tests.benchmarks.workloads import with_fleet
from tests.fleets import rerouted
from tests.plants import flow, planned, plant, station
from tests.test_manual import ROOT


def vehicles(graph, slots, channels, routes, sizes, **more):
    """One fixed station on each route, with one required flow of so many grants."""
    flows = [flow(0, slots, size, station=n) for n, size in enumerate(sizes)]
    made = plant(graph, slots, channels, flows, [station(0)] * len(sizes), **more)
    for number, route in enumerate(routes):
        made = rerouted(made, f"s{number}", route)
    return made


def test_a_tunnel_with_vehicles_on_connected_stretches_stays_chordal():
    for seed in range(40):
        chance = random.Random(seed)
        tunnel = layouts.tree(15, chance) if seed % 2 else layouts.chain(15, chance.randint(1, 3))
        instance = lower(with_fleet(layouts.shuffled(tunnel, chance), 12, chance, flows_per_cell=0))
        assert networkx.is_chordal(networkx.Graph(dict(enumerate(instance.graph))))
        assert instance.topology.chordal


def test_c1_is_exact_on_a_chain_with_unbroken_stretches():
    verdicts = set()
    for seed in range(80):
        chance = random.Random(seed)
        routes = [
            range(start, start + chance.randint(2, 3)) for start in chance.sample(range(3), 2)
        ]
        loads = [chance.randint(0, 1) for _ in range(5)]
        chain = vehicles(layouts.chain(5, chance.randint(1, 2)), 4, 1, routes, [1, 1], loads=loads)
        instance, fits = lower(chain), brute_force.best_reward(chain) is not None
        assert passes_c1(instance.graph, instance.required_loads, 4) == fits
        verdicts.add(fits)
    assert verdicts == {True, False}


def test_vehicles_whose_routes_lie_apart_share_pairs():
    schedule = planned(vehicles(layouts.chain(5), 2, 1, [(0, 1), (3, 4)], [2, 2]))
    assert [len(cell.grants) for cell in schedule.cells] == [2, 2, 0, 2, 2]


@pytest.mark.parametrize("seed", range(4))
def test_a_full_tunnel_fits_where_few_radios_tie_routes_to_their_cells(seed):
    """Drawn so that all fits if each stretch of four cells keeps to one channel of its own."""
    chance = random.Random(seed)
    starts = [4 * stretch + offset for stretch in range(6) for offset in range(3)]
    routes = [(start, start + 1) for start in chance.sample(starts, len(starts))]
    tunnel = vehicles(layouts.chain(24), 20, 2, routes, [5] * 18, loads=[2] * 24, radios=[1] * 24)
    assert all(len({grant.channel for grant in c.grants}) == 1 for c in planned(tunnel).cells)


def test_a_base_station_needs_radios_for_the_vehicles_that_pass():
    crowded = vehicles(layouts.chain(3), 4, 3, [(0, 1), (1, 2)], [3, 3], radios=[None, 1, None])
    with pytest.raises(RefusedError) as refusal:
        plan(crowded)
    (found,) = refusal.value.diagnostics
    assert found.code == "radios-overloaded"
    assert found.message == "c1 needs 2 channels with the vehicles s0 and s1, but has 1 radio"
    assert run(replace(crowded, cells=tuple(replace(c, radios=2) for c in crowded.cells))).schedule


def test_a_refusal_counts_each_vehicle_once_beside_the_cells():
    with pytest.raises(RefusedError) as refusal:
        plan(vehicles(layouts.chain(3), 8, 1, [(0, 1, 2)] * 2, [2, 2], loads=[0, 3, 2]))
    (found,) = refusal.value.diagnostics
    assert found.message.startswith("c1, c2 and the vehicles s0 and s1 interfere and need 9 grants")
    assert (found.data["cells"], found.data["vehicles"]) == (["c1", "c2"], ["s0", "s1"])
    assert [one["load"] for one in found.data["loads"] + found.data["vehicle_loads"]] == [
        3,
        2,
        2,
        2,
    ]


def test_the_mine_on_three_channels_gets_one_proof_with_a_mend_that_can_be_typed(tmp_path):
    text = (ROOT / "examples/mine.yaml").read_text().replace(", 48]", "]")
    (spec := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(RefusedError) as refusal:
        fbc.check_spec(spec)
    (found,) = refusal.value.diagnostics
    loaders = [f"loader-{number}" for number in range(1, 13)]
    assert (found.data["proven"], found.data["load"], found.data["vehicles"]) == (
        True,
        300,
        loaders,
    )
    assert len(found.data["cells"]) == 25
    assert found.data["mends"][-1]["flows"] == [f"{loader}-front" for loader in loaders]
    spec.write_text(text.replace("{name: front,", "{name: front, reward: 1,"))
    assert fbc.check_spec(spec).schedule["admission"]["reward"] > 0


FLEET = """
superframe: {slots: 10}
channels: [1, 6]
interference: {hops: 1}
cells: [name: a, name: b]
stations: [{name: t, cells: all, count: 3}]
flows: [{name: p, station: t, TERMS}]
"""


def refusal_with(folder, terms):
    (spec := folder / "fleet.yaml").write_text(FLEET.replace("TERMS", terms))
    with pytest.raises(RefusedError) as refusal:
        fbc.check_spec(spec)
    (found,) = refusal.value.diagnostics
    return found


def test_a_deadline_out_of_reach_is_reported_once_for_a_fleet(tmp_path):
    found = refusal_with(tmp_path, "period: 10, deadline: 1")
    assert found.message == "t-1-p cannot meet its deadline of 1 slot (and 2 more by `count`)"
    (mend,) = (mend for mend in found.data["mends"] if mend["kind"] == "relax-deadlines")
    assert mend["deadlines"] == {"t-1-p": 3, "t-2-p": 3, "t-3-p": 3}
    assert "  - write `deadline: 3 slots` for t-1-p (and 2 more by `count`)" in found.details


def test_vehicles_that_fit_no_channel_are_named_with_their_cells(tmp_path):
    found = refusal_with(tmp_path, "period: 10, size: 6")
    assert found.message.startswith("the fixed stations t-1, t-2 and t-3 of a and b cannot be")
