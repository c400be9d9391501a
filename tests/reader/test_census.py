"""Skimming counts what parsing finds in the usual layouts, and never more in any."""

import json

import pytest
import yaml

from fbc.model.source import Source
from fbc.reader import census
from fbc.reader.csv.skimming import skim_rows
from fbc.reader.schema.rules import load_rules
from fbc.reader.source import limits
from fbc.reader.yaml import expansion
from fbc.reader.yaml.skimming import skim_lists
from tests.reader.reading import BARE, PORTAL, marked

FLOW = load_rules().properties["flows"].items
FLOWS = [
    {"name": "f", "period": 5},
    {"name": 'g "}, {', "after": ["f"], "x-own": {"flows": [1, 2]}},
    {"name": "h's", "description": "a\n- b"},
]
OWN = {"x-own": {"flows": [{"a": 1}] * 9}}
DUMPS = [json.dumps, lambda value: json.dumps(value, indent=2), yaml.safe_dump]


def skimmed(text):
    return [(found.key, found.entries) for found in skim_lists(text, most=100)]


@pytest.mark.parametrize("dump", DUMPS)
def test_lists_are_counted_as_libraries_write_them(dump):
    assert skimmed(dump(FLOWS)) == [(None, 3)]
    assert skimmed(dump({"flows": FLOWS} | OWN)) == [("flows", 3)]


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("---\n# c\nflows: # c\n\n  - a: 1\n    b:\n      - 2\n  -\n    a: 1\nx-a:\n  - 1", [1]),
        ("flows: [{a: 1}, {a: '}, {'},\n  {a: 1}]\nx-a: [{a: 1}]", [3]),
        ("flows: [{a: 1}, # {a: 1},\n]", [1]),
        ("x-a:\n  flows: [{a: 1}]\n  cells:\n  - a\n# flows: [{a: 1}]\nx-flows: [{a: 1}]", []),
        ("x-a: {\nflows: [{a: 1}]}", []),
    ],
)
def test_nothing_but_entries_is_counted(text, counts):
    assert [count for _, count in skimmed(text)] == counts


@pytest.mark.parametrize(
    "text",
    [
        "name,cell,period\nf,portal,5\ng,portal,5",
        'A title\n"name";"cell";"period"\n"f";"portal";5\n\n;;\n# remark\n"g";"portal";5\n',
        "Name,cell,period\n---,---,---\nf,portal,5\nNAME,cell,period\ng,portal,5\n",
        "period,name,cell\nslots,,\n5,f,portal\n5,g,portal\n",
        'name,cell,period,description\nf,portal,5,\ng,portal,5,"a\nb\nc"\n',
    ],
)
def test_rows_are_counted_as_they_are_read(folder, text):
    folder.write("flows.csv", text)
    flows = folder.read(BARE + PORTAL + "flows: [include: flows.csv]")[0].flows
    unclosed = text.endswith('c"\n')
    assert skim_rows(Source("flows.csv", text), FLOW, most=100) == len(flows) - unclosed


def test_included_files_are_counted_together(folder, monkeypatch):
    monkeypatch.setattr(census, "_WORTH_SKIMMING", 0)
    folder.write("a.csv", "name\n" + "a\n" * 50_000)
    folder.write("b.json", json.dumps({"cells": [{}] * 25_000}))
    folder.write("c.yaml", "- a\n" * 25_000)
    found = folder.error(
        BARE + "cells: [name: a, include: a.csv, include: b.json, include: c.yaml]"
    )
    assert ("100,000" in found.message, marked(found)) == (True, "c.yaml")


def test_nodes_are_counted_from_commas(folder, monkeypatch):
    monkeypatch.setattr(expansion, "_HARMLESS_LENGTH", 0)
    monkeypatch.setattr(limits, "YAML_NODES", 100)
    assert folder.plant(BARE + PORTAL + "x-a: a" + ", a" * 200)
    assert marked(folder.error(BARE + PORTAL + f"x-a: {[1] * 101}")) == "["


def test_neighbours_are_counted_as_if_listed_on_both_sides(folder, monkeypatch):
    monkeypatch.setattr(census, "_WORTH_SKIMMING", 0)
    names = ["a", "b", '"c, d"']
    cells = (f"- {{name: {n}, neighbours: [{', '.join(sorted({*names} - {n}))}]}}" for n in names)
    spec = BARE + "cells:\n" + "\n".join(cells)
    monkeypatch.setattr(limits, "NEIGHBOUR_PAIRS", 3)
    assert folder.plant(spec)
    monkeypatch.setattr(limits, "NEIGHBOUR_PAIRS", 2)
    assert folder.error(spec).position.line == 6
