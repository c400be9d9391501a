"""`diff` on schedules written out by hand."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from fbc.analysis.diff.changes import changes_between
from fbc.analysis.diff.rollout import Hazard
from fbc.analysis.diff.text import DiffWriter
from fbc.model.plant import Superframe
from fbc.model.schedule import (
    Grant,
    Radio,
    Schedule,
    ScheduledCell,
    ScheduledFlow,
    ScheduledStation,
)

FRAME = Superframe(6, (1, 6))


def plant(tables, edges=("ab", "bc"), frame=FRAME, **fields):
    """`tables` gives each cell's slots on channel 1, or its (slot, channel) pairs."""
    cells = tuple(
        ScheduledCell(
            name,
            name,
            tuple(Grant(*pair) if isinstance(pair, tuple) else Grant(pair, 1) for pair in pairs),
            neighbours=tuple(edge.replace(name, "") for edge in edges if name in edge),
        )
        for name, pairs in tables.items()
    )
    return Schedule(frame, cells, **fields)


def order(old, new):
    return ["".join(step.cells) for step in changes_between(old, new).rollout]


def text(old, new, markdown=False):
    return DiffWriter(changes_between(old, new), old.superframe, new.superframe, markdown).lines()


def test_a_cell_waits_for_the_neighbour_whose_pair_it_takes():
    old, new = plant({"a": [0], "b": [1], "c": [2]}), plant({"a": [1], "b": [2], "c": [3]})
    steps = changes_between(old, new).rollout
    assert [(step.cells, step.after) for step in steps] == [
        (("c",), ()),
        (("b",), ("c",)),
        (("a",), ("b",)),
    ]


def test_neighbours_that_swap_switch_together():
    old, new = plant({"a": [0], "b": [1], "c": [2]}), plant({"a": [1], "b": [0], "c": [1]})
    assert text(old, new) == [
        "New firmware for 3 base stations.",
        "",
        "New tables",
        "  - cells a, b and c: grants",
        "",
        "Rollout, in a safe order",
        "  1. switch together: cells a and b",
        "  2. cell c, only after b",
    ]


def test_without_a_common_clock_a_whole_channel_collides():
    old = plant({"a": [(0, 1)], "b": [(1, 6)]}, ["ab"])
    new = plant({"a": [(2, 6)], "b": [(3, 1)]}, ["ab"])
    assert order(old, new) == ["a", "b"]
    assert order(replace(old, synchronised=False), replace(new, synchronised=False)) == ["ab"]


@pytest.mark.parametrize("frame", [Superframe(7, (1, 6)), replace(FRAME, slot_time_ns=1000)])
def test_slots_of_different_superframes_do_not_line_up(frame):
    tables = {"a": [0], "b": [1], "c": [(0, 6)]}
    assert order(plant(tables), plant(tables, frame=frame)) == ["ab", "c"]


def test_a_removed_cell_goes_before_the_one_that_may_stand_in_its_place():
    old, new = plant({"b": [0], "z": [1]}, ["bz"]), plant({"a": [1], "b": [0]}, ["ab"])
    assert text(old, new)[0] == "New firmware for 1 base station. Switch off 1 base station."
    assert text(old, new)[-2:] == ["  1. cell z (switch off)", "  2. cell a (new), only after z"]


def test_changed_neighbours_are_a_hazard_that_no_order_avoids():
    apart, near = plant({"a": [0], "b": [0]}, []), plant({"a": [0], "b": [1]}, ["ab"])
    assert changes_between(apart, near).hazards == (Hazard(("a", "b"), "old"),)
    assert changes_between(near, apart).hazards == (Hazard(("a", "b"), "new"),)
    assert "only once the plant has changed" in text(near, apart)[-1]


def stationed(**cells):
    stations = tuple(ScheduledStation(name, name, cell) for name, cell in cells.items())
    return plant({"a": [], "b": []}, [], stations=stations)


def test_a_station_that_moves_leaves_one_cell_before_it_joins_another():
    lines = text(stationed(s="b"), stationed(s="a"))
    assert lines[0] == "New firmware for 1 station. New notes for 2 base stations."
    assert "  - s: from b to a" in lines
    assert lines[-4:] == [
        "  1. cell b (same table)",
        "     - with station: s (switch off)",
        "  2. cell a (same table), only after b",
        "     - with station: s (new)",
    ]


