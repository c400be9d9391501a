"""No row, unit or digit of a CSV file is dropped or guessed without a word."""

import pytest

import fbc
from tests.reader.reading import TIMED, marked

FLOWS = TIMED + "cells: [name: c]\nflows: [include: list.csv]\n"
STATIONS = TIMED + "cells: [name: c]\nstations: [include: list.csv]\n"
CELLS = TIMED + "interference: {hops: 1}\ncells: [include: list.csv]\n"


@pytest.mark.parametrize(
    ("data", "offer"),
    [
        ("name;cell;period;Size (B)\nf;c;1s;1,500\n", "`1500B`"),
        ("name;cell;period;Size (B)\nf;c;1s;1.500\n", "`1500B`"),
        ("name;cell;period;Size (B)\nf;c;2,5s;1,500\n", "`1500B`"),
        ("name;cell;period;Size (B)\nf;c;2,5s;64\ng;c;1s;2,000\n", "`2000B`"),
        ("name,cell,period,Size (B)\nf,c,1s,1.500\n", "`1500B`"),
        ("name,cell,period,size\nf,c,1s,2.000 B\n", "`2000B`"),
        ("name\tcell\tperiod\tspare\nf\tc\t1s\t1.000\n", "`1000`"),
    ],
)
def test_a_thousands_mark_never_makes_a_count_small(folder, data, offer):
    folder.write("list.csv", data)
    found = folder.error(FLOWS)
    assert found.code == "ambiguous-value"
    assert offer in found.hint


@pytest.mark.parametrize(
    ("data", "period", "size"),
    [
        ("name,cell,Period (ms),Size (B)\nf,c,0.500,200.000\n", 0.5, 2),
        ("name;cell;Period (ms);Size (B)\nf;c;1,250;200\n", 1.25, 2),
        ("name,cell,Period (ms),Size (B),reward\nf,c,10,1,500,\n", 10, 1),
    ],
)
def test_a_reading_that_rests_on_a_guess_is_a_note(folder, data, period, size):
    folder.write("list.csv", data)
    plant, (note,) = folder.read(FLOWS)
    assert (plant.flows[0].period, plant.flows[0].size) == (period, size)
    assert (note.code, note.severity) == ("assumed-number", "note")


@pytest.mark.parametrize(
    ("spec", "data", "lost"),
    [
        (FLOWS, 'name,cell,period,description\na,c,1s,"\nb,c,1s,"\n', 'b,c,1s,"'),
        (FLOWS, 'name,description,cell,period\na,",c,1s\nb,",c,1s\n', 'b,",c,1s'),
        (FLOWS, 'description;name;cell;period\n";a;c;2,5s\n";b;c;1s\n', '";b;c;1s'),
        (FLOWS, 'name,cell,period,x-a\na,c,1s,"big\nb,c,2s\nd,c,1s,5"\n', "b,c,2s"),
        (FLOWS, 'name, cell, period, x-a\na, c, 1s, "\nb, c, 1s, "\n', 'b, c, 1s, "'),
        (FLOWS, 'name,cell,period,"x-a\na,c,1s,5"\n', 'a,c,1s,5"'),
        (STATIONS, 'name,cell,description\na,c,"\nb,c,"\n', 'b,c,"'),
        (CELLS, 'name,description\na,"old\nb,pipe 5"\n', 'b,pipe 5"'),
    ],
)
def test_stray_quotes_swallow_no_row(folder, spec, data, lost):
    folder.write("list.csv", data)
    found = folder.error(spec)
    assert (found.code, marked(found), marked(found.related[0])) == ("csv-syntax", '"', lost)
    assert lost in found.message


@pytest.mark.parametrize(
    ("spec", "data"),
    [
        (FLOWS, 'name,cell,period,description\na,c,1s,"one\ntwo,three,four,five"\n'),
        (FLOWS, 'name,description,cell,period\na,"one\ntwo,three",c,1s\n'),
        (CELLS, 'name,description\na,"one\nby the door, left"\n'),
        (CELLS, 'name,load,description\na,1,"one\nbays 1, 2, 3"\n'),
    ],
)
def test_a_description_may_still_have_several_lines(folder, spec, data):
    folder.write("list.csv", data)
    plant = folder.plant(spec)
    (entry,) = plant.flows or plant.cells
    assert entry.notes.description == data.split('"')[1]


