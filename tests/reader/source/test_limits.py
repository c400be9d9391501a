"""Each limit is refused by name."""

import pytest

from fbc.reader.source import limits
from tests.reader.reading import BARE, PORTAL, TIMED, flow_spec

EXPLOSION = "x-0: &a0 [x, x]\n" + "".join(
    f"x-{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 10)
)
ALIAS_TOWER = "x-0: &a0 []\n" + "".join(f"x-{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 2000))


def cells(count, keys=""):
    return "cells:\n" + "".join(f"- {{name: c{n}, {keys.format(n)}}}\n" for n in range(count))


CASES = {
    "slots": (BARE.replace("10", "65536") + PORTAL, "65,535"),
    "channels": (BARE.replace("[1, 6]", str(list(range(257)))) + PORTAL, "256"),
    "cells": (BARE + "cells: [" + "a," * 100_001 + "]", "100,000"),
    "table": (
        f"superframe: {{slots: 65535}}\nchannels: {[*range(256)]}\n{cells(6)}",
        "100,000,000",
    ),
    "hops": (BARE + "interference: {hops: 4000}\n" + cells(3200), "5,000,000"),
    "range": (
        BARE + "interference: {range: 1e9}\n" + cells(3200, "position: [{}, 0]"),
        "5,000,000",
    ),
    "aliases": (BARE + PORTAL + EXPLOSION, "20,000,000"),
    "aliased-text": (f"x-a: &a {'x' * 10**6}\nx-b: [{'*a, ' * 200}]", "128 MB"),
    "nesting": (BARE + PORTAL + "x-a: " + "[" * 100_000, "32"),
    "aliased-nesting": (BARE + PORTAL + ALIAS_TOWER, "32"),
    "exponent": (flow_spec("period: 1e999999999"), "exponent of 60"),
    "small-exponent": (flow_spec("period: 1, reward: 1e-999999999"), "exponent of 60"),
    "digits": (BARE.replace("10", "9" * 5000) + PORTAL, "40 digits"),
    "long-period": (flow_spec("period: 1e13"), "1,000,000,000,000 slots"),
    "short-period": (flow_spec("period: 1e-7"), "millionth"),
    "precise-period": (flow_spec("period: 1.0000000000000000001"), "18 significant"),
    "size": (flow_spec("period: 1, size: 1e10"), "1,000,000,000 fragments"),
    "grants": (flow_spec("period: 0.001, size: 1e9"), "grants per superframe"),
    "slot-time": (TIMED.replace("1ms", "1e9s") + PORTAL, "3600s"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_limit_is_named(folder, case):
    spec, limit = CASES[case]
    assert limit in folder.error(spec).message


def test_the_limits_themselves_are_allowed(folder):
    spec = f"superframe: {{slots: 65535}}\nchannels: {[*range(256)]}\n{PORTAL}"
    assert folder.plant(spec + "x-a: " + "[" * 31 + "]" * 31).superframe.capacity == 65535 * 256
    assert folder.error(spec + "x-a: " + "[" * 32 + "]" * 32).code == "limit-exceeded"


def test_a_million_flows_are_counted_before_they_are_parsed(folder):
    spec = BARE + PORTAL + "flows:\n" + "  - {name: f}\n" * 1_000_001
    assert "1,000,000" in folder.error(spec).message


def test_included_rows_count_towards_a_lists_limit(folder):
    folder.write("cells.csv", "name\n" + "".join(f"c{n}\n" for n in range(100_000)))
    found = folder.error(BARE + "cells: [name: a, include: cells.csv]")
    assert ("100,000" in found.message, found.position.line) == (True, 100_001)


def test_all_files_share_the_limit_on_bytes(folder, monkeypatch):
    monkeypatch.setattr(limits, "INPUT_BYTES", 1000)
    folder.write("a.yaml", "#" * 600)
    folder.write("b.yaml", "#" * 600)
    found = folder.error(BARE + PORTAL + "flows: [include: a.yaml, include: b.yaml]")
    assert (found.code, "b.yaml" in found.message) == ("limit-exceeded", True)


def test_a_long_chain_of_includes(folder):
    for n in range(40):
        folder.write(f"{n}.yaml", f"- include: {n + 1}.yaml")
    assert "32" in folder.error(BARE + PORTAL + "flows: [include: 0.yaml]").message


def test_pairs_are_counted_once_however_they_are_stated(folder, monkeypatch):
    spec = BARE + "interference: {hops: 2, range: 3}\n" + cells(10, "position: [{}, 0]")
    monkeypatch.setattr(limits, "NEIGHBOUR_PAIRS", 9 + 8 + 7)
    assert len(folder.plant(spec).cells[5].neighbours) == 6
    assert folder.error(spec + "- {name: z, neighbours: [c0]}").code == "limit-exceeded"
