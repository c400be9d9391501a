"""What TSCH demands of a plant, and how a cell's `mac` and `clock_from` are read."""

import json

import networkx as nx
import pytest

from fbc.platforms import PLATFORMS
from tests.platforms.tsch.plants import mac, spec_of
from tests.reader.reading import marked

SPEC = PLATFORMS["tsch"].starter()
PUMPS, SECOND, VALVE = mac(1), mac(3), mac(0x101)
LEVEL = "    size: 16B\n"
DRAIN = "  - {name: drain, station: gauge, direction: downlink, period: 1s}\n"
HEAD = "platform: tsch\nsuperframe: {slots: 25, slot_time: 10ms}\nchannels: [15, 20]\n"


@pytest.mark.parametrize(
    ("right", "wrong", "at", "says"),
    [
        ("10ms ", "5ms ", "5ms", "10ms or 15ms"),
        ("slots: 25", "slots: 1251", "1251", "`slots: 1250` or fewer"),
        ("slots: 25", "slots: 2", "2", "beacons take 2 slots"),
        ("100B", "105B", "105B", "`fragment_size: 104B`"),
        ("[15, 20,", "[15, 27,", None, "no channel 27"),
        ("hops: 1", "hops: 1\n  synchronised: false", "false", "needs a common clock"),
        ("hops: 1", "hops: 0", "pumps", "not its neighbour"),
        ("from: pumps", "from: tanks", "tanks", "from itself"),
        ("from: pumps", "from: pump", "pump", "did you mean 'pumps'"),
        ("name: pumps,", "name: pumps, clock_from: tanks,", None, "from each other"),
        ("name: pumps,", "name: pumps, load: 2,", "2", "a sender and a receiver"),
        (f', mac: "{PUMPS}"', "", None, "cell 'pumps' has no `mac`"),
        (f', mac: "{VALVE}"', "", None, "station 'valve' has no `mac`"),
        (f'"{PUMPS}"', "[]", None, "mac"),
        (PUMPS, PUMPS[6:], None, "6 bytes"),
        (VALVE, ":".join(["00"] * 8), None, "keeps for beacons"),
        (PUMPS, ":".join(["FF"] * 8), None, "keeps for broadcasts"),
        (SECOND, PUMPS, f'"{PUMPS}"', "cells 'pumps' and 'tanks' both"),
        (SECOND, mac(2), f'"{mac(2)}"', "two radios of cell 'tanks'"),
        (VALVE, SECOND, f'"{SECOND}"', "cell 'tanks' and station 'valve' both"),
        ("cell: pumps", "cells: all", "all", "cannot hand a station"),
        ("cell: pumps", "cell: pumps, tuning: hopping", "hopping", "one channel offset"),
        ("station: valve", "cell: pumps", "pumps", "has no station"),
        ("\ncells:", "\nradio: {phy: 802.11g, bitrate: 6Mbit/s}\ncells:", "802.11g", "has none"),
        ("400B", "12.6kB", "12.6kB", "holds 126"),
        (LEVEL, LEVEL + "    release: auto\n", None, "queue"),
        (LEVEL, LEVEL + "    retries: 1\n", None, "station 'gauge' sends both"),
        ("size: 8B", "size: 101B\n    retries: 1", "1", "one fragment"),
        ("size: 8B", "size: 8B\n    retries: 255", "255", "at most 254"),
    ],
)
def test_what_the_stack_cannot_run_is_refused_at_its_line(folder, right, wrong, at, says):
    assert SPEC.count(right) == 1
    found = folder.error(SPEC.replace(right, wrong))
    assert says in f"{found.message} {found.hint}"
    assert found.position and at in (None, marked(found))


def test_the_slot_time_must_be_stated(folder):
    assert "needs `superframe.slot_time`" in folder.error(SPEC.replace("slot_time", "#")).message


def test_downlinks_may_differ_in_retries_only_where_pins_part_them(folder):
    spec = SPEC.replace("cell: pumps", "cell: tanks, channel: 15") + DRAIN
    spec = spec.replace("size: 8B", "retries: 2")
    assert "one radio of cell 'tanks' may send both" in folder.error(spec).message
    assert folder.error(spec.replace("gauge, cell", "gauge, channel: 15, cell"))
    assert folder.plant(spec.replace("gauge, cell", "gauge, channel: 20, cell"))


