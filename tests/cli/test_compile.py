"""`fbc compile` and `fbc check`: verdicts, flags and side files."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from fbc import planner
from fbc.model.codes import planning as planning_codes
from fbc.model.diagnostics import Diagnostic, UndecidedError
from tests.cli.running import (
    EXAMPLES,
    FITS,
    GROWN,
    OVERLOADED,
    REJECTS,
    contents,
    run,
    write,
)

LONELY = OVERLOADED.replace("interference: {hops: 1}\n", "").replace("size: 13", "size: 14")
FAILURES = {
    "overloaded": (OVERLOADED, [], 1),
    "strict": (REJECTS, ["--strict"], 1),
    "misspelt": (FITS.replace("period: 4", "perod: 4"), [], 2),
    "bad flag value": (GROWN, ["--effort", "much"], 2),
    "unknown flag": (GROWN, ["--fast"], 2),
    "broken template": (GROWN, ["--templates", "broken"], 2),
    "missing baseline": (GROWN, ["--baseline", "live/schedule.json"], 2),
    "two baselines": (GROWN, ["--baseline", "build", "--no-baseline"], 2),
    "report over the spec": (GROWN, ["--report", "plant.yaml"], 2),
    "unwritable report": (GROWN, ["--report", "plant.yaml/report.html"], 2),
}


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_every_example_compiles_verifies_and_simulates(example, tmp_path):
    compiled = run("compile", example, "-o", tmp_path / "out")
    if example.name == "overloaded.yaml":
        assert compiled.code == 1
        assert "error[c1-violation]" in compiled.err
        return
    assert compiled.code == 0, compiled.err
    assert "stale-claim" not in run("verify", example, tmp_path / "out", "--format=json").codes
    assert run("simulate", example, tmp_path / "out").code == 0
    assert run("check", example, "--against", tmp_path / "out").code == 0


def test_the_summary_tells_what_was_admitted_and_written(plant):
    plant.write_text(REJECTS)
    first, second = run("compile", plant), run("compile", plant)
    assert first.out.splitlines() == [
        "Verified a schedule for yard: 3 cells, 8 slots on 2 channels",
        "  flows     3 of 4 admitted, 1 rejected",
        "  reward    5, proved optimal",
        "  tightest  b and c: 7 of 16 grants (43.7%)",
        "  files     9 written to build",
    ]
    assert "warning[flow-rejected]" in first.err
    assert second.out.endswith("build is up to date (9 files)\n")


def test_an_unproved_reward_is_not_called_optimal(plant, monkeypatch):
    def modest(*arguments, plan=planner.plan):
        schedule, warnings = plan(*arguments)
        return replace(schedule, admission=replace(schedule.admission, bound=5001)), warnings

    monkeypatch.setattr(planner, "plan", modest)
    assert "5 of at most 5.001 (99.9%), not proved optimal" in run("check", plant).out


def test_json_reports_the_files_that_changed(plant):
    run("compile", plant)
    plant.write_text(GROWN)
    done = run("compile", plant, "--baseline", "build/schedule.json", "--format", "json")
    assert (done.code, done.err) == (0, "")
    assert done.document["output"]["written"] == [
        "cells/b/fbc_schedule.h",
        "cells/b/schedule.json",
        "report.html",
        "schedule.json",
    ]


@pytest.mark.parametrize(("text", "flags", "code"), FAILURES.values(), ids=FAILURES)
def test_a_failure_changes_nothing_and_check_gives_the_same_verdict(plant, text, flags, code):
    write("broken/cell/notes.txt.j2", "{{ cell.nothing }}")
    assert run("compile", plant).code == 0
    plant.write_text(text)
    before = contents(".")
    compiled = run("compile", plant, *flags, "--depfile", "build/deps.d", "--format", "json")
    checked = run("check", plant, *flags, "--format", "json")
    assert (compiled.code, checked.code) == (code, code)
    assert compiled.codes == checked.codes != []
    assert compiled.err == checked.err == ""
    assert contents(".") == before


@pytest.mark.parametrize("depfile", ["plant.yaml", "build", "build/schedule.json", "plant.yaml/d"])
def test_a_depfile_that_cannot_be_written_stops_the_build(plant, depfile):
    assert run("compile", plant, "--depfile", depfile).code == 2
    assert contents(".") == {"plant.yaml": FITS.encode()}


def test_a_failure_report_never_replaces_the_folders_own(plant):
    run("compile", plant)
    before = contents("build")
    plant.write_text(OVERLOADED)
    assert run("compile", plant, "--report", "build/report.html").code == 2
    assert contents("build") == before


def test_check_writes_nothing_and_prints_the_three_claims(plant):
    done = run("check", plant)
    assert [line.split()[:2] for line in done.out.splitlines()[-3:]] == [
        ["C1", "yes:"],
        ["C2", "yes:"],
        ["C3", "yes:"],
    ]
    assert list(contents(".")) == ["plant.yaml"]


def test_check_prints_the_claims_of_a_plant_that_does_not_fit(plant):
    plant.write_text(OVERLOADED)
    assert [line.split()[1] for line in run("check", plant).out.splitlines()] == ["no:"] * 3
    claims = run("check", plant, "--format", "json").document["schedulability"]
    assert claims == {"c1": False, "c2": False, "c3": False}


def test_an_undecided_plant_is_not_called_impossible(plant, monkeypatch):
    def give_up(*_):
        data = {"cells": ["a"], "proven": False, "c1": False, "c2": False}
        raise UndecidedError([Diagnostic(planning_codes.UNDECIDED, "no luck", data=data)])

    monkeypatch.setattr(planner, "plan", give_up)
    done = run("check", plant, "--report", "report.html")
    assert done.code == 3
    assert done.out.splitlines()[-1].split()[:2] == ["C3", "unknown"]
    assert "no luck" in Path("report.html").read_text(encoding="utf-8")


def test_require_c1_refuses_a_plant_that_fits_only_in_another_order(plant):
    plant.write_text(
        "superframe: {slots: 2}\nchannels: [1]\ncells:\n"
        "  - {name: left, load: 1}\n  - {name: right, load: 1}\n"
        "  - {name: middle, load: 1, neighbours: [left, right]}\n"
    )
    assert run("check", plant).code == 0
    done = run("check", plant, "--require-c1", "--format", "json")
    assert (done.code, done.codes) == (1, ["c1-violation"])
    assert done.document["schedulability"]["c3"] is not False


def test_the_readers_warnings_are_kept_beside_the_planners_errors(plant):
    plant.write_text(LONELY)
    found = run("compile", plant, "--format", "json").document["diagnostics"]
    assert [each["severity"] for each in found] == ["warning", "error"]
    ignoring = run("compile", plant, "--format", "json", "--ignore", found[0]["code"])
    assert ignoring.codes == ["c1-violation"]


def test_ignored_warnings_do_not_fail_strict(plant):
    plant.write_text(REJECTS)
    assert run("check", plant, "--strict", "--format=json").codes == ["flow-rejected", "strict"]
    assert run("check", plant, "--strict", "--ignore", "flow-rejected").code == 0
    plant.write_text(REJECTS + "options: {ignore: [flow-rejected]}\n")
    assert run("check", plant, "--strict")[::2] == (0, "")


def test_flags_win_over_the_specs_options(plant):
    plant.write_text(FITS + "options: {admission: dp, targets: [html], baseline: gone.json}\n")
    flags = ["--admission", "approx", "--epsilon", "0.5", "--placement", "packed", "--effort", "2"]
    done = run("compile", plant, *flags, "--target", "c", "--target", "json", "--no-baseline")
    assert done.code == 0, done.err
    files = contents("build")
    schedule = json.loads(files["schedule.json"])
    assert schedule["admission"]["method"] == "approx"
    assert [grant["slot"] for grant in schedule["cells"][0]["grants"]] == [0, 1]
    assert {"cells/a/fbc_schedule.h", "cells/a/schedule.json"} <= files.keys()
    assert "report.html" not in files


def test_a_folder_may_be_its_own_baseline_from_the_first_build(plant):
    plant.write_text(FITS + "options: {baseline: tables/schedule.json}\n")
    assert run("compile", plant, "--format", "json").codes == ["baseline-missing"]
    assert run("compile", plant, "-o", Path("tables").absolute()).code == 0
    assert "up to date" in run("compile", plant, "-o", "tables").out


@pytest.mark.parametrize(("text", "flags"), [(OVERLOADED, []), (REJECTS, ["--strict"])])
def test_a_refused_build_still_writes_its_report(plant, text, flags):
    plant.write_text(text)
    assert run("compile", plant, *flags, "--report", "ci/report.html").code == 1
    assert sorted(contents(".")) == ["ci/report.html", "plant.yaml"]
    assert "flood" in Path("ci/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["compile", "check"])
@pytest.mark.parametrize("fault", ["grants", "claim"])
def test_a_planners_bug_never_reaches_a_file(plant, monkeypatch, command, fault):
    def faulty(*arguments, plan=planner.plan):
        schedule, warnings = plan(*arguments)
        if fault == "grants":
            cells = (replace(schedule.cells[0], grants=()), *schedule.cells[1:])
            return replace(schedule, cells=cells), warnings
        flows = (replace(schedule.flows[0], worst_delay=1), *schedule.flows[1:])
        return replace(schedule, flows=flows), warnings

    monkeypatch.setattr(planner, "plan", faulty)
    flags = ["--report", "r.html", "--ignore", "stale-claim", "--format", "json"]
    done = run(command, plant, *flags)
    assert (done.code, done.codes) == (70, ["internal-error"])
    assert "Traceback" in done.err
    assert list(contents(".")) == ["plant.yaml"]


def test_github_and_sarif_point_into_the_spec(plant):
    plant.write_text(OVERLOADED)
    assert run("check", plant, "--format", "github").out.startswith("::error file=plant.yaml,")
    (result,) = run("check", plant, "--format", "sarif").document["runs"][0]["results"]
    assert result["ruleId"] == "c1-violation"


def test_a_missing_templates_folder_is_shown_where_the_spec_names_it(plant):
    plant.write_text(FITS + "options: {templates: nowhere}\n")
    [found] = run("compile", plant, "--format", "json").document["diagnostics"]
    assert (found["code"], found["line"]) == ("template-misplaced", FITS.count("\n") + 1)


@pytest.mark.parametrize(
    "words",
    [
        ["simulate", "--target", "c"],
        ["explain", "pose", "--templates", "mine"],
        ["size", "--baseline", "build"],
        ["size", "--format", "sarif"],
    ],
)
def test_a_command_has_no_flag_that_would_do_nothing(plant, words):
    done = run(words[0], plant, *words[1:])
    assert (done.code, "bad-usage" in done.out + done.err) == (2, True)


@pytest.mark.parametrize("command", ["compile", "check"])
def test_verbose_shows_each_strategy_on_standard_error(plant, command):
    plant.write_text(REJECTS)
    done = run(command, plant, "--verbose", "--format", "json")
    assert done.codes == ["flow-rejected"]
    names, gains = zip(*(line.split(": ", 1) for line in done.err.splitlines()), strict=True)
    assert names == ("construction", "admission", "finishing")
    assert gains[1].startswith("reward 0 -> 5, bound 6 -> 5, proved optimal (steps: ")
    assert run(command, plant, "--format", "json").err == ""
