"""A baseline keeps its loops' releases, and no loop is stretched in silence."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from fbc.planner import plan, verdict_on
from tests.benchmarks.baseline import touched
from tests.loop_plants import loop, machines, tiny, with_flow
from tests.plants import flow, planned, plant, station


def timing(schedule):
    timed = (one for one in schedule.flows if one.release is not None)
    return {one.name: (one.release, one.worst_delay, one.jitter) for one in timed}


def with_flows(original, *flows):
    return replace(original, flows=(*original.flows, *flows))


def warned(after, baseline):
    planned(after, baseline)
    schedule, remarks = plan(after, baseline)
    return schedule, [one for one in remarks if one.code == "loop-stretched"]


def slots_of(schedule, name):
    return [one.slot for cell in schedule.cells for one in cell.grants if one.flow == name]


def test_one_more_machine_changes_no_other():
    after = machines(8, slots=40)
    baseline = planned(replace(after, flows=after.flows[:-2]))
    schedule, warnings = warned(after, baseline)
    assert (touched(baseline, schedule), warnings) == (1, [])
    assert timing(baseline).items() < timing(schedule).items()


def test_a_new_loop_is_as_short_as_it_can_be():
    after = machines(3, slots=40)
    schedule = planned(after, planned(replace(after, flows=after.flows[:-2])))
    assert timing(schedule)["m2-c"][1:] == (4, 0)


def test_an_edited_loop_keeps_its_release_and_the_grants_that_still_serve():
    before = machines(3)
    baseline = planned(before)
    schedule, warnings = warned(with_flow(before, "m1-c", processing=6), baseline)
    assert (timing(schedule)["m1-s0"], warnings) == (timing(baseline)["m1-s0"], [])
    assert slots_of(schedule, "m1-s0") == slots_of(baseline, "m1-s0")
    assert touched(baseline, schedule) == 1


@pytest.mark.parametrize("name", ["m0-s0", "m0-c"])
def test_fewer_retries_give_their_grants_back(name):
    after = machines(2, slots=40)
    schedule = planned(after, planned(with_flow(after, name, retries=2)))
    assert len(slots_of(schedule, name)) == 2


def running_at_slot_0(**more):
    """A loop whose release fbc chose: its sensor is in slot 0 of 8, and its command in slot 1."""
    before = plant([()], 8, 1, loop("old", 8, [(0, None)], (0, None), **more))
    baseline = planned(with_flow(before, "old-s0", release_asked=0))
    asked = replace(baseline.flows[0], release_asked="auto")
    return before, replace(baseline, flows=(asked, baseline.flows[1]))


def taking_slot(slot):
    return flow(0, 8, name="new", release_asked=slot, deadline=1)


def test_a_loop_that_must_give_way_gets_slower_with_a_warning_and_keeps_its_release():
    before, baseline = running_at_slot_0()
    _, (warning,) = warned(with_flows(before, taking_slot(1)), baseline)
    assert warning.data == {"flow": "old-c", "changes": {"old-c": {"worst_delay": [2, 3]}}}


def test_a_change_of_loss_in_the_same_edit_hides_no_stretch():
    before, baseline = running_at_slot_0()
    after = with_flows(with_flow(before, "old-c", loss=Fraction(1, 50)), taking_slot(1))
    assert warned(after, baseline)[1]


def test_a_new_follower_hides_no_stretch_of_the_loop_that_it_joins():
    before, baseline = running_at_slot_0()
    logger = flow(0, 8, name="log", after=("old-s0",), deadline=2)
    _, (warning,) = warned(with_flows(before, logger), baseline)
    assert warning.data["changes"] == {"old-c": {"worst_delay": [2, 3]}}


def test_a_new_follower_slows_no_running_flow_to_be_quicker_itself():
    before, baseline = running_at_slot_0()
    log = flow(0, 8, name="log", after=("old-s0",))
    store = flow(0, 8, name="store", after=("log",), processing=2)
    schedule, warnings = warned(with_flows(before, log, store), baseline)
    assert (timing(schedule)["old-c"], warnings) == (timing(baseline)["old-c"], [])


def test_joining_two_loops_warns_of_the_release_that_moves():
    before = machines(2)
    baseline = planned(before)
    after = with_flows(before, flow(0, 20, name="log", after=("m0-c", "m1-c")))
    _, (warning,) = warned(after, baseline)
    assert any("release" in changes for changes in warning.data["changes"].values())


def test_a_release_changes_only_if_nothing_else_will_do():
    before, baseline = running_at_slot_0(deadline=2)
    schedule, (warning,) = warned(with_flows(before, taking_slot(1)), baseline)
    assert warning.data["changes"]["old-c"] == {"release": [0, timing(schedule)["old-c"][0]]}


def test_a_token_bucket_moves_before_a_loop_gets_slower():
    before, baseline = running_at_slot_0()
    before = with_flows(before, flow(0, 8, 4, name="bulk"))
    baseline = planned(before, baseline)
    for slot in slots_of(baseline, "bulk"):
        assert timing(planned(with_flows(before, taking_slot(slot)), baseline)).items() > (
            timing(baseline).items()
        )


@pytest.mark.parametrize("release", ["auto", 1])
def test_a_new_loop_pushes_optional_flows_aside_and_keeps_its_order(release):
    before = plant([()], 8, 1, [flow(0, 4, reward=1 + n) for n in range(4)])
    added = loop("new", 4, [(0, None)], (0, None), release, deadline=4)
    schedule = planned(with_flows(before, *added), planned(before))
    assert sum(one.admitted for one in schedule.flows) == 4


def test_an_optional_flow_takes_another_release_rather_than_be_dropped():
    before = plant([()], 4, 1, [flow(0, 4, release_asked="auto", deadline=1, reward=1)])
    baseline = planned(before)
    reserved = tuple(slots_of(baseline, "f0"))
    after = replace(before, superframe=replace(before.superframe, reserved=reserved))
    schedule, (warning,) = warned(after, baseline)
    assert "release" in warning.data["changes"]["f0"]
    assert planned(after, schedule) == schedule


def test_any_edit_gets_the_verdict_of_a_fresh_plan_and_stretches_nothing_in_silence():
    edits = 0
    for seed in range(80):
        after = tiny(random.Random(seed), shapes=((4, 2), (6, 1), (8, 1)))
        awaited = {name for one in after.flows for name in one.after}
        added = next((one for one in after.flows if one.name not in awaited), None)
        _, baseline = verdict_on(
            replace(after, flows=tuple(f for f in after.flows if f is not added))
        )
        verdict, _ = verdict_on(after)
        assert baseline or verdict == "impossible"
        if verdict != "fits":
            continue
        schedule, warnings = warned(after, baseline)
        edits += 1
        assert planned(after, schedule) == schedule
        told = {name for one in warnings for name in one.data["changes"]}
        now = timing(schedule)
        for name, (release, delay, jitter) in timing(baseline).items():
            if name in now and name not in told:
                assert now[name][0] == release
                assert now[name][1] <= delay
                assert now[name][2] <= jitter
    assert edits > 25


@pytest.mark.parametrize("pin", [1, 2, 3])
def test_a_loop_with_a_pinned_station_stays_as_it_runs(pin):
    flows = loop("l", 8, [(0, 0)], (0, 1), release=0)
    after = plant([()], 8, 3, flows, [station(0), station(0, channel=pin)])
    # It runs later than it could, as a loop does that once had to give way.
    late = replace(after, superframe=replace(after.superframe, reserved=(0, 1, 2, 4)))
    baseline = planned(late)
    assert planned(after, baseline).cells[0].grants == baseline.cells[0].grants
