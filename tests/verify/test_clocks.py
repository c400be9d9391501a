"""Breaks a sound tree of clocks in each way, in its schedule.json."""

import copy
import json
from dataclasses import replace

import networkx as nx
import pytest

from fbc.reader import read_plant
from fbc.schedule_json import read_schedule
from fbc.verify import verify_schedule
from tests.platforms.tsch.plants import compiled, mac, spec_of


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    """Five cells in a row. The middle one is the coordinator, and the spec reserves slot 24."""
    folder, spec = tmp_path_factory.mktemp("chain") / "out", spec_of(nx.path_graph(5))
    spec["superframe"]["reserved"], spec["cells"][4]["clock_from"] = [24], "c3"
    document = compiled(spec, folder, "--target", "json")
    assert [cell["clock_from"] for cell in document["cells"]] == ["c1", "c2", None, "c2", "c3"]
    return read_plant(folder.with_suffix(".yaml"), {})[0], document, folder


def errors(chain, edits, plant=None, **top):
    document = copy.deepcopy(chain[1]) | top
    for number, edit in edits.items():
        document["cells"][number] |= edit
    if "reserved" not in top:
        del document["reserved"]
    (chain[2] / "edited.json").write_text(json.dumps(document))
    found = verify_schedule(plant or chain[0], read_schedule(chain[2] / "edited.json"))
    assert all(each.position for each in found)
    return " ".join(f"{each.code}: {each.message}" for each in found if each.severity == "error")


@pytest.mark.parametrize(
    ("edits", "says"),
    [
        ({0: {"clock_from": "c2"}}, "not its neighbour"),
        ({0: {"clock_from": "nowhere"}}, "not its neighbour"),
        ({4: {"clock_from": None}}, "the spec says c3"),
        ({0: {"clock_from": None}}, "two coordinators"),
        ({2: {"clock_from": "c1"}}, "cycle"),
        ({0: {"beacon_slot": None}}, "no `beacon_slot`"),
        ({0: {"beacon_slot": 25}}, "outside slots"),
        ({0: {"beacon_slot": 24}}, "which the spec reserves"),
        ({0: {"mac": [mac(9)]}}, "mote-mismatch"),
        ({0: {"mote_channels": [None]}}, "mote-mismatch"),
        ({0: {"mote_channels": [15, 20]}}, "mote-mismatch"),
    ],
)
def test_a_broken_tree_is_refused(chain, edits, says):
    assert says in errors(chain, edits)


def test_two_beacons_share_a_slot_only_where_nobody_waits_for_one_and_hears_the_other(chain):
    for other, collides in {1: True, 2: True, 3: False, 4: False}.items():
        edits = {0: {"beacon_slot": 23}, other: {"beacon_slot": 23}}
        assert ("beacon-collision" in errors(chain, edits)) == collides
    alike = {1: {"beacon_slot": 23}, 3: {"beacon_slot": 23}}
    assert "beacon-collision" not in errors(chain, alike)
    rerooted = {1: alike[1] | {"clock_from": None}, 2: {"clock_from": "c1"}}
    assert "c2 needs the beacon of c1" in errors(chain, alike | rerooted)


def test_beacon_slots_are_reserved_and_the_sequence_is_the_specs(chain):
    assert errors(chain, {}, reserved=chain[1]["reserved"]) == ""
    assert "`reserved`" in errors(chain, {}, reserved=[24])
    assert "`channels`" in errors(chain, {}, channels=[20, 15, 25, 26])
    taken = chain[1]["cells"][4]["grants"][0]["slot"]
    assert "grant-reserved" in errors(chain, {0: {"beacon_slot": taken}})


def test_each_limit_of_the_rules_is_checked(chain):
    plant = chain[0]

    def under(**rules):
        return errors(chain, {}, replace(plant, rules=replace(plant.rules, **rules)))

    assert under(clock_hops=3, sender_frames=2, queue_grants=1) == ""
    assert "more than 2 beacons" in under(clock_hops=2)
    assert "can hold 2 frames" in under(sender_frames=1)
    flows = (plant.flows[0], replace(plant.flows[1], direction="uplink"), *plant.flows[2:])
    document = chain[1]["cells"][0]
    both_up = {"grants": [grant | {"direction": "uplink"} for grant in document["grants"]]}
    one_queue = replace(plant, flows=flows, rules=replace(plant.rules, queue_grants=1))
    assert "has 2 grants" in errors(chain, {0: both_up}, one_queue, flows=[])
    mixed = replace(plant, flows=(replace(flows[0], retries=1), *flows[1:]))
    assert "whose `retries` differ" in errors(chain, {0: both_up}, mixed, flows=[])


def test_too_many_beacons_are_found_behind_cells_without_stations(tmp_path):
    spec = spec_of(nx.path_graph(5))
    spec["stations"] = [each for each in spec["stations"] if each["cell"] in ("c0", "c4")]
    names = {station["name"] for station in spec["stations"]}
    spec["flows"] = [flow for flow in spec["flows"] if flow["station"] in names]
    document = compiled(spec, tmp_path / "out", "--target", "json")
    plant = read_plant(tmp_path / "out.yaml", {})[0]
    for most in (1, 2, 3):
        limited = replace(plant, rules=replace(plant.rules, clock_hops=most))
        found = errors((plant, document, tmp_path), {}, limited)
        assert found.count(f"more than {most} beacons") == (2 if most < 3 else 0)
