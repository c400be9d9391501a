"""What `after` joins: the rules of a loop, and loops that `count` copies."""

import pytest

from fbc.reader.source import limits
from tests.reader.reading import BARE, marked

HEAD = BARE + "cells: [{name: a, neighbours: [b]}, name: b]\n"
FLEET = HEAD + "stations: [{name: truck, cell: a, count: 2}, {name: crane, cell: b, count: 1}]\n"
NO_CLOCK = HEAD + "interference: {synchronised: false}\n"


def spec(*flows, head=HEAD):
    """Each flow is its name and its keys. It is in cell a, with a period of 10, unless it says."""
    lines = []
    for flow in flows:
        name, _, keys = flow.partition(" ")
        place = "" if "cell:" in keys or "station:" in keys else "cell: a, "
        period = "" if "period:" in keys else "period: 10, "
        lines.append(f"  - {{name: {name}, {place}{period}{keys}}}\n")
    return f"{head}flows:\n{''.join(lines)}"


def test_after_names_one_flow_or_several_in_any_cells_and_any_order(folder):
    text = spec("z after: [y, 7, y], cell: b", "y after: 7, period: 20", "7 release: 2")
    assert [flow.after for flow in folder.plant(text).flows] == [("y", "7"), ("7",), ()]


@pytest.mark.parametrize(
    ("flows", "code", "place", "hint"),
    [
        (["pose release: 0", "g after: [poze]"], "unknown-name", "poze", "did you mean 'pose'?"),
        (["f release: 0", "g after: 'f, g'"], "unknown-name", "'f, g'", "`[f, g]`"),
        (["f", "g after: [f]"], "contradiction", "f", "`release: auto`"),
        (["f release: 0, reward: 3", "g after: f"], "contradiction", "3", "remove `reward`"),
        (["f release: 0", "g after: f, reward: 3"], "contradiction", "3", "remove `reward`"),
        (["f release: 0", "g after: f, period: 5"], "contradiction", "5", "`period: 10 slots`"),
        (["f release: 1", "g release: 2", "h after: [f, g]"], "contradiction", "2", "1 slot`"),
        (["f release: auto", "g release: 0", "h after: [f, g]"], "contradiction", "0", "auto`"),
        (["f release: soon", "g release: 2", "h after: [f, g]"], "invalid-value", "soon", "auto"),
        (
            ["f release: 0, period: 30", "g after: f, period: 30", "h after: g, watchdog: 25"],
            "contradiction",
            "25",
            "`period: 30 slots`",
        ),
        (["f release: 0", "g after: f, period: 3"], "unsuited-period", "3", "`slots: 30`"),
    ],
)
def test_a_mistake_is_one_error(folder, flows, code, place, hint):
    found = folder.error(spec(*flows))
    assert (found.code, marked(found)) == (code, place)
    assert hint in found.hint


def test_flows_that_nothing_joins_may_differ(folder):
    folder.plant(spec("f release: 1", "g after: f", "h release: 2, period: 5, reward: 1"))


@pytest.mark.parametrize(
    ("flows", "spelt"),
    [
        (["f after: f"], "flow 'f' can never start: it waits for itself"),
        (
            ["s release: 0", "h after: f", "g after: [s, h]", "f after: g", "a after: g"],
            "flow 'f' can never start: it waits for 'g', which waits for 'h', which waits for 'f'",
        ),
        ([f"f{n} after: f{(n + 1) % 20}" for n in range(20)], "'f8', and so on through 20 flows"),
    ],
)
def test_a_cycle_is_spelt_out(folder, flows, spelt):
    found = folder.error(spec(*flows))
    assert found.code == "circular-wait"
    assert found.message.endswith(spelt)


def test_a_loop_across_cells_needs_a_common_clock(folder):
    folder.plant(spec("f release: 0", "g after: f", "h release: 0, cell: b", head=NO_CLOCK))
    found = folder.error(spec("f release: 0", "g after: f, cell: b", head=NO_CLOCK))
    assert (found.code, marked(found), marked(found.related[0])) == ("contradiction", "f", "false")
    moving = NO_CLOCK + "stations: [{name: v, cells: all}]\n"
    found = folder.error(spec("f release: 0", "g after: f, station: v", head=moving))
    assert "common clock" in found.message


def test_a_loop_has_a_limit(folder):
    def fleet(count):
        head = HEAD + f"stations: [{{name: t, cell: a, count: {count}}}]\n"
        return spec("f release: 0", "g after: f, station: t", head=head)

    assert len(folder.plant(fleet(limits.LOOP_FLOWS - 1)).flows) == limits.LOOP_FLOWS
    assert folder.error(fleet(limits.LOOP_FLOWS)).code == "limit-exceeded"


def test_after_stays_within_one_copy(folder):
    text = spec(
        "pose station: truck, release: auto",
        "steer station: truck, after: [pose, tick]",
        "lift station: crane, after: pose",
        "pose station: crane, release: auto",
        "tick release: auto",
        "pose after: [truck-2-pose]",
        head=FLEET,
    )
    assert {flow.name: flow.after for flow in folder.plant(text).flows if flow.after} == {
        "truck-1-steer": ("truck-1-pose", "tick"),
        "truck-2-steer": ("truck-2-pose", "tick"),
        "crane-1-lift": ("crane-1-pose",),
        "pose": ("truck-2-pose",),
    }


@pytest.mark.parametrize("place", ["cell: a", "station: truck-1", "station: crane"])
def test_from_outside_the_count_a_copy_must_be_named(folder, place):
    text = spec("pose station: truck, release: 0", f"g {place}, after: pose", head=FLEET)
    assert folder.error(text).hint.endswith("'truck-1-pose' and 'truck-2-pose'")


@pytest.mark.parametrize(
    "first", ["", "after: g", "release: 0, reward: 1", "release: 0, period: 5", "release: 10"]
)
def test_a_mistake_in_a_copied_loop_is_reported_once(folder, first):
    flows = f"f station: truck, {first}", "g station: truck, after: [f]"
    assert len(folder.errors(spec(*flows, head=FLEET))) == 1
