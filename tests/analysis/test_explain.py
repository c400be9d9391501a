"""Every remedy is applied to the spec's text, and must admit the flow."""

import random

import pytest
import yaml

import fbc
from tests import layouts, plants
from tests.benchmarks.workloads import oversubscribed
from tests.specs import spec_text

TIMED = """
superframe: {slots: 20, slot_time: 512us}
channels: [1]
cells: [{name: ramp, neighbours: [face]}, {name: face, load: 1}]
stations: [{name: loader, cell: face}]
flows:
  - {name: pose, station: loader, period: 10 slots, deadline: 6 slots}
  - {name: video, cell: ramp, period: 2 slots, reward: 30.5}
  - {name: alarm, station: loader, period: 20 slots, deadline: 3 slots, reward: 2}
  - {name: log, cell: ramp, period: 2 slots, reward: 1}
"""


@pytest.fixture
def spec(tmp_path):
    (path := tmp_path / "plant.yaml").write_text(TIMED)
    return path


def subject(spec, name, **more):
    return fbc.explain(spec, name, **more).document()["subjects"][0]


def admits(spec, name, remedy):
    document = yaml.safe_load(spec.read_text())
    flow = next(flow for flow in document["flows"] if flow["name"] == name)
    if remedy["kind"] == "required":
        del flow["reward"]
    elif remedy["kind"] == "channels":
        document["channels"] += range(50, 50 + remedy["value"])
    else:
        flow[remedy["kind"]] = remedy["value"]
    (changed := spec.with_name("changed.yaml")).write_text(yaml.safe_dump(document))
    flows = fbc.check_spec(changed).schedule["flows"]
    return next(flow["admitted"] for flow in flows if flow["name"] == name)


@pytest.mark.parametrize(
    ("name", "kinds"),
    [("log", {"reward", "required", "period", "channels"}), ("alarm", {"deadline"})],
)
def test_each_kind_of_remedy_admits_the_flow(spec, name, kinds):
    remedies = subject(spec, name)["remedies"]
    assert kinds <= {remedy["kind"] for remedy in remedies}
    assert all(admits(spec, name, remedy) for remedy in remedies)


@pytest.mark.parametrize("tuning", [None, "fixed"])
def test_remedies_work_on_a_random_plant(spec, tuning):
    plant = oversubscribed(layouts.chain(3), 6, random.Random(0), 20, tuning, heaviest=40)
    spec.write_text(spec_text(plant))
    rejected = [flow.name for flow in plants.planned(plant).flows if not flow.admitted][:2]
    remedies = [(name, remedy) for name in rejected for remedy in subject(spec, name)["remedies"]]
    assert len(remedies) >= 4
    assert all(admits(spec, *pair) for pair in remedies)


def test_a_flow_kept_out_by_the_baseline_is_told_so(spec, tmp_path):
    fbc.compile_spec(spec, tmp_path / "live")
    spec.write_text(TIMED.replace("reward: 1}", "reward: 99}"))
    remedies = subject(spec, "log", settings=fbc.Settings(baseline=tmp_path / "live"))["remedies"]
    kinds = [remedy["kind"] for remedy in remedies]
    assert kinds[0] == "no-baseline"
    assert "reward" not in kinds


def test_a_rejection_names_who_holds_the_room(spec):
    facts = subject(spec, "log")
    assert facts["cells"] == ["ramp", "face"]
    assert [holder["flow"] for holder in facts["holders"]] == ["video", "pose"]


def test_an_admitted_flow_shows_its_worst_case(spec):
    text = "\n".join(fbc.explain(spec, "pose").summary())
    assert "4 (A): 2 for 1 fragment every 10 slots, 2 for the deadline" in text
    assert "at most 6 slots (3.072ms)" in text
    first = subject(spec, "pose")["grants"][0]["slot"]
    assert f"released just too late for slot {first}; it leaves in slot {first + 5}" in text


def test_a_cells_pairs_add_up_and_are_drawn(spec):
    explanation = fbc.explain(spec, "face")
    (facts,) = explanation.document()["subjects"]
    assert [facts[key] for key in ("load", "lost_to_neighbours", "free")] == [5, 10, 5]
    row = next(line for line in explanation.summary() if "channel 1" in line).split("1", 1)[1]
    assert [row.count(mark) for mark in "A+x."] == [4, 1, 10, 5]


def test_a_station_lists_its_flows(spec):
    facts = subject(spec, "loader")
    assert (facts["channel"], facts["flows"], facts["rejected"]) == (1, {"pose": 4}, ["alarm"])


def test_a_misspelt_name_gets_a_suggestion(spec):
    with pytest.raises(fbc.InputError) as refusal:
        fbc.explain(spec, "vidoe")
    assert refusal.value.diagnostics[-1].hint == "did you mean 'video'?"


FLEET = """
superframe: {slots: 8}
channels: [1]
cells: [name: yard, name: shed, {name: gate, neighbours: [ramp]}, {name: ramp, load: 2}]
stations: [{name: truck, cells: [shed, gate]}, {name: cart, cells: [gate, ramp]}]
flows:
  - {name: pose, station: cart, period: 2}
  - {name: video, station: truck, period: 2, reward: 1}
"""


def test_a_vehicles_rejected_flow_is_explained_at_the_fullest_point_of_its_route(spec):
    spec.write_text(FLEET)
    found = subject(spec, "video")
    assert (found["route"], found["cells"]) == (["shed", "gate"], ["gate", "ramp"])
    assert [holder["flow"] for holder in found["holders"]] == ["pose"]
    assert {remedy["kind"] for remedy in found["remedies"]} == {"period", "channels"}
    assert all(admits(spec, "video", remedy) for remedy in found["remedies"])


def test_a_cell_does_not_lose_its_own_vehicles_pairs_to_its_neighbours(spec):
    spec.write_text(FLEET)
    found = subject(spec, "gate")
    assert (found["load"], found["lost_to_neighbours"], found["free"]) == (4, 2, 2)
    assert (found["vehicles"], found["rejected"]) == (["truck", "cart"], ["video"])


COUNTED = """
superframe: {slots: 10}
channels: [1]
cells: [name: a]
stations: [{name: t, cell: a, count: 4}]
flows: [{name: p, station: t, period: 10, size: 3, reward: 1}]
"""


def test_a_remedy_for_a_copy_is_a_change_to_its_entry(spec):
    spec.write_text(COUNTED)
    (rejected,) = (f["name"] for f in fbc.check_spec(spec).schedule["flows"] if not f["admitted"])
    remedies = {one["kind"]: one["value"] for one in subject(spec, rejected)["remedies"]}
    assert remedies == {"period": "15", "channels": 1}


@pytest.mark.parametrize(("name", "first"), [("t", "t-1, t-2"), ("p", "t-1-p, t-2-p")])
def test_the_name_of_a_counted_entry_leads_to_its_copies(spec, name, first):
    spec.write_text(COUNTED)
    with pytest.raises(fbc.InputError) as error:
        fbc.explain(spec, name)
    assert error.value.diagnostics[0].hint.startswith(f"name one of its copies: {first}")
