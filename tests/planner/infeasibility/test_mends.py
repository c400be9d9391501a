"""Refuses specs, rewrites each as a mend says, and compiles that."""

import json
import random
from pathlib import Path

import pytest
import yaml

import fbc
from tests.cli.running import run
from tests.overfull import KINDS, flow_entries, overfull, with_mend, written

EXAMPLES = Path(__file__).parents[3] / "examples"
ONLY_JSON = fbc.Settings(targets=["json"])
SAFEGUARDS = {"deadline", "retries", "reliability", "watchdog", "release", "after"}


@pytest.fixture
def refused(tmp_path):
    """Gives a spec's errors, once each of its mends has been seen to compile."""

    def errors_of(spec):
        spec = yaml.safe_load(spec) if isinstance(spec, str) else spec
        with pytest.raises(fbc.RefusedError) as refusal:
            fbc.check_spec(written(spec, tmp_path / "plant.yaml"))
        errors = [found for found in refusal.value.diagnostics if found.severity == "error"]
        for mend in errors[0].data["verdict"]["mends"]:
            fbc.check_spec(written(with_mend(spec, mend), tmp_path / "m.yaml"), settings=ONLY_JSON)
        return errors

    return errors_of


def mends_in(errors):
    return {mend["kind"]: mend for mend in errors[0].data["verdict"]["mends"]}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("seed", "fullness"), [(1, 1.1), (2, 1.8)])
def test_every_mend_mends_the_whole_plant_and_shedding_is_last(refused, kind, seed, fullness):
    spec = overfull(kind, random.Random(seed), 3, fullness, channels=1)
    spec["interference"]["synchronised"] = True
    *gentler, shed = mends_in(errors := refused(spec)).values()
    assert gentler
    assert shed["kind"] == "shed"
    entries = dict(flow_entries(spec))
    named = [entries[name] for name in (*shed["flows"], *shed.get("removed", ()))]
    guarded = any(flow.get(key) for flow in named for key in SAFEGUARDS)
    assert ("nothing else" in shed["text"]) == guarded
    fullness = [found.data["load"] / found.data["capacity"] for found in errors]
    assert fullness == sorted(fullness, reverse=True)


ONE_CELL = """
superframe: {slots: 20, slot_time: 100us}
channels: [1]
cells: [{name: a}]
flows:
  - {name: camera, cell: a, period: 2ms, size: SIZE}
  - {name: stop, cell: a, period: 2ms, TERMS}
"""


def one_cell(size, terms):
    return ONE_CELL.replace("SIZE", str(size)).replace("TERMS", terms)


def test_a_deadline_at_any_phase_is_explained_and_each_exact_value_offered(refused):
    (found,) = errors = refused(one_cell(19, "deadline: 2ms"))
    assert found.data["verdict"]["why"] == [
        "The rates need 20 of these 21 grants. The rest: 1 for deadlines.",
        "stop takes 2 grants for a rate of 1: 1 for its deadline of 2ms at any phase",
    ]
    assert [mend["text"] for mend in mends_in(errors).values()] == [
        "add 1 channel",
        "write `release: auto` for stop; its application must then run on the superframe's clock",
        "write `deadline: 2.1ms` for stop",
        "shed 19 grants: make camera optional with a `reward`",
    ]


def test_a_deadline_that_a_watchdog_sets_is_mended_at_the_watchdog(refused):
    errors = refused(one_cell(19, "watchdog: 4ms"))
    assert "its watchdog's deadline of 2ms" in errors[0].data["verdict"]["why"][1]
    assert mends_in(errors)["relax-deadlines"]["text"] == "write `watchdog: 4.1ms` for stop"


def test_a_deadline_out_of_reach_in_a_full_plant_gets_one_mend_for_both(refused):
    mend = mends_in(refused(one_cell(25, "deadline: 100us")))["relax-and-add"]
    assert mend["text"] == "write `deadline: 200us` for stop, and add 2 channels"


