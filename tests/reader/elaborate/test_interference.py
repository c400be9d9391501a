"""Interference by `hops`, `range` and `neighbours`."""

import random
from decimal import Decimal

import pytest

from tests.reader.reading import BARE, marked


def layout(interference, *cells):
    entries = "".join(f"- {{name: c{index}, {keys}}}\n" for index, keys in enumerate(cells))
    return f"{BARE}interference: {{{interference}}}\ncells:\n{entries}"


@pytest.mark.parametrize("seed", range(40))
def test_neighbours_agree_with_comparing_every_pair(folder, seed):
    rng = random.Random(seed)
    count, hops, reach = rng.randint(2, 30), rng.randint(0, 2), Decimal(rng.randint(0, 13)) / 10
    axes = rng.choice([2, 3])
    points = [[Decimal(rng.randint(-9, 9)) / 10 for _ in range(axes)] for _ in range(count)]
    named = [{rng.randrange(count)} - {index} for index in range(count)]
    cells = (
        f"position: [{', '.join(map(str, point))}], neighbors: {[f'c{n}' for n in others]}"
        for point, others in zip(points, named, strict=True)
    )
    plant = folder.plant(layout(f"hops: {hops}, range: {reach}", *cells))

    def hear(a, b):
        square = sum((p - q) ** 2 for p, q in zip(points[a], points[b], strict=True))
        return a != b and (
            abs(a - b) <= hops or a in named[b] or b in named[a] or square <= reach**2
        )

    assert [cell.neighbours for cell in plant.cells] == [
        tuple(b for b in range(count) if hear(a, b)) for a in range(count)
    ]


def test_the_range_is_exact(folder):
    cells = ["position: [0.1, 0]", "position: [0.4, 0.4]", "position: [6.1e-17, 0]"]
    plant = folder.plant(layout("range: 0.5", *cells))
    assert [cell.neighbours for cell in plant.cells] == [(1, 2), (0,), (0,)]


@pytest.mark.parametrize(
    ("spec", "code"),
    [
        (layout("", "", ""), "no-interference"),
        (layout("synchronised: true", "position: [0, 0]", "position: [0, 1]"), "no-interference"),
        (layout("range: 1", *(f"position: [0, {y}]" for y in (0, 1, 9))), "isolated-cell"),
        (layout("range: 1", *(f"position: [0, {y}]" for y in (0, 5, 9))), "isolated-cell"),
        (layout("range: 20", "position: [0, 1]", "position: [0, 12,5]"), "mixed-dimensions"),
        (layout("", "neighbours: [c1]", "", ""), "unlisted-cell"),
        (layout("hops: 0", "neighbours: [c1]", "", ""), "unlisted-cell"),
        (layout("", "neighbours: []", ""), "unlisted-cell"),
    ],
)
def test_what_is_probably_wrong_is_pointed_out(folder, spec, code):
    assert folder.warning(spec).code == code


@pytest.mark.parametrize(
    "spec",
    [
        layout("", ""),
        layout("hops: 0", "", ""),
        layout("", "neighbours: []", "neighbours: []"),
        layout("hops: 0", "neighbours: []", ""),
        layout("range: 1", "position: [0, 0]", "position: [0, 0]", "neighbours: []"),
    ],
)
def test_a_cell_may_be_said_to_hear_nobody(folder, spec):
    assert folder.plant(spec).cells[-1].neighbours == ()


@pytest.mark.parametrize(
    ("spec", "code", "place"),
    [
        (layout("range: 1", "position: [0, 0]", ""), "missing-key", "{name: c1"),
        (layout("range: 1", "", ""), "missing-key", "1"),
        (layout("range: 1", "position: [0, 0]", "position: [0]"), "invalid-value", "[0]"),
        (layout("", "neighbours: [c1, c0]", ""), "contradiction", "c0"),
        (layout("", "neighbours: [c1, C1]", ""), "unknown-name", "C1"),
    ],
)
def test_mistakes(folder, spec, code, place):
    found = folder.error(spec)
    assert (found.code, marked(found)) == (code, place)


@pytest.mark.parametrize("line", ["synchronised: false", "synchronized: No"])
def test_no_common_clock(folder, line):
    assert folder.plant(layout(line, "")).synchronised is False