def test_stations_that_swap_cells_are_never_switched_off():
    lines = text(stationed(s="a", t="b"), stationed(s="b", t="a"))
    assert lines[-2:] == ["     - with station of a: t (new)", "     - with station of b: s (new)"]
    assert "switch off" not in "".join(lines).lower()


def access_points(channels, **radios):
    """Two neighbours, each with one grant and one radio: a slot, a channel and a clock offset."""
    tables = {cell: [radio[:2]] for cell, radio in radios.items()}
    schedule = plant(tables, ["ab"], Superframe(6, channels))
    cells = [replace(cell, radios=(Radio(*radios[cell.name][1:]),)) for cell in schedule.cells]
    return replace(schedule, cells=tuple(cells))


def test_a_cell_waits_for_the_neighbour_whose_beacon_time_it_takes():
    old = access_points((1,), a=(0, 1, 0), b=(1, 1, 100))
    assert order(old, access_points((1,), a=(0, 1, 100), b=(1, 1, 200))) == ["b", "a"]


@pytest.mark.parametrize(("channel", "expected"), [(9, ["b", "a"]), (11, ["a", "b"])])
def test_a_cell_waits_for_the_neighbour_whose_channel_it_overlaps(channel, expected):
    old = access_points((1, 6), a=(0, 1, 0), b=(0, 6, 0))
    assert order(old, access_points((channel, 36), a=(0, channel, 0), b=(0, 36, 0))) == expected


def flows(slot_time_ns=None, **delays):
    entries = tuple(
        ScheduledFlow(
            name,
            "a",
            admitted=delay is not None,
            period=Fraction(6),
            worst_delay=delay,
            reason="full",
        )
        for name, delay in delays.items()
    )
    return plant({"a": []}, [], replace(FRAME, slot_time_ns=slot_time_ns), flows=entries)


def test_flows_added_dropped_slower_and_faster():
    old = flows(gone=3, evicted=3, late=3, quick=3, same=3, let_in=None, never=None)
    new = flows(evicted=None, late=4, quick=2, same=3, let_in=5, never=None, fresh=1, no=None)
    assert {flow.name: (flow.change, flow.reason) for flow in changes_between(old, new).flows} == {
        "gone": ("dropped", "removed from the spec"),
        "evicted": ("dropped", "full"),
        "late": ("slower", None),
        "quick": ("faster", None),
        "let_in": ("added", None),
        "fresh": ("added", None),
    }


def test_delays_are_compared_in_time_when_the_slot_changes():
    (change,) = changes_between(flows(500, f=4, g=4), flows(1000, f=3, g=2)).flows
    assert (change.name, change.change) == ("f", "slower")


@pytest.mark.parametrize(
    ("name", "span"),
    [
        ("<b>@all [x](y)", "`<b>@all [x](y)`"),
        ("a`b``c", "```a`b``c```"),
        ("`tick", "`` `tick ``"),
        ("two\n# lines", "`two\\n# lines`"),
    ],
)
def test_names_are_code_spans_in_markdown(name, span):
    assert f"- added: {span} in `a`, worst delay 1 slot" in text(flows(), flows(**{name: 1}), True)


def test_groups_are_no_larger_than_they_must_be():
    """No proper part of a group could go first without a collision."""
    random, largest = Random(1), 0
    edges = ["ab", "bc", "cd", "de", "ea", "bd"]
    for _ in range(200):
        old, new = (dict(zip("abcde", random.sample(range(6), 5), strict=True)) for _ in range(2))
        schedules = [plant({cell: [at[cell]] for cell in at}, edges) for at in (old, new)]
        live = dict(old)
        for group in order(*schedules):
            largest = max(largest, len(group))
            for size in range(1, len(group) + 1):
                for part in combinations(group, size):
                    tried = live | {cell: new[cell] for cell in part}
                    assert all(tried[a] != tried[b] for a, b in edges) == (size == len(group))
            live |= {cell: new[cell] for cell in group}
        assert live == new
    assert largest > 2
