"""The columns of loops and of lost frames, as spreadsheets write them."""

from fractions import Fraction

import pytest

from tests.reader.reading import PORTAL, TIMED, marked

HEAD = f"{TIMED}radio: {{loss: 2%}}\n{PORTAL}"
INCLUDED = f"{HEAD}flows: [include: flows.csv]\n"
IN_YAML = f"""{HEAD}flows:
  - {{name: x, cell: portal, period: 5ms, release: 1ms, retries: 1}}
  - {{name: y, cell: portal, period: 5ms, release: 1ms, reliability: 99.999%}}
  - {{name: z, cell: portal, period: 5ms, after: [x, y], processing: 0.5ms, jitter: 0,
     watchdog: 12.5ms}}
  - {{name: w, cell: portal, period: 5ms, release: auto}}
"""
SHEETS = [
    """name,cell,period,release,after,processing,jitter,retries,reliability,watchdog
x,portal,5ms,1ms,,,,1,,
y,portal,5ms,1 slot,,,,,99.999%,
z,portal,5ms,,"x, y",500us,0,,,12.5ms
w,portal,5ms,auto,,,,,,
""",
    """Name;Cell;Period (ms);Release (ms);After;Processing [ms];\
jitter_us;Retries;Reliability (%);Watchdog in ms
x;portal;5;1;;;;1;;
y;portal;5;1,0;;;;;99,999;
z;portal;5;;x|y;0,5;0;;;12,5
w;portal;5;AUTO;;;;;;
""",
    """name\tcell\tperiod\trelease\tafter\tprocessing\tjitter\tretries\treliability\twatchdog
\t\tms\tms\t\tms\tms\t\t%\tms
x\tportal\t5\t1\t[]\t\t\t1\t\t
y\tportal\t5\t1\t\t\t\t\t99,999 %\t
z\tportal\t5\t\t[x; y]\t0.5\t0\t\t\t12.5
w\tportal\t5\tauto\t\t\t\t\t\t
""",
]


@pytest.mark.parametrize("sheet", SHEETS, ids=["commas", "semicolons", "tabs"])
def test_a_sheet_gives_the_flows_that_yaml_does(folder, sheet):
    folder.write("flows.csv", sheet)
    assert folder.plant("format: 2\n" + INCLUDED).flows == folder.plant(IN_YAML).flows


def test_format_1_skips_them_with_a_hint(folder):
    folder.write("flows.csv", SHEETS[0].replace("watchdog", "Released"))
    plant, doubts = folder.read(INCLUDED)
    assert not any(flow.timed or flow.retries for flow in plant.flows)
    assert [each.code for each in doubts] == ["unknown-column"] * 7
    assert all("`format: 2`" in each.hint for each in doubts[:-1])


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("loss", "2,5%"),
        ("loss", "0,025"),
        ("Loss (%)", "2.5"),
        ("Loss %", "2,500"),
        ("loss%", "2,5 %"),
        ("loss_pct", "2,5"),
        ("Loss in percent", "2.500"),
    ],
)
def test_a_loss_in_the_lists_of_cells_and_stations(folder, heading, value):
    folder.write("cells.csv", f"name;{heading}\na;{value}\nb;\n")
    folder.write("stations.csv", f"name;cell;{heading}\ns;b;{value}\n")
    plant = folder.plant(
        f"format: 2\n{TIMED}interference: {{hops: 1}}\n"
        "cells: [include: cells.csv]\nstations: [include: stations.csv]\n"
        "flows: [{name: f, cell: a, period: 1s}, {name: g, station: s, period: 1s}]"
    )
    assert [flow.loss for flow in plant.flows] == [Fraction(1, 40)] * 2


@pytest.mark.parametrize(
    ("heading", "value", "code", "place", "hint"),
    [
        ("reliability", "99.9", "invalid-value", "99.9", "`99.9%`"),
        ("reliability (nines)", "5", "invalid-value", "reliability (nines)", "to %"),
        ("Min. reliability %", "99", "unknown-key", "Min. reliability %", "`reliability (%)`"),
        ("watchdg (ms)", "50", "unknown-key", "watchdg (ms)", "`watchdog (ms)`"),
        ("after", "g", "unknown-name", "g", "add it"),
        ("reliability", "99,9%", "csv-syntax", "9%", "in quotes"),
    ],
)
def test_a_mistake_is_one_error(folder, heading, value, code, place, hint):
    folder.write("flows.csv", f"name,cell,period,{heading}\nf,portal,5ms,{value}\n")
    found = folder.error("format: 2\n" + INCLUDED)
    assert (found.code, marked(found)) == (code, place)
    assert hint in found.hint


def test_a_timed_row_above_the_header_is_not_taken_for_a_title(folder):
    rows = ["e,portal,5ms,auto,99%", "name,cell,period,release,reliability", "f,portal,5ms,,"]
    folder.write("flows.csv", "\n".join(rows))
    assert folder.error("format: 2\n" + INCLUDED).code == "csv-syntax"
