"""Follows the recipes of docs/extending.md in a copy of the package, and uses what they add."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields

import pytest

from fbc.model.plant import Rules
from tests.test_manual import BLOCK, ROOT

RECIPES = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
SECTIONS = re.findall(
    r"^## A (?:target|platform|strategy)\n.*?(?=^## )", RECIPES, re.DOTALL | re.MULTILINE
)


def apply_diff(text, hunks):
    for hunk in hunks.split("@@\n"):
        lines = hunk.splitlines()
        old, new = (
            "\n" + "".join(f"{line[1:]}\n" for line in lines if line[:1] != other) for other in "+-"
        )
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A folder from which to import the extended package."""
    root = tmp_path_factory.mktemp("extended")
    shutil.copytree(ROOT / "compiler/fbc", root / "compiler/fbc")
    shutil.copytree(ROOT / "templates", root / "templates")
    for language, block in BLOCK.findall("".join(SECTIONS)):
        heading, _, body = block.partition("\n")
        path = root / heading.split()[1]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(apply_diff(path.read_text(), body) if language == "diff" else body)
    (root / "templates").rename(root / "compiler/fbc/templates")
    shutil.copytree(ROOT / "schemas", root / "compiler/fbc/schemas")
    return root / "compiler"


@pytest.fixture
def fbc(extended, tmp_path):
    def run(*words, code=0):
        environment = {**os.environ, "PYTHONPATH": str(extended)}
        command = [sys.executable, "-m", "fbc", *words]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == code, done.stderr
        return done.stdout + done.stderr

    return run


def test_the_platform_has_a_starter_rules_and_checks(fbc, tmp_path):
    fbc("init", "--platform", "toy")
    fbc("compile", "plant.yaml", "--strict")
    schedule = json.loads((tmp_path / "build/schedule.json").read_text())
    assert (schedule["platform"], schedule["reserved"]) == ("toy", [0])
    assert 0 not in [grant["slot"] for grant in schedule["cells"][0]["grants"]]
    fbc("verify", "plant.yaml", "build")

    spec = tmp_path / "plant.yaml"
    spec.write_text(spec.read_text().replace("[1]", "[1, 2, 3, 4, 5]"))
    assert "toy has four channels" in fbc("check", "plant.yaml", code=2)


def test_the_target_is_written_on_request(fbc, tmp_path):
    fbc("init")
    fbc("compile", "plant.yaml", "--target", "sheet")
    cell = json.loads((tmp_path / "build/schedule.json").read_text())["cells"][0]
    rows = (tmp_path / "build" / cell["directory"] / "grants.csv").read_text().splitlines()
    assert rows == ["slot,channel", *(f"{g['slot']},{g['channel']}" for g in cell["grants"])]


def test_the_strategy_runs_and_is_counted(fbc):
    said = fbc("compile", str(ROOT / "examples/paper.yaml"), "--verbose")
    assert re.search(r"richest first: reward 0 -> \d+ \(steps: flows tried 9\)", said)
    assert "177, proved optimal" in said


@pytest.mark.parametrize("platform", ["generic", "rt-wifi", "toy"])
def test_the_feasibility_strategy_finds_a_valid_schedule(fbc, platform):
    fbc("init", "--platform", platform)
    said = fbc("compile", "plant.yaml", "--verbose")
    assert "as listed: found a schedule" in said
    assert "construction" not in said
    fbc("verify", "plant.yaml", "build")


def test_a_strategy_that_finds_nothing_is_silent_and_leaves_it_to_the_next(fbc, tmp_path):
    # Taken as listed, the two ends get one slot and the middle cells cannot share the other.
    (tmp_path / "plant.yaml").write_text(
        "superframe: {slots: 2}\nchannels: [1]\ncells:\n"
        "  - {name: a, load: 1, neighbours: [b]}\n"
        "  - {name: d, load: 1, neighbours: [c]}\n"
        "  - {name: b, load: 1, neighbours: [a, c]}\n"
        "  - {name: c, load: 1, neighbours: [b, d]}\n"
    )
    said = fbc("compile", "plant.yaml", "--verbose")
    assert "as listed" not in said
    assert "construction: found a schedule" in said


def test_the_diffs_apply_whatever_else_is_imported_and_listed():
    diffs = [block for language, block in BLOCK.findall(RECIPES) if language == "diff"]
    assert len(diffs) == len(SECTIONS)
    for diff in diffs:
        heading, _, body = diff.partition("\n")
        text = (ROOT / heading.split()[1]).read_text()
        extensions = r"^from fbc\.(emit\.targets|platforms |planner\.search\.strategies).*"
        text = re.sub(extensions, r"\g<0>, other", text, flags=re.MULTILINE)
        apply_diff(re.sub(r"^    \S+,$", "    other,", text, flags=re.MULTILINE), body)


def test_the_manual_has_every_rule():
    assert all(f"\n| `{field.name}` |" in RECIPES for field in fields(Rules))


def test_the_help_and_the_schema_offer_both(fbc):
    assert "toy" in fbc("init", "--help")
    assert "sheet" in fbc("compile", "--help")
    keys = json.loads(fbc("schema"))["properties"]
    assert "toy" in keys["platform"]["enum"]
    assert "sheet" in keys["options"]["properties"]["targets"]["items"]["enum"]
