"""CSV files as spreadsheets and people write them."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbc.model.source import Source
from fbc.reader.csv.splitter import Splitter
from fbc.reader.source.tree import Locator
from tests.reader.reading import BARE, TIMED, marked

HEAD = TIMED + "cells: [name: Süd]\nflows:\n"
SPEC = HEAD + "- include: flows.csv\n"
AS_YAML = HEAD + (
    "- {name: '007', cell: Süd, period: 2.5ms, size: 1200B, direction: downlink}\n"
    "- {name: b, cell: Süd, period: 1000ms, size: 64B, reward: 1.125}\n"
)
HEADER = "name,cell,period,size,direction,reward\n"
ROWS = "007,Süd,2.5ms,1200B,downlink,\nb,Süd,1000ms,64B,,1.125\n"
CLEAN = HEADER + ROWS
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
BARE_ROWS = ROWS.replace("ms", "").replace("B", "")
MARKDOWN = "".join(f"| {line.replace(',', ' | ')} |\n" for line in CLEAN.splitlines()).replace(
    "\n", f"\n|{'---|' * 6}\n", 1
)
VARIANTS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs-utf16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "bom": CLEAN.encode("utf-8-sig"),
    "decimal-commas": GERMAN,
    "german-thousands": GERMAN.replace("1000", "1.000"),
    "spaced-thousands": GERMAN.replace("1200", "1\u202f200"),
    "english-thousands": CLEAN.replace("1200B", '"1,200B"'),
    "quoted-decimal-commas": CLEAN.replace("2.5ms", '"2,5ms"').replace("1.125", '"1,125"'),
    "sep-line": "sep=;\n" + GERMAN,
    "title": 'Flows of the "south" cell,,,,,\nExported, by name\n\n' + CLEAN,
    "blank-rows": HEADER + "\n,,,,,\n" + ROWS.replace("\n", "\n \n,,,,,\n"),
    "padded-capitals": (HEADER.upper() + ROWS.replace("down", "Down")).replace(",", " , "),
    "units-in-header": "Name,Cell,Period (ms),Size [bytes],Direction,Reward\n" + BARE_ROWS,
    "units-as-suffix": "name,cell,period_ms,size in B,direction,reward\n" + BARE_ROWS,
    "own-unit-wins": HEADER.replace("period", "period (s)") + ROWS,
    "units-row": HEADER + ",,ms,B,-,\n" + BARE_ROWS,
    "trailing-separators": HEADER + ROWS.replace("\n", ",\n"),
    "short-rows": CLEAN.replace("downlink,", "downlink"),
    "empty-first-column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "joined-files": CLEAN.replace("\nb,", f"\n{HEADER}b,"),
    "comments": "# flows\n" + CLEAN + "# end\n",
    "joined-with-capitals": CLEAN.replace("\nb,", f"\n{HEADER.upper()}b,"),
    "code-fence": f"```csv\n{CLEAN}```\n",
    "markdown": MARKDOWN,
    "markdown-aligned": "# Flows\n\n" + MARKDOWN.replace("---", ":-:"),
    "markdown-without-edges": CLEAN.replace("\n", "\n-|-|-|-|-|-\n", 1).replace(",", "|"),
    "database-console": f"+--+\n{MARKDOWN.replace('---|', '---+')}+---+---+\n",
    "formula-quoting": CLEAN.replace("007", '="007"'),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_way_to_save_a_sheet_gives_the_same_plant(folder, variant):
    folder.write("flows.csv", VARIANTS[variant])
    assert folder.plant(SPEC) == folder.plant(AS_YAML)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (GERMAN.encode("cp1252"), "assumed-encoding"),
        (HEADER.replace("\n", ",Owner\n") + ROWS.replace("\n", ",me\n"), "unknown-column"),
        (CLEAN.replace("\n", ",\n").replace("1.125,", "1.125,note"), "unknown-column"),
    ],
)
def test_what_is_assumed_or_left_out_gets_a_warning(folder, data, code):
    folder.write("flows.csv", data)
    plant, (warning,) = folder.read(SPEC)
    assert (plant, warning.code) == (folder.plant(AS_YAML), code)


@pytest.mark.parametrize("heading", ["Section", "Location", "Status", "Notes", "Line", "Owner"])
def test_an_ordinary_extra_column_is_no_typo(folder, heading):
    folder.write("flows.csv", f"name,cell,period,{heading}\na,Süd,1ms,x\n")
    assert folder.warning(SPEC).code == "unknown-column"


def test_a_row_that_was_commented_out_is_kept_with_a_warning(folder):
    folder.write("flows.csv", CLEAN.replace("\nb,", "\n#b,"))
    plant, (warning,) = folder.read(SPEC)
    assert (plant.flows[1].name, warning.code) == ("#b", "commented-row")


@pytest.mark.parametrize("heading", ["dedline", "Deadlines", "Max. deadline (ms)", "dead line"])
def test_a_misspelt_column_does_not_vanish(folder, heading):
    folder.write("flows.csv", HEADER.replace("\n", f",{heading}\n") + ROWS)
    found = folder.error(SPEC)
    assert (found.code, marked(found)) == ("unknown-key", heading)
    assert ("`deadline (ms)`" if "ms" in heading else "`deadline`") in found.hint


@pytest.mark.parametrize(
    ("data", "code", "line"),
    [
        (CLEAN.replace("period", "perod"), "unknown-key", 1),
        (CLEAN.replace("period", "interval"), "unknown-key", 1),
        (CLEAN.replace("period", "x-period"), "missing-key", 1),
        (CLEAN.replace("period", "period (Hz)"), "invalid-value", 1),
        (CLEAN.replace("reward", "spare (%)"), "invalid-value", 1),
        (CLEAN.replace("reward", "Size"), "duplicate-key", 1),
        (ROWS, "csv-syntax", 1),
        (ROWS.replace("\nb,", f"\n{HEADER}b,"), "csv-syntax", 1),
        (CLEAN.replace("2.5ms", "2,5ms"), "csv-syntax", 2),
        (CLEAN.replace("1.125", "1,125"), "csv-syntax", 3),
        (CLEAN.replace("007", '"007'), "csv-syntax", 2),
        (CLEAN.replace("2.5ms", ""), "missing-key", 2),
        ("name;cell;period\na;Süd;1.000ms\n", "ambiguous-value", 2),
        ('name,cell,period\na,Süd,"1,000ms"\n', "ambiguous-value", 2),
    ],
)
def test_one_mistake_gives_one_error(folder, data, code, line):
    folder.write("flows.csv", data)
    found = folder.error(SPEC)
    assert (found.code, found.position.line) == (code, line)


def test_an_error_gives_the_row_and_the_columns_name(folder):
    rows = [f'f{n},Süd,"a, b",{"soon" if n == 180 else 5}\n' for n in range(2, 200)]
    folder.write("flows.csv", "name,cell,description,Period (ms)\n" + "".join(rows))
    found = folder.error(SPEC)
    assert str(found.position).endswith("flows.csv:180:17")
    assert (found.position.heading, marked(found)) == ("Period (ms)", "soon")


@pytest.mark.parametrize(
    "data",
    [
        'name,x (m),y (m),neighbors,x-area\na,0,12.5,"b, c",7\nb,-3,1,,\nc,1,1,,\n',
        "name;position;neighbours;x-area\na;0 12,5;b|c;7\nb;[-3, 1]\nc;1,1\n",
    ],
)
def test_cells_and_stations(folder, data):
    folder.write("cells.csv", data)
    folder.write("stations.csv", "Name,Cell,MAC,Channel\ns,c,02-00-00-00-00-0A,06\n")
    plant = folder.plant(BARE + "cells: [include: cells.csv]\nstations: [include: stations.csv]")
    assert [cell.position for cell in plant.cells] == [(0, Fraction(25, 2)), (-3, 1), (1, 1)]
    assert [cell.neighbours for cell in plant.cells] == [(1, 2), (0,), (0,)]
    assert plant.cells[0].notes.extras == {"x-area": 7}
    (station,) = plant.stations
    assert (station.cell, station.mac, station.channel) == (2, "02:00:00:00:00:0a", 6)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.lists(st.lists(st.text('a",;\t\n =', max_size=5), min_size=1, max_size=4), max_size=4),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_standard_library_writes_is_split_alike(rows, separator, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    records = Splitter(Locator(Source("", text.getvalue())), separator).records(0)
    trimmed = [[field.strip() for field in row] for row in rows]
    assert [fields for _, fields in records] == list(filter(any, trimmed))


def test_a_misspelt_column_beside_the_right_one_does_not_vanish(folder):
    folder.write("flows.csv", "name,cell,period,deadline,dedline\nf,Süd,10ms,,8ms\n")
    found = folder.error(SPEC)
    assert (found.code, marked(found)) == ("unknown-key", "dedline")


def test_another_word_for_a_key_is_pointed_out_anywhere_in_a_heading(folder):
    folder.write("flows.csv", "name,cell,period,Max latency (ms)\nf,Süd,10ms,8\n")
    assert "if it means `deadline (ms)`" in folder.warning(SPEC).hint


def test_a_column_that_only_mentions_a_present_key_is_an_extra_one(folder):
    folder.write("flows.csv", "name,cell,period,Cell ID\nf,Süd,10ms,7\n")
    assert folder.warning(SPEC).code == "unknown-column"
