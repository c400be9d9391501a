"""The four ways to show diagnostics."""

import io
import json
import re
import sys
from dataclasses import replace

import pytest

from fbc import CODES, Diagnostic, Position, Related
from fbc.cli.formats.github import github_lines
from fbc.cli.formats.json import json_document
from fbc.cli.formats.sarif import sarif_document
from fbc.cli.formats.text import print_text
from fbc.model.source import Source

SOURCE = Source("site a/plant.yaml", "cells:\n  - name: Press-1\n  - name: press-1\n")
CLASH = Diagnostic(
    CODES["folder-clash"],
    "they clash",
    Position(SOURCE, 3, 11, 7),
    hint="rename one",
    related=(Related("the other", Position(SOURCE, 2, 11, 7)),),
    details=("100% full",),
    data={"cells": ["a"]},
)
NOWHERE = Diagnostic(CODES["invalid-value"], "bad flag")
HOSTILE = "::error::x\n::warning::y\r\x1b[2J\x9b\u202e ##[error]z ##vso[task.complete] %0A"


class Console(io.TextIOWrapper):
    is_terminal = False

    def isatty(self):
        return self.is_terminal


def text_of(diagnostics, encoding="utf-8", is_terminal=False):
    console = Console(io.BytesIO(), encoding, newline="")
    console.is_terminal = is_terminal
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stderr", console)
        print_text(diagnostics)
    console.seek(0)
    return console.read()


def on_line(line, word):
    position = Position(Source("p.yaml", line), 1, line.index(word) + 1, len(word))
    return Diagnostic(CODES["invalid-value"], "wrong", position)


def test_text():
    assert text_of([CLASH, NOWHERE]) == (
        "site a/plant.yaml:3:11: error[folder-clash]: they clash\n"
        "   3 |   - name: press-1\n"
        "     |           ^^^^^^^\n"
        "site a/plant.yaml:2:11: note: the other\n"
        "   2 |   - name: Press-1\n"
        "     |           ^^^^^^^\n"
        "\n  100% full\n\n"
        "  hint: rename one\n\n"
        "error[invalid-value]: bad flag\n\n"
    )


def test_colour_only_on_a_terminal_that_wants_it(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    coloured = text_of([CLASH], is_terminal=True)
    assert re.sub(r"\x1b\[[0-9;]*m", "", coloured) == text_of([CLASH]) != coloured
    monkeypatch.setenv("NO_COLOR", "1")
    assert text_of([CLASH], is_terminal=True) == text_of([CLASH])


@pytest.mark.parametrize("before", ["Süd ", "a\tb\t", "\x07", "x" * 100_000])
@pytest.mark.parametrize("encoding", ["ascii", "utf-8"])
def test_the_carets_stand_under_the_value(before, encoding):
    _, line, carets, *_ = text_of([on_line(before + "BAD" + "y" * 500, "BAD")], encoding).split(
        "\n"
    )
    assert (line.index("BAD"), carets.count("^")) == (carets.index("^"), 3)
    assert len(line) < 140


def test_wide_characters_take_two_columns():
    _, line, carets, *_ = text_of([on_line("東西 BAD", "BAD")]).split("\n")
    assert carets.index("^") == line.index("BAD") + 2


def test_the_users_text_is_inert():
    position = Position(Source(HOSTILE, HOSTILE), heading=HOSTILE)
    found = Diagnostic(
        CLASH.kind, HOSTILE, position, HOSTILE, (Related(HOSTILE, position),), (HOSTILE,)
    )
    (annotation,) = github_lines([found]).splitlines()
    _, _, message = annotation.split("::", 2)
    for shown in (text_of([found]), message.replace("%0A", "\n").replace("%25", "%")):
        for line in shown.split("\n"):
            assert line.isprintable()
            assert not line.lstrip().startswith("::")
            assert "##[" not in line and "##vso[" not in line


def test_like_errors_are_summarised():
    counted = replace(CLASH, data={"unlisted": 2900})
    text = text_of([*[CLASH] * 100, NOWHERE, counted])
    assert text.count("they clash") == 20
    assert "bad flag" in text
    assert "error[folder-clash]: 2,980 more" in text


def test_rejected_flows_are_grouped_in_text_and_all_there_in_json():
    rejected = [Diagnostic(CODES["flow-rejected"], f"f{n}", hint="explain") for n in range(50)]
    text = text_of(rejected)
    assert (text.count("warning[flow-rejected]"), text.count("hint")) == (5, 1)
    assert "45 more" in text
    assert len(json_document(rejected)["diagnostics"]) == 50


def test_a_csv_column_is_named():
    found = replace(CLASH, position=Position(SOURCE, 3, 11, 7, "Period (ms)"))
    shown = (text_of([found]), github_lines([found]), json.dumps(json_document([found])))
    assert all("they clash (column 'Period (ms)')" in each for each in shown)


def test_json():
    placed, unplaced = json_document([CLASH, NOWHERE])["diagnostics"]
    assert placed == {
        "severity": "error",
        "code": "folder-clash",
        "message": "they clash",
        "file": "site a/plant.yaml",
        "line": 3,
        "column": 11,
        "hint": "rename one",
        "related": [{"message": "the other", "file": "site a/plant.yaml", "line": 2, "column": 11}],
        "data": {"cells": ["a"]},
    }
    assert (unplaced.keys(), unplaced["file"]) == (placed.keys(), None)


def test_github(tmp_path, monkeypatch):
    assert github_lines([CLASH, NOWHERE]).splitlines() == [
        "::error file=site a/plant.yaml,line=3,endLine=3,col=11,endColumn=17,title=folder-clash::"
        "they clash%0Asite a/plant.yaml:2:11: the other%0A100%25 full%0Ahint: rename one",
        "::error title=invalid-value::bad flag",
    ]
    monkeypatch.chdir(tmp_path)
    absolute = replace(NOWHERE, position=Position(Source(str(tmp_path / "a,b:c.yaml"))))
    assert github_lines([absolute]).startswith("::error file=a%2Cb%3Ac.yaml,line=1,")


def test_sarif():
    document = sarif_document([replace(CLASH, message="{0} [a](1)"), NOWHERE])
    (run,) = document["runs"]
    (result,) = run["results"]
    assert document["version"] == "2.1.0"
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"]
    assert result["message"]["text"] == "{{0}} \\[a\\](1)\n100% full\nhint: rename one"
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "site%20a/plant.yaml"},
        "region": {"startLine": 3, "startColumn": 11, "endLine": 3, "endColumn": 18},
    }
    assert result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 2
    (invocation,) = run["invocations"]
    assert invocation["executionSuccessful"] is False
    assert invocation["toolExecutionNotifications"][0]["message"] == {"text": "bad flag"}
