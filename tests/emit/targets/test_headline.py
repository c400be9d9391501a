"""The report's tiles: the figures that matter to a plant, and no others."""

from dataclasses import replace

import pytest

from fbc.emit.targets.html.report import report_context
from fbc.model.schedule import Schedule, ScheduledCell
from tests.emit.schedules import press
from tests.verify.edits import edit


def figures(schedule):
    return {tile.title: tile.figure for tile in report_context(schedule)["tiles"]}


def test_the_margin_and_the_reliability_come_first():
    assert list(figures(press()).items()) == [
        ("Thinnest margin", "512 µs"),
        ("Weakest reliability", "1 in 100"),
        ("Tightest group", "40%"),
        ("Admitted", "4"),
    ]


def test_a_flow_that_is_not_timed_may_have_the_thinnest_margin():
    tile = report_context(edit(press(), "flows", "alive", worst_delay=80))["tiles"][0]
    assert (tile.flow, tile.figure) == ("alive", "Just in time")


def test_no_tile_reads_nothing():
    schedule = press()
    idle = Schedule(schedule.superframe, (ScheduledCell("a", "a", ()),))
    assert figures(idle) == {}
    roomy = replace(schedule, superframe=schedule.superframe.widened(99))
    assert figures(roomy)["Tightest group"] == "<1%"


@pytest.mark.parametrize(
    ("chance", "retries", "shown"),
    [
        (1e-5, 1, "1 in 100,000"),
        (0.0251, 1, "1 in 39"),
        (8e-8, 1, "1 in 12 million"),
        (5e-324, 1, "1 in 2e323"),
        (None, 1, "1 lost frame"),
        (None, 0, "2 lost messages"),
    ],
)
def test_reliability_is_never_rounded_up(chance, retries, shown):
    schedule = edit(press(), "flows", "angle", miss_probability=chance, retries=retries)
    assert figures(schedule)["Weakest reliability"] == shown
