"""Any schedule.json gives a Schedule or an error at the right place, and never a traceback."""

import copy
import json
import pickle
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fbc.model.diagnostics import InputError
from fbc.model.schedule import Grant
from fbc.schedule_json import plant_document, read_schedule
from tests.emit.schedules import drift, render
from tests.fleets import road

CLEAN = render(drift(), [])["schedule.json"].decode()
FUZZ = settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


@pytest.fixture
def read(tmp_path):
    def read(content):
        if isinstance(content, dict):
            content = json.dumps(content, indent=1)
        path = tmp_path / "schedule.json"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_schedule(path)

    return read


def errors(read, content):
    with pytest.raises(InputError) as refusal:
        read(content)
    return refusal.value.diagnostics


def underlined(position):
    start = position.column - 1
    return position.source.line(position.line)[start : start + position.length]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(encoding, newline, read):
    assert read(CLEAN.replace("\n", newline).encode(encoding)) == drift()


def test_another_tools_spelling(read):
    document = json.loads(CLEAN, parse_int=float) | {"generator": {"any": [[]]}}
    document["cells"][0]["grants"].reverse()
    document["stations"][2]["mac"] = "02-00-00-00-AB-FF"
    assert read(json.dumps(document, sort_keys=True)) == drift()


def test_a_moving_flow_takes_what_it_leaves_out_from_its_station_and_one_cell(read):
    document = plant_document(road())
    for flow in document["flows"]:
        for key in ("cell", "cells", "fragments"):
            flow.pop(key, None)
    assert read(document) == road()


def test_a_route_has_several_cells_and_each_once(read):
    document = plant_document(road())
    document["stations"][2]["cells"] = ["d"]
    assert read(document) == road()
    document["stations"][2]["cells"] = ["d", "d"]
    assert "different names" in errors(read, document)[0].message


def test_only_the_essentials(read):
    grants = [{"slot": 99, "channel": -4, "flow": "unknown"}, {"slot": 0, "channel": 1}]
    schedule = read({"slots": 3, "channels": [1], "cells": [{"name": "../x", "grants": grants}]})
    assert schedule.cells[0].grants == (Grant(0, 1), Grant(99, -4, "unknown"))
    assert (schedule.superframe.slots, schedule.flows, schedule.cells[0].folder) == (3, (), "x")


def test_flows_and_grants_supply_what_the_other_leaves_out(read):
    grants = [
        {"slot": 0, "channel": 1, "flow": "a", "station": "s", "direction": "downlink"},
        {"slot": 1, "channel": 1, "flow": "b"},
    ]
    flows = [{"name": "a"}, {"name": "b", "station": "t", "direction": "uplink"}, {"name": "c"}]
    cells = [{"name": 1, "grants": grants}]
    schedule = read({"slots": 3, "channels": [1], "cells": cells, "flows": flows})
    a, _, c = schedule.flows
    assert (a.cell, a.station, a.direction, a.admitted, a.fragments) == (
        "1",
        "s",
        "downlink",
        True,
        1,
    )
    assert schedule.cells[0].grants[1] == Grant(1, 1, "b", "t", "uplink")
    assert not c.admitted


def test_an_edited_period_wins_over_the_exact_one_beside_it(read):
    assert read(CLEAN).flows[1].period == Fraction(625, 96)
    assert read(CLEAN.replace("6.510416666666667", "7.1")).flows[1].period == Fraction(71, 10)


def test_origins_point_into_the_file(read):
    document = json.loads(CLEAN)
    document["cells"][0]["grants"].reverse()
    schedule = pickle.loads(pickle.dumps(read(json.dumps(document, ensure_ascii=False))))
    portal, south = schedule.cells

    for index, grant in enumerate(portal.grants):
        assert json.loads(underlined(portal.origin.of(f"grants.{index}"))) == grant._asdict()
    assert underlined(south.origin.of("name")) == '"Süd"'
    assert underlined(schedule.origin.of("admission.bound")) == "47"
    assert underlined(schedule.stations[1].origin.of("channel")) == "1"
    assert underlined(schedule.flows[1].origin.of("worst_delay")) == "6"
    assert schedule.flows[2].origin.of("worst_delay") == schedule.flows[2].origin.entry
    assert "worst_delay" not in schedule.flows[2].origin.values
    assert read(CLEAN).origin.of("slots")[1:4] == (5, 12, 2)