@pytest.mark.parametrize(
    "name",
    [
        "Total",
        "TOTAL:",
        "Sum",
        "Grand Total",
        "Hall A Total",
        "Summe",
        "Average",
        "(3 rows)",
        "合计",
    ],
)
def test_a_summary_row_is_a_note(folder, name):
    folder.write("list.csv", f"name,load\ntotal-station,1\nsump,1\n{name},2\n")
    plant, (note,) = folder.read(CELLS)
    assert (note.code, note.severity, marked(note)) == ("summary-row", "note", name)
    assert len(plant.cells) == 3


def test_a_note_fails_no_strict_build_and_can_be_ignored(folder):
    folder.write("list.csv", "name,load\na,1\nTotal,1\n")
    build = fbc.check_spec(folder.write("a.yaml", CELLS), settings=fbc.Settings(strict=True))
    assert [found.code for found in build.diagnostics] == ["summary-row"]
    quiet = folder.write("b.yaml", CELLS + "options: {ignore: [summary-row]}\n")
    assert fbc.check_spec(quiet).diagnostics == ()


def test_a_cell_with_traffic_is_no_summary(folder):
    folder.write("list.csv", "name\nTotal\n")
    assert folder.plant(CELLS + "stations: [{name: s, cell: Total}]").cells[0].name == "Total"


@pytest.mark.parametrize(
    ("spec", "data", "line", "says"),
    [
        (CELLS, "a,0,0\nname,x,y\nz,1,1\n", 1, "above the header"),
        (STATIONS, "a,c,02:00:00:00:00:01\nname,cell,mac\n", 1, "above the header"),
        (FLOWS, "a,c,1s\nname,cell,period,reward\n", 1, "above the header"),
        (FLOWS, "a,c,9 milliseconds,n/a\nname,cell,period,reward\n", 1, "above the header"),
        (FLOWS, '"name,cell,period"\n"a,c,1s"\n', 1, "whole line is in quotes"),
        (FLOWS, '"name;""cell"";period",,\n"a;c;1s",,\n', 1, "whole line is in quotes"),
        (CELLS, 'name,x,y\n"a,0,0"\n', 2, "whole line is in quotes"),
        (CELLS, "name,x,y\na,0,0\nb;1;1\n", 3, "separated by ';'"),
        (CELLS, "sep=;\nname,x,y\na,0,0\n", 2, "`sep=`"),
        (CELLS, "name,x,y\na,0,0\nname,y,x\nb,1,2\n", 3, "second header"),
        (CELLS, "name,x (m),y (m)\nname,x (ft),y (ft)\n", 2, "second header"),
        (CELLS, "| name |\n|---|\n| `a` |\n", 3, "Markdown"),
        (CELLS, "name | load\n--- | ---\na | 1\n\nSee the plan.\n", 5, "Markdown"),
        (FLOWS, "name,cell,period (ms)\n,,s\na,c,1\n", 2, "the heading says ms"),
        (FLOWS, "Bezeichnung;Zelle;Takt\na;c;1s\n", 1, "'Bezeichnung', 'Zelle' and 'Takt'"),
    ],
)
def test_a_file_that_would_be_misread_is_refused_with_the_cause(folder, spec, data, line, says):
    folder.write("list.csv", data)
    found = folder.error(spec)
    assert found.position.line == line
    assert says in found.message


@pytest.mark.parametrize("data", ["a\nname\nz\n", "a,z\nname,neighbours\nz,\n"])
def test_a_title_that_could_be_an_entry_is_a_note(folder, data):
    folder.write("list.csv", data)
    assert folder.warning(CELLS).code == "skipped-row"


@pytest.mark.parametrize(
    "data",
    [
        "from,to\na,b\nb,c\n",
        "Cell A;Cell B\na;b\n",
        "cell,neighbour\na,b\n",
        "name,neighbour\na,b\nb,c\n",
        "name,neighbours\na,b\na,c\nb,\nc,\n",
        "a,b\nb,c\n",
        '"src","dst","mean_rssi"\n"a","b","-70"\n',
        "Site survey\nsource,target,x,y,RSSI (dBm)\na,b,0,0,-70\n",
    ],
)
def test_a_list_of_links_is_told_from_a_list_of_cells(folder, data):
    folder.write("list.csv", data)
    found = folder.error(CELLS)
    assert "one row for each cell" in found.hint
    assert "no header row" not in found.message


def test_a_name_may_still_hold_a_separator(folder):
    folder.write("list.csv", 'name,load\n"A,1",\nB|2,\n"Hall, north"\n')
    assert [cell.name for cell in folder.plant(CELLS).cells] == ["A,1", "B|2", "Hall, north"]
