"""A station's `cells`."""

import pytest

from fbc.platforms import PLATFORMS
from fbc.reader.source import limits
from tests.reader.reading import BARE, marked

HEAD = f"{BARE}interference: {{hops: 1}}\ncells: [name: a, name: b, name: c]\n"


def fleet(*stations, flow=None, head=HEAD):
    entries = "".join(f"- {{{keys}}}\n" for keys in stations)
    flows = f"flows: [{{name: f, period: 5, {flow}}}]\n" if flow else ""
    return f"{head}stations:\n{entries}{flows}"


@pytest.mark.parametrize(
    ("cells", "route"),
    [("[c, b]", (1, 2)), ("[a, c, a]", (0, 2)), ("all", (0, 1, 2)), ("All", (0, 1, 2))],
)
def test_a_route_is_in_the_plants_order_and_its_flows_follow_it(folder, cells, route):
    plant = folder.plant(fleet(f"name: s, cells: {cells}, channel: 6", flow="station: s"))
    (station,), (flow,) = plant.stations, plant.flows
    assert (station.cell, station.cells, station.channel) == (route[0], route, 6)
    assert (flow.cell, flow.cells) == (route[0], route)


def test_a_list_of_one_means_cell_even_without_a_common_clock(folder):
    head = HEAD.replace("hops: 1", "hops: 1, synchronised: false")
    listed, plain = (
        folder.plant(fleet(f"name: s, {keys}", flow="station: s, cell: b", head=head))
        for keys in ("cells: [b]", "cell: b")
    )
    assert listed == plain


def test_a_cell_named_all_stands_in_brackets(folder):
    spec = fleet("name: s, cells: [all]", head=HEAD.replace("name: b", "name: all"))
    assert [(each.cell, each.cells) for each in folder.plant(spec).stations] == [(1, ())]


@pytest.mark.parametrize(
    ("spec", "code", "place", "says"),
    [
        (fleet("name: s"), "missing-key", "{name: s", "`cell` or `cells`"),
        (fleet("name: s, cells: []"), "invalid-value", "[]", "at least one"),
        (fleet("name: s, cells: a"), "invalid-value", "a", "`[a]`"),
        (fleet("name: s, cells: [a, d]"), "unknown-name", "d", "no cell 'd'"),
        (fleet("name: s, cells: [all]"), "unknown-name", "all", "`cells: all`"),
        (fleet("name: s, cell: all"), "unknown-name", "all", "`cells: all`"),
        (fleet("name: s, cell: [a, b]"), "invalid-value", "cell", "`cells`"),
        (fleet("name: s, route: [a, b]"), "unknown-key", "route", "`cells`"),
        (fleet("name: s, cell: a, cells: all"), "contradiction", "a", "both"),
        (fleet("name: s, cells: all", flow="station: s, cell: a"), "contradiction", "a", "moves"),
        (fleet("name: s, cells: [b]", flow="station: s, cell: a"), "contradiction", "a", "in 'b'"),
        (fleet("name: s, cells: [a, b]", "name: S, cells: [b, c]"), "folder-clash", "S", "folder"),
        (
            fleet("name: s, cells: all", head=HEAD.replace("hops: 1", "synchronised: no")),
            "contradiction",
            "all",
            "common clock",
        ),
        (
            PLATFORMS["rt-wifi"].starter().replace("cell: packing", "cells: all"),
            "platform-rule",
            "all",
            "`platform: generic`",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes(folder, spec, code, place, says):
    found = folder.error(spec)
    assert (found.code, marked(found)) == (code, place)
    assert says in f"{found.message} {found.hint}"


def test_a_vehicles_folder_is_not_in_its_first_cells(folder):
    plant = folder.plant(fleet("name: s, cells: all", "name: S, cell: a"))
    assert [station.folder for station in plant.stations] == ["s", "S"]


def test_routes_have_a_limit(folder, monkeypatch):
    monkeypatch.setattr(limits, "ROUTE_CELLS", 5)
    found = folder.error(fleet("name: s, cells: all", flow="station: s"))
    assert (found.code, marked(found)) == ("limit-exceeded", "all")


def test_the_cells_on_routes_are_those_of_the_copies(folder, monkeypatch):
    flows = "flows: [{name: f, station: s, period: 5}, {name: g, station: s-2, period: 5}]"
    stations = "stations: [{name: s, cells: [a, b], count: 3}, {name: t, cells: [a]}]"
    spec = f"{HEAD}{stations}\n{flows}"
    plant = folder.plant(spec)
    total = sum(len(entry.cells) for entry in (*plant.stations, *plant.flows))
    monkeypatch.setattr(limits, "ROUTE_CELLS", total - 1)
    assert f"add up to {total} cells" in folder.error(spec).message


def test_different_routes_have_a_limit(folder, monkeypatch):
    monkeypatch.setattr(limits, "ROUTES", 1)
    assert folder.plant(fleet("name: s, cells: [a, b]", "name: t, cells: [b, a]"))
    found = folder.error(fleet("name: s, cells: [a, b]", "name: t, cells: all"))
    assert (found.code, marked(found)) == ("limit-exceeded", "all")


def test_routes_in_a_csv_file(folder):
    folder.write("list.csv", 'Name,Cell,Cells\ns,,c; a\nt,,ALL\nu,b,\nv,,"b,\nc"\nw,,b\n')
    spelt = ["s, cells: [a, c]", "t, cells: all", "u, cell: b", "v, cells: [b, c]", "w, cell: b"]
    plant = folder.plant(f"format: 2\n{HEAD}stations: [include: list.csv]")
    assert plant == folder.plant(fleet(*(f"name: {keys}" for keys in spelt)))


def test_format_1_says_how_to_have_the_column_read(folder):
    folder.write("list.csv", "name,cells\ns,all\n")
    found = folder.error(f"{HEAD}stations: [include: list.csv]")
    assert found.code == "missing-key"
    assert "`format: 2`" in found.hint