@pytest.mark.parametrize(
    ("old", "new", "code", "words", "place"),
    [
        ('"format": 1', '"format": 2, "slots2": []', "too-new", "needs a newer fbc", "2"),
        ('"slots": 10', '"slots": 10, "slots": 11', "syntax", "given twice", '"slots"'),
        ('"slots": 10', '"slots": NaN', "syntax", "not a number", "NaN"),
        ('"slots": 10', '"slots": -Infinity', "syntax", "too large", "-Infinity"),
        ('"slots": 10', '"slots": 1e999999999', "syntax", "too large", "1e999999999"),
        ('"slots": 10', f'"slots": {"9" * 5000}', "syntax", "too large", "9" * 5000),
        ('"slots": 10', '"slots": 65536', "invalid", "1 to 65,535", "65536"),
        ('"slots": 10', '"slots": true', "invalid", "whole number", "true"),
        ('"slots": 10', '"slots": null', "invalid", "whole number", "null"),
        ('"slots": 10,', "", "invalid", "`slots` is missing", "{"),
        ('"slots": 10', '"slots": 10 // ten', "syntax", "no comments", "/"),
        ('"slots": 10', '"slots": 10,', "syntax", "comma too many", ","),
        ('  "slots"', '<<<<<<< HEAD\n"slots"', "syntax", "merge conflict", "<"),
        ("[1, 6, 11]", "[1, 6, 6]", "invalid", "different", "[1, 6, 6]"),
        ("[1, 6, 11]", "[" * 70 + "]" * 70, "syntax", "nested", "["),
        ("[1, 6, 11]", "[" * 100_000, "syntax", "nested", "["),
        ('"north-drift"', r'"a\ud800"', "syntax", "surrogate", r'"a\ud800"'),
        ('"slot": 4', '"slot": 4.5', "invalid", "`slot` must be a whole", "4.5"),
        ('"slot": 4', '"slot": "4"', "invalid", "`slot` must be a whole", '"4"'),
        ('"name": "speed"', '"name": "pose"', "invalid", "two of `flows`", '"pose"'),
        ('"grants": []', '"grants": [7]', "invalid", "must be an object", "7"),
        ('"625/96"', '"1/0"', "invalid", "fraction", '"1/0"'),
    ],
    ids=lambda value: value[:24],
)
def test_one_fault_gives_one_error_at_its_place(old, new, code, words, place, read):
    (error,) = errors(read, CLEAN.replace(old, new))
    assert error.code == f"schedule-{code}"
    assert words in error.message
    assert underlined(error.position) == place


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (CLEAN[: CLEAN.index('"cells"')], "ends too early"),
        ("superframe: {slots: 3}", "another file"),
        ('{"superframe": {}, "cells": []}', "looks like a spec"),
        ("[1, 2]", "not a schedule"),
        (render(drift(), ["json"])["cells/portal/schedule.json"], "one base station's"),
        (CLEAN.encode("cp1252"), "not text in UTF-8"),
    ],
    ids=lambda value: value[:12],
)
def test_the_wrong_file(content, words, read):
    (error,) = errors(read, content)
    assert words in error.message
    assert error.position is not None


def test_a_whole_surrogate_pair_is_a_character(read):
    assert read(CLEAN.replace("north-drift", r"\ud83d\ude00 \\ud800")).name == "😀 \\ud800"


def test_several_faults_are_reported_together(read):
    damaged = CLEAN.replace('"slot": 4', '"slot": []').replace('"fixed"', '"loose"')
    assert len(errors(read, damaged)) == 4


def test_a_folder_without_a_schedule(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*schedule\.json"):
        read_schedule(tmp_path)


def assert_read_or_refused(read, content):
    try:
        schedule = read(content)
    except InputError as refusal:
        assert all(error.position for error in refusal.diagnostics)
    else:
        for cell in schedule.cells:
            assert cell.origin.entry
            assert all(f"grants.{n}" in cell.origin.values for n in range(len(cell.grants)))


PIECES = [*'{}[]",:\\-.e09 \n\0', "null", "NaN", "1e400", "\\ud800", "\\u", '"slot":1,', "[" * 99]


@FUZZ
@given(st.lists(st.tuples(st.integers(0, len(CLEAN)), st.integers(0, 9), st.sampled_from(PIECES))))
def test_damaged_text(read, edits):
    text = CLEAN
    for start, length, piece in edits[:3]:
        text = text[:start] + piece + text[start + length :]
    assert_read_or_refused(read, text)


def routes(value, route=()):
    steps = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for step in steps:
        yield (*route, step)
        yield from routes(value[step], (*route, step))


@pytest.mark.parametrize("odd", [None, True, -1, 10**400, 1e308, "", "9" * 300, [], [[]], {}])
def test_any_value_in_any_place(odd, read):
    document = plant_document(drift())
    one_of_each = {tuple(s for s in route if type(s) is str): route for route in routes(document)}
    for *route, last in one_of_each.values():
        damaged = holder = copy.deepcopy(document)
        for step in route:
            holder = holder[step]
        holder[last] = odd
        assert_read_or_refused(read, json.dumps(damaged))
