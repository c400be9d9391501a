import random
from dataclasses import replace

import pytest

from fbc.model.diagnostics import FbcError
from fbc.model.plant import Rules
from fbc.planner import plan
from tests import layouts
from tests.benchmarks.baseline import edited, touched
from tests.benchmarks.workloads import any_period, filled, oversubscribed
from tests.plants import (
    QUEUES_AND_UPKEEP,
    admitted,
    flow,
    planned,
    plant,
    random_radio_plant,
    station,
    with_options,
)


def with_flows(original, *flows):
    return replace(original, flows=(*original.flows, *flows))


def test_one_flow_more_or_fewer_touches_one_cell_of_a_chain_that_is_80_percent_full():
    chance = random.Random(0)
    chain = filled(layouts.chain(30, 2), 100, 80, any_period(100, chance))
    baseline = planned(chain)
    for _ in range(12):
        assert touched(baseline, planned(edited(chain, chance), baseline)) == 1


def test_a_new_optional_flow_does_not_evict_and_the_loss_is_told():
    before = plant([()], 4, 1, [flow(0, 4, 3, reward=1)])
    after = with_flows(before, flow(0, 4, 3, reward=5, name="new"))
    schedule, warnings = plan(after, planned(before))
    assert admitted(schedule) == ["f0"]
    assert (schedule.admission.reward, schedule.admission.bound) == (1000, 5000)
    assert warnings[0].code == "baseline-costs-reward"
    assert warnings[0].data == {"reward": 1, "fresh_reward": 5}


def test_a_new_required_flow_evicts_as_little_reward_as_it_can():
    before = plant(layouts.chain(3), 4, 1, [flow(0, 4, 2, 1), flow(0, 4, 1, 5), flow(2, 4, 2, 1)])
    baseline = planned(before)
    schedule = planned(with_flows(before, flow(1, 4, 2, name="new")), baseline)
    assert admitted(schedule) == ["f1", "f2", "new"]


def test_a_neighbour_moves_only_when_it_must():
    before = plant(layouts.chain(5), 2, loads=[0, 1, 0, 1, 0], placement="packed")
    baseline = planned(before)
    moved = replace(baseline.cells[3], grants=(baseline.cells[3].grants[0]._replace(slot=1),))
    baseline = replace(baseline, cells=(*baseline.cells[:3], moved, baseline.cells[4]))
    assert touched(baseline, planned(with_flows(before, flow(2, 2, name="new")), baseline)) == 2


def test_a_flow_that_grows_keeps_the_grants_that_it_had():
    before = plant([()], 40, 2, [flow(0, 10, station=0), flow(0, 8)], [station(0)])
    baseline = planned(before)
    grown = replace(before, flows=(replace(before.flows[0], size=2, deadline=12), before.flows[1]))
    assert set(baseline.cells[0].grants) < set(planned(grown, baseline).cells[0].grants)


def test_running_flows_stay_when_the_superframe_changes():
    before = plant([()], 4, 1, [flow(0, 4, 3, reward=1)])
    after = plant([()], 8, 1, [*before.flows, flow(0, 4, 3, reward=5)])
    assert admitted(planned(after, planned(before))) == ["f0"]


@pytest.mark.parametrize("rules", [Rules(), QUEUES_AND_UPKEEP])
@pytest.mark.parametrize("require_c1", [False, True])
def test_an_optional_flow_that_outgrows_its_cell_disturbs_no_other(rules, require_c1):
    flows = [flow(n // 2, 12, 2, reward=1, station=n // 2) for n in range(6)]
    stations = [station(cell) for cell in range(3)]
    before = plant(layouts.chain(3), 12, 1, flows, stations, rules=rules, require_c1=require_c1)
    baseline = planned(before)
    grown = replace(before.flows[2], size=8, reward=99_000)
    schedule = planned(
        replace(before, flows=(*before.flows[:2], grown, *before.flows[3:])), baseline
    )
    assert admitted(schedule) == ["f0", "f1", "f3", "f4", "f5"]
    assert touched(baseline, schedule) == 1


@pytest.mark.parametrize("admission", ["auto", "dp", "approx"])
def test_listing_the_flows_in_another_order_changes_no_table(admission):
    for seed in range(15):
        chance = random.Random(seed)
        listed = oversubscribed(layouts.chain(5), 4, chance, 6, heaviest=120)
        listed = with_options(listed, admission=admission)
        baseline = planned(listed)
        shuffled = replace(listed, flows=tuple(chance.sample(listed.flows, len(listed.flows))))
        assert touched(baseline, planned(shuffled, baseline)) == 0


def random_edit(before, chance):
    flows, cells, frame = list(before.flows), list(before.cells), before.superframe
    index, cell = chance.randrange(len(flows) or 1), chance.randrange(len(cells))
    kind = chance.choice(["flow", "flow", "copy", "drop", "link", "load", "reserve", "pin"])
    if flows and kind == "flow":
        deadline = chance.choice([None, chance.randint(4, 30)])
        flows[index] = replace(flows[index], size=chance.randint(1, 3), deadline=deadline)
    elif flows and kind == "copy":
        reward = chance.choice([None, 9000])
        flows.append(replace(flows[index], name=f"new{chance.random()}", reward=reward))
    elif kind == "drop":
        del flows[index : index + 1]
    elif kind == "link":
        edges = [
            *layouts.edges_of([c.neighbours for c in cells]),
            (cell, chance.randrange(len(cells))),
        ]
        graph = layouts.from_edges(len(cells), edges)
        cells = [replace(c, neighbours=others) for c, others in zip(cells, graph, strict=True)]
    elif kind == "load":
        cells[cell] = replace(
            cells[cell], load=chance.randint(0, 3), radios=chance.choice([None, 1])
        )
    elif kind == "reserve":
        frame = replace(frame, reserved=(chance.randrange(frame.slots),))
    stations = [
        replace(s, channel=chance.choice([None, *frame.channels]))
        if kind == "pin" and s.cell == cell and s.tuning == "fixed"
        else s
        for s in before.stations
    ]
    return replace(
        before, flows=tuple(flows), cells=tuple(cells), stations=tuple(stations), superframe=frame
    )


@pytest.mark.parametrize("seed", range(25))
def test_any_run_of_edits_verifies_settles_and_fits_whenever_a_fresh_plan_does(seed):
    chance = random.Random(seed)
    current = random_radio_plant(chance, ((12, 2), (16, 3)), cells=5, each=4)
    current = replace(current, options=replace(current.options, effort=current.options.effort / 10))
    baseline = None
    for _ in range(8):
        changed = random_edit(current, chance)
        try:
            plan(changed)
        except FbcError:
            continue
        current, baseline = changed, planned(changed, baseline)
        assert planned(current, baseline) == baseline


def test_requiring_c1_of_a_running_plant_drops_the_least_reward():
    flows = [flow(cell, 2, reward=reward) for cell, reward in enumerate((2, 3, 4))]
    before = plant(layouts.from_edges(3, [(0, 2), (1, 2)]), 2, 1, flows)
    after = planned(with_options(before, require_c1=True), planned(before))
    assert (admitted(after), after.schedulability.c1) == (["f1", "f2"], True)
