"""`fbc check --against`: committed tables that are current, stale, edited or from another fbc."""

import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from fbc import emit, planner
from fbc.model.codes import planning as planning_codes
from fbc.model.diagnostics import Diagnostic
from tests.cli.running import FITS, GROWN, REJECTS, contents, run, write


def against(*flags):
    return run("check", "plant.yaml", "--against", "my tables", "--format", "json", *flags)


def substitute(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    write(path, text.replace(old, new, 1))


def convert_to_crlf(path):
    Path(path).write_bytes(Path(path).read_bytes().replace(b"\n", b"\r\n"))


@pytest.fixture
def tables(plant):
    assert run("compile", plant, "-o", "my tables").code == 0
    return Path("my tables")


HEADER = "cells/b/fbc_schedule.h"
DAMAGE = {
    "new flow": (lambda _: write("plant.yaml", GROWN), "stale", HEADER),
    "new reward": (
        lambda _: substitute("plant.yaml", "reward: 5", "reward: 6"),
        "stale",
        "schedule.json",
    ),
    "renamed cell": (
        lambda _: write("plant.yaml", re.sub(r": b\b", ": d", FITS)),
        "left_over",
        HEADER,
    ),
    "edited header": (lambda at: substitute(at / HEADER, "FBC_IDLE,", "0,"), "edited", HEADER),
    "edited report": (lambda at: write(at / "report.html", "fine"), "edited", "report.html"),
    "edited bound": (
        lambda at: substitute(at / "schedule.json", '"bound": 5', '"bound": 9'),
        "edited",
        "schedule.json",
    ),
    "edited grant": (
        lambda at: substitute(at / "schedule.json", '"slot": ', '"slot": 9'),
        "edited",
        "schedule.json",
    ),
    "merge conflict": (lambda at: write(at / "schedule.json", "<<<<"), "edited", "schedule.json"),
    "line ends": (lambda at: convert_to_crlf(at / HEADER), "stale", HEADER),
    "deleted header": (lambda at: (at / HEADER).unlink(), "missing", HEADER),
    "deleted schedule": (lambda at: (at / "schedule.json").unlink(), "missing", "schedule.json"),
    "deleted manifest": (lambda at: (at / ".fbc-manifest").unlink(), "missing", ".fbc-manifest"),
    "no folder": (shutil.rmtree, "missing", "schedule.json"),
}


def test_a_fresh_folder_passes_whatever_else_the_user_keeps_there(tables):
    write(tables / "NOTES.md", "ours")
    assert against("--strict").code == 0


@pytest.mark.parametrize(("damage", "state", "file"), DAMAGE.values(), ids=DAMAGE)
def test_the_files_are_named_and_the_hint_mends_them(tables, damage, state, file):
    damage(tables)
    before = contents(".")
    done = against()
    assert (done.code, done.codes[-1]) == (1, "out-of-date")
    found = done.document["diagnostics"][-1]
    assert file in found["data"][state]
    assert contents(".") == before

    command = re.search("`fbc (compile [^`]*)`", found["hint"])[1]
    assert run(*shlex.split(command)).code == 0
    assert against().code == 0


def test_the_hint_repeats_the_flags_that_shape_the_folder(tables):
    flags = ["--target", "c", "--admission", "dp"]
    hint = against(*flags).document["diagnostics"][-1]["hint"]
    assert run(*shlex.split(re.search("`fbc (.*)`", hint)[1])).code == 0
    assert against(*flags).code == 0


def test_tables_that_a_fresh_plan_would_not_give_are_current(plant):
    run("compile", plant, "-o", "my tables", "--placement", "packed")
    assert against().code == 0
    assert against("--no-baseline").code == 1


def test_a_file_is_not_a_folder(tables):
    assert run("check", "plant.yaml", "--against", tables / "schedule.json").code == 2


@pytest.fixture
def later_fbc(monkeypatch):
    """Call it to get a planner with other proofs and words, and another look of the report."""

    def plan(*arguments, earlier=planner.plan):
        schedule, warnings = earlier(*arguments)
        schedule = replace(
            schedule,
            admission=replace(schedule.admission, bound=schedule.admission.bound + 1000),
            cells=tuple(replace(cell, crowding=None) for cell in schedule.cells),
            flows=tuple(replace(flow, reason=flow.reason and "full") for flow in schedule.flows),
        )
        return schedule, [*warnings, Diagnostic(planning_codes.BASELINE_COSTS_REWARD, "more")]

    def render(*arguments, earlier=emit.render, **keywords):
        return earlier(*arguments, **keywords) | {"report.html": b"a new look"}

    def upgrade():
        monkeypatch.setattr(planner, "plan", plan)
        monkeypatch.setattr(emit, "render", render)

    return upgrade


def test_a_later_fbc_fails_nobodys_ci_but_still_sees_edits(plant, later_fbc):
    plant.write_text(REJECTS + "options: {ignore: [flow-rejected], templates: ours}\n")
    write("ours/plant/bound.txt.j2", "{{ plant.admission.bound }}")
    run("compile", plant, "-o", "my tables")
    later_fbc()
    assert against("--strict").code == 0

    write("ours/plant/bound.txt.j2", "at most {{ plant.admission.bound }}")
    assert against().code == 1
    write("ours/plant/bound.txt.j2", "{{ plant.admission.bound }}")
    write("my tables/report.html", "edited")
    assert against().code == 1


def test_a_change_to_the_users_own_report_is_stale(plant):
    plant.write_text(FITS + "options: {templates: ours}\n")
    write("ours/plant/report.html.j2", "one")
    run("compile", plant, "-o", "my tables")
    write("ours/plant/report.html.j2", "two")
    assert against().document["diagnostics"][-1]["data"]["stale"] == ["report.html"]
