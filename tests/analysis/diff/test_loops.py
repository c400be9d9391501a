"""`diff` on plants with loops and losses. The verifier judges each state of a rollout."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from fbc.analysis.diff.changes import changes_between
from fbc.model.plant import Cell, Flow, Plant, Superframe
from fbc.model.schedule import Grant, Schedule, ScheduledCell, ScheduledFlow
from fbc.verify import verify_schedule
from tests.emit.schedules import one_cell, press
from tests.verify.edits import edit

SLOTS = 12
LOOPS = {"x": "ace", "y": "bd", "z": "ef"}
"""The cell of each flow in turn. No two cells are neighbours, and each loop has its own channel."""
CELLS = "abcdef"
PLANT = Plant(
    Superframe(SLOTS, (0, 1, 2)),
    tuple(Cell(name, name) for name in CELLS),
    flows=tuple(
        Flow(f"{loop}{n}", CELLS.index(cell), Fraction(SLOTS), deadline=6, **timing)
        for loop, cells in LOOPS.items()
        for n, cell in enumerate(cells)
        for timing in [{"after": (f"{loop}{n - 1}",)} if n else {"release_asked": "auto"}]
    ),
)
TIMES = {"x": (0, [0, 2, 4]), "y": (0, [0, 2]), "z": (0, [0, 2])}
"""Each loop's release, and its flows' slots from then."""


def scheduled(times):
    grants, flows = {cell: [] for cell in CELLS}, []
    for flow in PLANT.flows:
        loop, turn = flow.name
        release, offset = times[loop][0], times[loop][1][int(turn)]
        grant = Grant((release + offset) % SLOTS, "xyz".index(loop), flow.name, None, "uplink")
        grants[CELLS[flow.cell]].append(grant)
        figures = {"fragments": 1, "release": release, "jitter": 0, "worst_delay": offset + 1}
        flows.append(
            ScheduledFlow(flow.name, **PLANT.terms_by_name(flow), admitted=True, **figures)
        )
    cells = tuple(ScheduledCell(name, name, tuple(sorted(grants[name]))) for name in CELLS)
    return Schedule(PLANT.superframe, cells, flows=tuple(flows))


def works(old, new, switched):
    """Whether the plant keeps its deadlines, with new tables in only these cells."""
    cells = (b if b.name in switched else a for a, b in zip(old.cells, new.cells, strict=True))
    flows = [b if b.cell in switched else a for a, b in zip(old.flows, new.flows, strict=True)]
    sampled = {flow.name[0]: flow.release for flow in flows if not flow.after}
    flows = [replace(flow, release=sampled[flow.name[0]]) for flow in flows]
    found = verify_schedule(PLANT, replace(old, cells=tuple(cells), flows=tuple(flows)))
    return all(each.severity != "error" for each in found)


def test_every_state_of_a_rollout_keeps_every_loop():
    random, needed = Random(0), 0

    def some_times():
        return {
            loop: (random.choice([0, 0, 5]), sorted(random.sample(range(6), len(cells))))
            for loop, cells in LOOPS.items()
            if random.random() < 0.6
        }

    for _ in range(40):
        times = TIMES | some_times()
        old, new = scheduled(times), scheduled(times | some_times())
        steps = changes_between(old, new).rollout
        assert not any(step.after for step in steps)
        for count in range(len(steps) + 1):
            for done in combinations(steps, count):
                assert works(old, new, {cell for step in done for cell in step.cells})
        needed += not all(works(old, new, {cell}) for cell in CELLS)
    assert needed > 15


def test_a_moved_loop_is_named_and_switches_in_one_step(diff):
    difference = diff(scheduled(TIMES), scheduled(TIMES | {"y": (4, [0, 2])}))
    assert "  - retimed: y1 in d, release 0 slots -> 4 slots" in difference.summary()
    assert difference.summary()[-2:] == [
        "  1. switch together: cells b and d",
        "     - since the loop of y0 and y1 may break while only some of b and d "
        "have their new tables",
    ]
    document = difference.document()
    assert document["flows"][0].items() >= {"change": "retimed", "new_release": 4}.items()
    assert document["rollout"][0]["loops"] == [{"flows": ["y0", "y1"], "cells": ["b", "d"]}]


def test_a_cell_whose_part_of_a_loop_stays_is_not_held_up():
    new = scheduled(TIMES | {"x": (0, [1, 3, 4]), "z": (0, [1, 2])})
    steps = changes_between(scheduled(TIMES), new).rollout
    assert [step.cells for step in steps] == [("a", "c"), ("e",)]


def test_a_sensor_and_its_replacement_switch_together_though_the_follower_keeps_its_table():
    old = scheduled(TIMES)
    new = edit(edit(old, "flows", "y0", name="w0", cell="f"), "flows", "y1", after=("w0",))
    grants = (Grant(0, 1, "w0", None, "uplink"), *old.cells[-1].grants)
    new = edit(edit(new, "cells", "b", grants=()), "cells", "f", grants=grants)
    assert [step.cells for step in changes_between(old, new).rollout] == [("b", "f")]


@pytest.mark.parametrize(
    ("flow", "changes", "line"),
    [
        (
            "angle",
            {"miss_probability": 0.04},
            "weaker: angle in press, miss probability 0.01 -> 0.04",
        ),
        ("angle", {"miss_probability": 0.001}, None),
        ("angle", {"retries": 0}, "weaker: angle in press, retries 1 -> 0"),
        ("alive", {"misses_survived": 0}, "weaker: alive in press, misses survived 2 -> 0"),
        ("alive", {"misses_survived": None}, "weaker: alive in press, misses survived 2 -> none"),
        ("heat", {"miss_probability": 0.1}, None),
        (
            "torque",
            {"jitter": 1},
            "retimed: torque in press, jitter 0 slots -> 1 slot (512us)",
        ),
        (
            "alive",
            {"worst_delay": 20, "misses_survived": 1},
            "faster: alive in press, worst delay 21 slots (10.752ms) -> 20 slots (10.24ms), "
            "misses survived 2 -> 1",
        ),
    ],
)
def test_a_figure_is_named_though_no_grant_moved(flow, changes, line, diff):
    difference = diff(press(), edit(press(), "flows", flow, **changes))
    lines = [each for each in difference.summary() if " in press" in each]
    assert lines == ([f"  - {line}"] if line else [])
    for entry in difference.document()["flows"]:
        assert all(entry[f"new_{k.removeprefix('worst_')}"] == v for k, v in changes.items())


def test_no_timed_flow_is_cut_from_a_long_list(diff):
    old = edit(one_cell([f"f{n}" for n in range(10, 40)]), "flows", "f39", release_asked=0)
    new = replace(old, flows=tuple(replace(flow, worst_delay=99) for flow in old.flows))
    assert diff(old, new).summary()[28:30] == [
        "  - slower: f39 in cell, worst delay 33 slots -> 99 slots",
        "  - slower: 4 more, which the JSON format lists",
    ]
