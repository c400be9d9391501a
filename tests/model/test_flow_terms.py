"""Every term of a flow reaches every stage. A new term fails here until it does."""

import json
from dataclasses import replace
from importlib import resources

import pytest
import yaml

import fbc
from fbc.model.plant import FLOW_TERMS
from fbc.planner.incremental.baseline import baseline_of
from fbc.reader import read_plant
from fbc.schedule_json import read_schedule
from fbc.schedule_json.flow_terms import TERM_FORMATS
from fbc.verify import verify_schedule

PLANT = {
    "superframe": {"slots": 12},
    "channels": [1],
    "interference": {"hops": 1},
    "cells": [{"name": "near"}, {"name": "far"}],
    "stations": [{"name": "pump", "cell": "near"}],
}
PLAIN = {"name": "level", "cell": "near", "period": 12}
EDITS = {
    "cell": "far",
    "cells": ["near", "far"],
    "station": "pump",
    "direction": "downlink",
    "period": 6.5,
    "size": 2,
    "spare": 1,
    "deadline": 20,
    "reward": 1.5,
    "release_asked": 2,
    "after": ["tock"],
    "processing": 2,
    "jitter_limit": 1,
    "retries": 1,
    "reliability": 0.5,
    "loss": 0.25,
    "watchdog": 40,
}
"""For each term, a value in the spec that the plain flow does not have."""
KEYS = {"release_asked": "release", "jitter_limit": "jitter"}
NEEDS = {
    "after": {"after": ["tick"]},
    "processing": {"after": ["tick"]},
    "jitter_limit": {"release": 0},
    "watchdog": {"deadline": 20},
}
"""What the plain flow has as well, for the term to be allowed and to be all that changes."""
STARTERS = [{"name": name, "cell": "near", "period": 12, "release": 0} for name in ("tick", "tock")]


def build(folder, term, flow, **more):
    folder.mkdir()
    spec = folder / "plant.yaml"
    flow = NEEDS.get(term, {}) | flow
    plant = PLANT | {"flows": [flow, *(STARTERS if "after" in flow else ())]}
    plant |= {"radio": {"loss": 0.1}} if term == "reliability" else {}
    spec.write_text(yaml.safe_dump(plant | more))
    fbc.compile_spec(spec, folder / "out")
    return read_plant(spec)[0], read_schedule(folder / "out")


@pytest.fixture(scope="module", params=FLOW_TERMS)
def term(request):
    return request.param


@pytest.fixture(scope="module")
def builds(tmp_path_factory, term):
    return tmp_path_factory.mktemp(term)


@pytest.fixture(scope="module")
def plain(builds, term):
    return build(builds / "plain", term, PLAIN)


@pytest.fixture(scope="module")
def edited(builds, term):
    if term == "cells":  # A flow has these from its station.
        truck = {"name": "truck", term: EDITS[term]}
        flow = {"name": "level", "station": "truck", "period": 12}
        return build(builds / "edited", term, flow, stations=[truck])
    if term == "loss":  # And this from its station, its cell or the radio.
        return build(builds / "edited", term, PLAIN, radio={term: EDITS[term]})
    return build(builds / "edited", term, PLAIN | {KEYS.get(term, term): EDITS[term]})


def test_it_goes_from_the_spec_to_schedule_json_and_back(term, plain, edited):
    plant, schedule = edited
    assert schedule.flows[0].terms() == plant.terms_by_name(plant.flows[0])
    assert schedule.flows[0].terms()[term] != plain[1].flows[0].terms()[term]


def test_the_schema_of_schedule_json_describes_it(term):
    schema = json.loads((resources.files("fbc.schemas") / "schedule.schema.json").read_bytes())
    assert term in schema["$defs"]["flow"]["properties"]


def test_the_verifier_notices_if_a_schedule_misstates_it(term, plain, edited):
    plant, schedule = edited
    misstated = replace(schedule.flows[0], **{term: getattr(plain[1].flows[0], term)})
    found = verify_schedule(plant, replace(schedule, flows=(misstated, *schedule.flows[1:])))
    # A sender acts on `retries`, so a wrong number is more than a stale claim.
    expected = ("retries-mismatch", None) if term == "retries" else ("stale-claim", term)
    assert [(each.code, each.data.get("field")) for each in found] == [expected]


def test_a_baseline_knows_that_the_flow_was_edited(plain, edited):
    plant, schedule = edited
    assert baseline_of(plant, plain[1]).edited == {"level"}
    assert not baseline_of(plant, schedule).edited


def test_diff_names_it_if_devices_are_told_it(term, plain, edited, builds):
    changes = fbc.diff_schedules(builds / "plain/out", builds / "edited/out").document()
    fields = {field for device in changes["base_stations"] for field in device["fields"]}
    # A flow that changes cells is not edited in either, but leaves one and joins the other.
    assert ("flows" if term == "cell" else term) in fields or not TERM_FORMATS[term].for_devices