def test_a_superframe_that_rounds_less_is_offered_unless_it_thins_out_spares(refused):
    spec = yaml.safe_load(one_cell(1, "size: 1"))
    spec["flows"] = [{"name": f"f{n}", "cell": "a", "period": "4ms"} for n in range(21)]
    assert mends_in(refused(spec))["resize-superframe"]["slots"] == 21
    spec["flows"][0]["spare"] = 1
    assert "resize-superframe" not in mends_in(refused(spec))


def test_a_guarded_flow_is_shed_only_if_bulk_traffic_is_not_enough(refused):
    shed = mends_in(refused(one_cell(1, "size: 20, retries: 1")))["shed"]
    assert (shed["flows"], shed["guarded"]) == (["stop"], ["stop"])
    assert shed["text"].endswith("flows with retries, since shedding nothing else will do")


def test_a_fleet_is_offered_the_largest_count_that_fits(refused):
    mine = (EXAMPLES / "mine.yaml").read_text().replace("[36, 40, 44, 48]", "[36]")
    spec = yaml.safe_load(mine) | {
        "cells": [{"name": "a"}, {"name": "b"}],
        "interference": {"hops": 1},
    }
    spec["stations"][0]["count"] = 4
    del spec["radio"]["phy"], spec["radio"]["bitrate"], spec["radio"]["guard"]
    del spec["radio"]["overhead"]
    assert mends_in(refused(spec))["lower-counts"]["text"] == "write `count: 3` for loader"


def test_no_fewer_channels_is_claimed_only_with_a_proof(refused, tmp_path):
    spec = yaml.safe_load(one_cell(1, "size: 1"))
    spec["stations"] = [{"name": "s", "cell": "a", "count": 4}]
    spec["flows"] = [{"name": "f", "station": "s", "period": "2ms", "size": 11}]
    mend = mends_in(refused(spec))["add-channels"]
    assert mend["text"] == "add 3 channels (no fewer will do)"
    assert refused(with_mend(spec, mend | {"channels": 2}))[0].data["proven"]


def test_no_advice_goes_against_the_platform(refused):
    spec = {
        "platform": "rt-wifi",
        "superframe": {"slots": 10, "slot_time": "512us"},
        "channels": [36, 40],
        "cells": [{"name": "a"}],
        "stations": [{"name": "s", "cell": "a", "count": 3, "mac": "02:00:00:00:00:01"}],
        "flows": [{"name": "f", "station": "s", "period": "10 slots", "size": 4}],
    }
    (found,) = refused(spec)
    assert (found.code, "hop" in found.hint) == ("channel-conflict", False)
    spec["flows"][0]["size"], spec["platform"] = 6, "generic"
    assert refused(spec)[0].hint.startswith("let a station hop")


def test_overlapping_groups_read_as_one_stretch_and_stay_apart_for_programs(tmp_path):
    loads = [6, 5, 9, 4, 0, 0, 6, 6]
    spec = {"superframe": {"slots": 10}, "channels": [1], "interference": {"hops": 1}}
    spec["cells"] = [{"name": f"c{n}", "load": load} for n, load in enumerate(loads)]
    path = written(spec, tmp_path / "plant.yaml")
    text = run("compile", path).err
    assert text.startswith(
        "The plant does not fit in 2 places: at worst it is 4 grants short (140% full), "
        "at c1 and c2.\nThe gentlest mend found: add 1 channel.\n"
    )
    assert (text.count("error["), text.count("in one stretch: c0, c1, c2 and c3.")) == (2, 1)
    groups = [one["data"] for one in run("compile", path, "--format=json").document["diagnostics"]]
    assert [(one["load"], one["stretch"]) for one in groups] == [(14, 0), (13, 0), (12, 1), (11, 0)]
    sarif = json.loads(run("compile", path, "--format=sarif").out)
    assert [result["properties"] for result in sarif["runs"][0]["results"]] == groups
    annotations = run("compile", path, "--format=github").out.splitlines()
    assert ["::The plant does not fit" in line for line in annotations] == [True] + [False] * 3
