"""A station's `count`."""

import pytest

from fbc.platforms import PLATFORMS
from tests.reader.elaborate.test_routes import HEAD
from tests.reader.reading import lines, marked

SHORT = f"""{HEAD}stations:
- {{name: gate, cell: a}}
- {{name: truck, count: 3, cells: [b, c], mac: "02:00:00:00:00:fe", x-fleet: haulage}}
- {{name: drill, count: 1, cell: c, channel: 6}}
flows:
- {{name: pose, station: truck, period: 5, description: where it is}}
- {{name: pose, station: drill, period: 10}}
- {{name: video, station: truck-2, period: 2, reward: 3}}
"""
SPELT = f"""{HEAD}stations:
- {{name: gate, cell: a}}
- {{name: truck-1, cells: [b, c], mac: "02:00:00:00:00:fe", x-fleet: haulage}}
- {{name: truck-2, cells: [b, c], mac: "02:00:00:00:00:ff", x-fleet: haulage}}
- {{name: truck-3, cells: [b, c], mac: "02:00:00:00:01:00", x-fleet: haulage}}
- {{name: drill-1, cell: c, channel: 6}}
flows:
- {{name: truck-1-pose, station: truck-1, period: 5, description: where it is}}
- {{name: truck-2-pose, station: truck-2, period: 5, description: where it is}}
- {{name: truck-3-pose, station: truck-3, period: 5, description: where it is}}
- {{name: drill-1-pose, station: drill-1, period: 10}}
- {{name: video, station: truck-2, period: 2, reward: 3}}
"""


def test_it_gives_the_plant_that_spells_it_out(folder):
    assert folder.plant(SHORT) == folder.plant(SPELT)


def test_so_does_a_csv_column_under_format_2(folder):
    folder.write(
        "list.csv",
        "name;cell;cells;Count;mac;channel;x-fleet\ngate;a\n"
        "truck;;b,c;3;02:00:00:00:00:fe;;haulage\ndrill;c;;1;;6\n",
    )
    spec = f"format: 2\n{HEAD}stations: [include: list.csv]\n{SHORT[SHORT.index('flows:') :]}"
    assert folder.plant(spec) == folder.plant(SPELT)


def test_format_1_skips_the_column_as_it_always_has(folder):
    folder.write("list.csv", "name,cell,Count,Mount\ngate,a,7,wall\n")
    plant, doubts = folder.read(f"{HEAD}stations: [include: list.csv]")
    assert [station.name for station in plant.stations] == ["gate"]
    assert [found.code for found in doubts] == ["unknown-column"] * 2
    assert "`format: 2`" in doubts[0].hint


@pytest.mark.parametrize(
    ("right", "wrong", "code", "place"),
    [
        ("count: 3", "count: 0", "invalid-value", "0"),
        ("count: 3", "count: 2.5", "invalid-value", "2.5"),
        ("count: 3", "cuont: 3", "unknown-key", "cuont"),
        ("count: 3", "count: 1000000000", "limit-exceeded", "1000000000"),
        ("count: 3", "count: 999999", "limit-exceeded", "999999"),
        ("cells: [b, c]", "cells: [b, d]", "unknown-name", "d"),
        ("cells: [b, c]", "cell: d", "unknown-name", "d"),
        ("cells: [b, c]", "cells: all, channel: 7", "unknown-name", "7"),
        ("cells: [b, c]", "cells: all, channel: 6, tuning: hopping", "contradiction", "6"),
        ("02:00:00:00:00:fe", "ff:ff:ff:ff:ff:fe", "invalid-value", '"ff:ff:ff:ff:ff:fe"'),
        ("period: 5", "period: 5ms", "missing-key", "5ms"),
        ("period: 5", "period: 5, reward: 0.0001", "invalid-value", "0.0001"),
        ("period: 5", "period: 5, cell: a", "contradiction", "a"),
        ("name: pose", f"name: {'p' * 57}", "limit-exceeded", "p" * 57),
        ("name: pose, ", "", "missing-key", "{station: truck"),
        ("station: truck,", "station: truk,", "unknown-name", "truk"),
        ("station: truck-2", "station: truck-4", "unknown-name", "truck-4"),
        ("name: video", "name: truck-2-pose", "duplicate-name", "truck-2-pose"),
        ("station: drill", "station: truck", "duplicate-name", "pose"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_reported_once_where_it_was_written(folder, right, wrong, code, place):
    found = folder.error(SHORT.replace(right, wrong, 1))
    assert (found.code, marked(found)) == (code, place)
    assert found.position.line == SHORT[: SHORT.index(right)].count("\n") + 1
    assert "times" not in found.message


@pytest.mark.parametrize(
    ("other", "code"),
    [
        ("name: truck, cell: a", "duplicate-name"),
        ("name: truck-3, cell: a", "duplicate-name"),
        ("name: truck, count: 2, cell: a", "duplicate-name"),
        ("name: truck-1, count: 2, cell: a", "duplicate-name"),
        ("name: Truck, count: 3, cells: all", "folder-clash"),
        ("name: van, count: 3, cell: a, mac: 02-00-00-00-00-ff", "duplicate-value"),
    ],
)
def test_a_clash_cites_both_entries_once(folder, other, code):
    found = folder.error(SHORT.replace("flows:", f"- {{{other}}}\nflows:"))
    assert (found.code, sorted(lines(found))) == (code, [7, 9])


@pytest.mark.parametrize(("name", "says"), [("truk", "'truck'?"), ("truck-4", "to 'truck-3'")])
def test_hints_know_the_counted_name(folder, name, says):
    assert says in folder.error(SHORT.replace("station: truck-2", f"station: {name}")).hint


def test_the_limit_counts_the_flows_before_any_is_made(folder):
    spec = SHORT.replace("count: 3", "count: 600000") + "- {name: stop, station: truck, period: 5}"
    assert "1,200,002 flows" in folder.error(spec).message


def test_a_platform_too_reports_each_mistake_once(folder):
    head = PLATFORMS["rt-wifi"].starter().partition("\nstations:")[0]
    spec = f"{head}\nstations: [{{name: s, count: 200, cell: intake, tuning: hopping}}]"
    assert list(map(marked, folder.errors(spec))) == ["{name: s", "hopping"]
