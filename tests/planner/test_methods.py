"""Every method of the search has a plant that is planned worse without it."""

import random
from dataclasses import replace
from fractions import Fraction
from unittest import mock

import pytest

from fbc.planner.admission import queue_profiles
from fbc.planner.channels import balancing, packing
from fbc.planner.colouring import constructions
from fbc.planner.incremental.attempt import Attempt
from fbc.planner.service import token_bucket
from fbc.planner.slots import negotiation, picking, placement, sweep
from fbc.planner.solvers.program import Program
from tests import layouts, loop_plants, switches
from tests.benchmarks.baseline import touched
from tests.benchmarks.corpus import member
from tests.benchmarks.measuring import run
from tests.benchmarks.radios import delay_ratio, harmonic
from tests.benchmarks.workloads import any_period, filled, oversubscribed, with_fleet
from tests.plants import QUEUES_AND_UPKEEP, flow, plant, station, with_options
from tests.test_manual import ROOT


def floor(seed, cells, tuning=None):
    chance = random.Random(seed)
    return oversubscribed(layouts.discs(cells, 0.3, chance), 6, chance, 20, tuning)


def fleet(seed, cells=20, vehicles=70):
    light = with_fleet(layouts.chain(cells, 2), vehicles, random.Random(seed), flows_per_cell=0)
    return replace(light, flows=tuple(replace(one, size=3 * one.size) for one in light.flows))


def hard_to_colour(load=1):
    return plant(layouts.random_graph(70, 0.15, random.Random(3)), 6 * load, loads=[load] * 70)


def one_bad_cell_of_many():
    """Gaps of 2 and 3 leave no slot for anything else, although 1 of 12 is spare."""
    flows = [flow(0, 12, deadline=3), flow(0, 12, deadline=4), flow(0, 12)]
    flows += [flow(cell, 12) for cell in range(2, 60) for _ in range(3)]
    return plant(layouts.chain(60), 12, 1, flows)


def full_of_periods_that_divide():
    full = filled(layouts.chain(20), 100, 150, harmonic(100, random.Random(0)))
    return with_options(full, effort=Fraction(1, 20))


def tight_loops(seed, fullness, reuse=0):
    few = loop_plants.planted(seed, fullness, reuse, loops=range(15, 40), cells=4)
    return with_options(few, effort=Fraction(1, 10))


def evenly_shared():
    full = loop_plants.evenly_shared(random.Random(0), 9, 2, 1, (5, 10, 20, 60), jitter_limit=0)
    return with_options(full, effort=Fraction(1, 10))