@pytest.mark.parametrize("flow", [{"period": "15.6ms"}, {"period": "4s", "deadline": "20ms"}])
def test_a_neighbour_has_at_most_255_links(folder, flow):
    spec = spec_of(nx.path_graph(1), slots=399, channels=[26])
    spec["flows"][0] |= flow
    assert "at most 255 links" in folder.error(json.dumps(spec)).message
    spec["superframe"]["slots"] = 255
    assert folder.plant(json.dumps(spec))


def test_a_cells_downlinks_share_its_radios_buffers(folder):
    spec = spec_of(nx.path_graph(2))
    spec["stations"][1]["cell"] = "c0"
    for flow in spec["flows"]:
        flow |= {"size": 64, "period": "10s"}
    assert "cell 'c0' holds 126 in 1 radio" in folder.error(json.dumps(spec)).message
    spec["cells"][0]["mac"].append(mac(9))
    assert folder.plant(json.dumps(spec))


def test_no_device_is_more_than_31_beacons_from_the_coordinator(folder):
    assert folder.plant(json.dumps(spec_of(nx.path_graph(61))))
    assert "split the plant" in folder.error(json.dumps(spec_of(nx.path_graph(62)))).hint
    spec = spec_of(nx.path_graph(32))
    for number in range(1, 32):
        spec["cells"][number]["clock_from"] = f"c{number - 1}"
    assert marked(folder.error(json.dumps(spec))) == '"c30"'
    del spec["stations"][-1], spec["flows"][-2:]
    assert folder.plant(json.dumps(spec))


def test_neighbours_cannot_be_tied_to_two_coordinators(folder):
    spec = spec_of(nx.path_graph(4))
    spec["cells"][1]["clock_from"], spec["cells"][2]["clock_from"] = "c0", "c3"
    found = folder.error(json.dumps(spec))
    assert (marked(found), found.hint) == ('"c3"', "write `clock_from: c1` here, or remove it")


def test_pieces_have_their_own_clocks_which_no_loop_may_span(folder):
    spec = spec_of(nx.empty_graph(2))
    assert folder.warning(json.dumps(spec)).code == "separate-clocks"
    spec["flows"][0]["release"], spec["flows"][3]["after"] = "auto", "uplink0"
    assert "no common clock" in folder.error(json.dumps(spec)).message


@pytest.mark.parametrize(("slots", "code"), [(26, "partial-hopping"), (417, "rare-beacons")])
def test_a_doubtful_length_is_noted(folder, slots, code):
    found = folder.warning(SPEC.replace("slots: 25", f"slots: {slots}"))
    assert (found.code, found.severity, marked(found)) == (code, "note", str(slots))


def test_addresses_limit_the_radios_on_any_platform_but_only_tsch_has_a_tree(folder):
    assert [cell.radios for cell in folder.plant(SPEC).cells] == [1, 2]
    generic = SPEC.replace("platform: tsch", "")
    assert marked(folder.error(generic)) == "pumps"
    plant = folder.plant(generic.replace("clock_from: pumps", "radios: 1"))
    assert [(len(cell.macs), cell.radios) for cell in plant.cells] == [(1, 1), (2, 1)]


def test_the_columns_are_read_in_format_2_only(folder):
    rows = f"name,MAC,Clock from\na,{mac(1)},\nb,{mac(2).upper()}; {mac(3)},a\n"
    folder.write("cells.csv", rows)
    spec = f"{HEAD}interference: {{hops: 1}}\ncells: [include: cells.csv]\n"
    cells = folder.plant(f"format: 2\n{spec}").cells
    assert [(c.macs, c.clock_from) for c in cells] == [((mac(1),), None), ((mac(2), mac(3)), "a")]
    plant, warnings = folder.read(spec.replace("tsch", "generic"))
    assert [found.code for found in warnings] == ["unknown-column"] * 2
    assert not plant.cells[0].macs
