"""A cell's `joins`, which `hops` counts."""

import random

import networkx as nx
import pytest

from fbc.reader.source import limits
from tests.reader.elaborate.test_interference import layout
from tests.reader.reading import BARE, marked


@pytest.mark.parametrize("seed", range(20))
def test_it_gives_the_plant_that_lists_the_neighbours(folder, seed):
    rng = random.Random(seed)
    count, hops = rng.randint(2, 25), rng.randint(0, 4)
    tunnel, cells = nx.empty_graph(count), []
    for cell in range(count):
        joins = set(rng.choices(range(count), k=rng.randint(0, 2))) - {cell}
        is_stated = rng.random() < 0.3
        cells.append(f"joins: {[f'c{other}' for other in joins]}" if is_stated else "")
        tunnel.add_edges_from((cell, to) for to in (joins if is_stated else [max(cell - 1, 0)]))
    plant, doubts = folder.read(layout(f"hops: {hops}", *cells))
    near = (nx.ego_graph(tunnel, cell, hops).nodes - {cell} for cell in range(count))
    spelt = (f"neighbours: {[f'c{other}' for other in others]}" for others in near)
    assert plant == folder.plant(layout("", *spelt))
    pieces = sorted(map(sorted, nx.connected_components(tunnel)))
    assert [(found.code, found.severity, found.data["cells"]) for found in doubts] == [
        ("loose-piece", "warning", [f"c{cell}" for cell in piece]) for piece in pieces[1:]
    ]


@pytest.mark.parametrize(
    ("spec", "code", "place"),
    [
        (layout("", "", "joins: [c0]", "joins: [c0]"), "missing-key", "[c0]"),
        (layout("hops: x", "", "joins: [c0]"), "invalid-value", "x"),
        (layout("hops: 1", "", "joins: [c1]"), "contradiction", "c1"),
        (layout("hops: 1", "", "joins: [c9]"), "unknown-name", "c9"),
        (layout("hops: 1", "", "joins: c0"), "invalid-value", "c0"),
    ],
)
def test_a_mistake_is_one_error_and_no_loose_piece(folder, spec, code, place):
    (found,) = folder.diagnostics(spec)
    assert (found.code, marked(found)) == (code, place)


def test_the_limit_counts_each_pair_once(folder, monkeypatch):
    spec = layout("hops: 2", "neighbours: [c1, c2]", "", "joins: [c0]", "joins: [c0]")
    monkeypatch.setattr(limits, "NEIGHBOUR_PAIRS", 6)
    assert folder.plant(spec).cells[3].neighbours == (0, 1, 2)
    monkeypatch.setattr(limits, "NEIGHBOUR_PAIRS", 5)
    assert marked(folder.error(spec)) == "2"


def test_its_csv_column_is_read_under_format_2(folder):
    folder.write("list.csv", "name,Joins\nc0,\nc1,\nc2,c0\nc3,c1; c2\n")
    spec = f"{BARE}interference: {{hops: 1}}\ncells: [include: list.csv]"
    spelt = layout("hops: 1", "", "", "joins: [c0]", "joins: [c1, c2]")
    assert folder.plant(f"format: 2\n{spec}") == folder.plant(spelt)
    plant, (skipped,) = folder.read(spec)
    assert plant == folder.plant(layout("hops: 1", "", "", "", ""))
    assert "`format: 2`" in skipped.hint
