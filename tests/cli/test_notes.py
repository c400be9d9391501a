"""Notes are shown in every format, and fail nothing."""

import re

import pytest

from fbc import CODES, Diagnostic, emit, planner
from fbc.reader import read_plant
from tests.cli.running import REJECTS, run

NOTE = "baseline-costs-reward"
ONE_FLOW = """\
superframe: {slots: 4}
channels: [1]
cells: [{name: a}]
options: {baseline: build/schedule.json, ignore: [flow-rejected]}
flows:
  - {name: running, cell: a, period: 1, reward: 1}
"""


@pytest.fixture
def noted(plant):
    """A spec whose baseline keeps out a better flow."""
    plant.write_text(ONE_FLOW)
    assert run("compile", plant).code == 0
    plant.write_text(ONE_FLOW + "  - {name: better, cell: a, period: 1, reward: 9}\n")
    return plant


@pytest.mark.parametrize(
    ("style", "shown"),
    [
        ("text", f"plant.yaml:4:21: note[{NOTE}]: "),
        ("json", '"severity": "note"'),
        ("github", "::notice file=plant.yaml,line=4,"),
        ("sarif", '"level": "note"'),
    ],
)
def test_a_note_is_shown_and_passes_strict(noted, style, shown):
    for command in (["compile"], ["check", "--against", "build"]):
        done = run(*command, noted, "--strict", "--format", style)
        assert done.code == 0
        assert shown in done.out + done.err


def test_a_note_can_be_ignored(noted):
    assert run("check", noted, "--format", "json", "--ignore", NOTE).codes == ["flow-rejected"]
    noted.write_text(noted.read_text().replace("flow-rejected", f"flow-rejected, {NOTE}"))
    assert run("check", noted, "--format", "json").codes == []


def test_the_report_of_a_failed_build_lists_notes_last(plant):
    found = [Diagnostic(CODES[code], "text") for code in (NOTE, "beacon-clash", "c1-violation")]
    read, _ = read_plant(plant, {})
    page = emit.render_failure_report(read, planner.required_crowding(read), found).decode()
    assert re.findall(r'<details class="(\w+)"', page) == ["error", "warning", "note"]


def test_strict_counts_and_names_only_the_warnings(noted):
    noted.write_text(noted.read_text().replace("flow-rejected", ""))
    done = run("check", noted, "--strict", "--format", "json")
    assert done.codes == [NOTE, "flow-rejected", "strict"]
    refusal = done.document["diagnostics"][-1]
    assert refusal["data"] == {"codes": ["flow-rejected"]}
    assert refusal["message"].endswith("found 1 warning")


@pytest.mark.parametrize("command", ["check", "compile"])
@pytest.mark.parametrize(
    ("arguments", "code", "ran"),
    [
        (["plant.yaml", "--strict"], 1, True),
        (["plant.yaml"], 0, True),
        (["plant.yaml", "--no-such-flag"], 2, False),
    ],
)
def test_sarif_tells_a_verdict_from_a_run_that_failed(plant, command, arguments, code, ran):
    plant.write_text(REJECTS)
    done = run(command, *arguments, "--format", "sarif")
    (invocation,) = done.document["runs"][0]["invocations"]
    levels = [each["level"] for each in invocation["toolExecutionNotifications"]]
    assert (done.code, invocation["executionSuccessful"]) == (code, ran)
    assert ("error" not in levels) == ran


@pytest.mark.parametrize(
    ("alike", "owner", "flags", "codes"),
    [
        (46, "station: s", [], ["macros-alike"]),
        (45, "station: s", [], []),
        (54, "cell: a", [], ["macros-alike"]),
        (53, "cell: a", [], []),
        (60, "station: s", [], ["macros-alike"]),
        (60, "station: s", ["--target", "json"], []),
    ],
)
def test_macros_that_start_alike_get_one_note(plant, alike, owner, flags, codes):
    flows = "".join(f"  - {{name: {'x' * alike}{end}, {owner}, period: 4}}\n" for end in "12")
    plant.write_text(
        "superframe: {slots: 4}\nchannels: [1]\ncells: [{name: a}]\n"
        f"stations: [{{name: s, cell: a}}]\nflows:\n{flows}"
    )
    for command in ("check", "compile"):
        done = run(command, plant, "--strict", "--format", "json", *flags)
        assert (done.code, done.codes) == (0, codes)
        for found in done.document["diagnostics"]:
            assert (found["line"], found["related"][0]["line"]) == (7, 6)