def crowded_queues():
    chance, flows = random.Random(0), []
    for sender in range(4):
        for period in (chance.randint(20, 100) for _ in range(12)):
            more = {"station": sender, "deadline": chance.randint(period // 2, 2 * period)}
            flows.append(flow(sender // 2, period, chance.randint(1, 3), period, **more))
    stations = [station(n // 2) for n in range(4)]
    return plant(layouts.chain(2), 50, 1, flows, stations, rules=QUEUES_AND_UPKEEP)


def verdict(done):
    return done.exit_code != 3


def reward(done):
    return done.schedule.admission.reward


def proof(done):
    return done.schedule.admission.optimal


def low_delay(done):
    return -delay_ratio(done.schedule)


def short_loops(done):
    return -sum(one.worst_delay + one.jitter for one in done.schedule.flows)


def few_steps(done):
    return -sum(sum(step.spent.values()) for step in done.steps) // 1000


CASES = {
    "construction": (verdict, lambda: plant(layouts.chain(4), 8, loads=[4] * 4)),
    "tabu search": (verdict, hard_to_colour),
    "independent set program": (verdict, lambda: member("colouring", 59)),
    "refutation": (verdict, one_bad_cell_of_many),
    "restarts": (verdict, lambda: with_options(member("tunnel", 95), effort=Fraction(1, 4))),
    "admission": (reward, lambda: floor(8, 70)),
    "narrowed elimination": (reward, lambda: member("admission", 5)),
    "proving elimination": (proof, lambda: member("admission", 12)),
    "load program": (proof, lambda: member("admission", 25)),
    "narrowed load program": (
        reward,
        lambda: with_options(fleet(1, 40, 130), effort=Fraction(1, 2)),
    ),
    "ring cuts": (proof, lambda: member("admission", 25)),
    "trading": (reward, lambda: floor(8, 70)),
    "channel balancing": (reward, lambda: member("stations", 6)),
    "channel admission": (reward, lambda: member("busy", 6)),
    "channel windows": (reward, lambda: member("busy", 6)),
    "channel program": (proof, lambda: member("unclocked", 15)),
    "negotiation": (reward, lambda: member("small", 5)),
    "ejection search": (reward, lambda: member("stations", 18)),
    "exchanges": (reward, lambda: member("small", 31)),
    "grant program": (reward, lambda: member("small", 67)),
    "restrictions": (reward, lambda: member("small", 42)),
    "compaction": (reward, lambda: floor(105, 30, "fixed")),
    "loop negotiation": (verdict, lambda: tight_loops(9, 0.9)),
    "shortening": (short_loops, lambda: loop_plants.machines(6, 40)),
    "polishing": (low_delay, lambda: member("full-chain", 9)),
}
"""What gets worse, and on which plant."""

_pack = balancing._Balance.move
REFINEMENTS = {
    "frugal start": (
        mock.patch.object(balancing._Balance, "move", lambda *given, frugal=False: _pack(*given)),
        few_steps,
        lambda: member("tunnel", 4),
    ),
    "exact split": (
        mock.patch.object(packing.CellPacker, "_split_exactly"),
        reward,
        lambda: member("stations", 5),
    ),
    "bursts in a shared queue": (
        mock.patch.object(queue_profiles, "_by_rates_and_bursts", return_value=None),
        reward,
        crowded_queues,
    ),
    "cheapest phase": (
        mock.patch.object(token_bucket, "cheapest_phase", return_value=[]),
        reward,
        lambda: member("small", 5),
    ),
    "cheapest path": (
        mock.patch.object(token_bucket, "cheapest_path", return_value=[]),
        reward,
        lambda: member("busy", 5),
    ),
    "bundles of colours": (
        mock.patch.object(constructions, "_FINEST_SEARCH", 10**9),
        verdict,
        lambda: with_options(hard_to_colour(1000), effort=Fraction(1, 10)),
    ),
    "level sweep": (
        mock.patch.object(placement, "Policy", return_value=picking.SPREAD),
        reward,
        lambda: fleet(7),
    ),
    "shares of whole classes": (
        mock.patch.object(placement, "in_whole_classes", lambda _, allocations: allocations),
        few_steps,
        evenly_shared,
    ),
    "retuning": (
        mock.patch.object(negotiation, "may_retune", return_value=False),
        few_steps,
        lambda: tight_loops(0, 0.7, reuse=0.5),
    ),
    "residue classes": (
        mock.patch.object(picking, "residue_class", return_value=None),
        verdict,
        full_of_periods_that_divide,
    ),
}
"""Parts of a method, which have no budget of their own, each with what switches it off."""


@pytest.mark.parametrize("method", CASES)
def test_a_plant_is_planned_worse_without(method):
    quality, make = CASES[method]
    # A restart would construct in its place.
    with switches.without(method, *["restarts"] * (method == "construction")):
        worse = quality(run(make()))
    assert quality(run(make())) > worse


@pytest.mark.parametrize("name", REFINEMENTS)
def test_a_method_does_worse_without(name):
    switch, quality, make = REFINEMENTS[name]
    with switch:
        worse = quality(run(make()))
    assert quality(run(make())) > worse


def test_restarts_colour_for_longer():
    hurried = with_options(hard_to_colour(), effort=Fraction(1, 3000))
    with switches.without("restarts"):
        assert not verdict(run(hurried))
    assert verdict(run(hurried))


def test_negotiation_saves_a_grant_that_uneven_slots_would_cost():
    flows = [
        flow(0, 10, 2, deadline=8, station=0),
        flow(0, 20, 24),
        flow(1, 4, deadline=5, station=1),
    ]
    two = plant(layouts.chain(2), 20, 2, flows, [station(0), station(1)])
    with switches.without("negotiation"):
        assert run(two).schedule.flows[2].fragments > 5
    assert run(two).schedule.flows[2].fragments == 5


def test_elimination_proves_a_chain_without_a_solver():
    chain = oversubscribed(layouts.chain(6), 60, random.Random(0), 20)
    with mock.patch.object(Program, "_run", side_effect=LookupError):
        assert proof(run(chain))
        with switches.without("elimination"), pytest.raises(LookupError):
            run(chain)


def one_flow_more(seed, optional):
    chance = random.Random(seed)
    before = filled(layouts.chain(8, 2), 20, 19 + seed % 2, any_period(20, chance))
    if optional:
        flows = (replace(one, reward=1000 * chance.randint(1, 9)) for one in before.flows)
        before = replace(before, flows=tuple(flows))
    new = flow(chance.randrange(8), 7, name="new", deadline=8 if optional else None)
    return before, replace(before, flows=(*before.flows, new))


def cells_moved(before, after):
    running = run(before).schedule
    return touched(running, run(after, running).schedule)


EDITS = {"minimal perturbation": (2, False), "baseline evictions": (7, True)}


@pytest.mark.parametrize("method", EDITS)
def test_an_edit_moves_more_cells_without(method):
    edit = one_flow_more(*EDITS[method])
    with switches.without(method):
        more = cells_moved(*edit)
    assert cells_moved(*edit) < more


def test_whole_loops_make_way_for_a_new_one():
    after = tight_loops(18, 0.7)
    before = replace(after, flows=tuple(f for f in after.flows if not f.name.startswith("l0-")))
    running = run(before).schedule

    def flows_moved():
        now = run(after, running).schedule
        both = zip(running.cells, now.cells, strict=True)
        return len({grant.flow for old, new in both for grant in set(old.grants) - set(new.grants)})

    with mock.patch.object(Attempt, "_renegotiated", return_value=None):
        more = flows_moved()
    assert flows_moved() < more


def test_cells_that_a_wide_circle_moved_needlessly_are_spared():
    """The first circle that makes room moves six."""
    assert cells_moved(*one_flow_more(6, optional=False)) <= 4


def test_reusing_pairs_that_are_lost_to_the_neighbours_leaves_room_for_edits():
    edit = one_flow_more(24, optional=False)
    with mock.patch.object(sweep, "_lost_to_neighbours", return_value=0):
        more = cells_moved(*edit)
    assert cells_moved(*edit) < more


def test_every_method_has_a_case_and_a_place_in_the_manual():
    assert sorted([*CASES, *EDITS, "elimination"]) == switches.NAMES
    page = " ".join((ROOT / "docs/how-it-works.md").read_text(encoding="utf-8").lower().split())
    assert [name for name in switches.NAMES if f"*{name}*" not in page] == []
