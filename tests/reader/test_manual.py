"""The pages on the spec and on diagnostics say what the code does."""

import re
import runpy

import pytest

import fbc
from fbc.cli.formats.text import print_text
from fbc.platforms import PLATFORMS
from tests.reader.reading import EXAMPLES, TIMED

DOCS = EXAMPLES.parent / "docs"
GENERATOR = runpy.run_path(str(DOCS / "generate.py"))


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("name", GENERATOR["PAGES"])
def test_the_generated_sections_are_current(name):
    page = (DOCS / name).read_text(encoding="utf-8")
    assert page == GENERATOR["up_to_date"](name), "run `python docs/generate.py`"


def test_the_specs_shown(folder):
    whole, fleets, branches, anchors = blocks("spec.md", "yaml")
    assert not fbc.check_spec(folder.write("whole.yaml", whole)).diagnostics
    mine = folder.plant(TIMED + branches + fleets)
    assert [cell.neighbours for cell in mine.cells] == [(1,), (0, 2, 3), (1,), (1, 4), (3,)]
    assert [flow.name for flow in mine.flows[-2:]] == ["truck-12-pose", "lidar"]
    head = TIMED + "cells: [name: a]\nstations: [{name: truck, cell: a}, {name: loader, cell: a}]\n"
    assert [flow.period for flow in folder.plant(head + anchors).flows] == [20, 20]
    folder.write("flows.csv", *blocks("spec.md", "csv"))
    flows = folder.plant(head + "flows: [include: flows.csv]").flows
    assert [(flow.period, flow.reward) for flow in flows] == [(2.5, None), (40, 12_500)]


def test_the_error_shown(folder, capsys):
    print_text(folder.errors(PLATFORMS["generic"].starter().replace("period: 20", "perod: 20")))
    assert blocks("diagnostics.md", "text")[0] in capsys.readouterr().err
