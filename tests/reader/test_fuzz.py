"""Damaged files give diagnostics that can be shown, and never another exception."""

import random

import pytest

from fbc.cli.formats.text import print_text
from fbc.model.diagnostics import InputError
from tests.reader.reading import EXAMPLES, TIMED, flow_spec

PIECES = [
    *(bytes([byte]) for byte in b"\t\n\r\0 \"'\\,;:-#[]{}&*!|>%?.e0_\xff\x85\xa0"),
    *(text.encode() for text in ("<<: ", "*pose", "- ", "---\n", "1e60", "\u2028", "²", "٣", "µ")),
    *(b"1e999", b"9" * 50, b"Hz", b"min", b"include: ", b"null", b"\\u", b"\\ud800", b"sep="),
]


def damage(data, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randint(0, len(data))
        data = data[:at] + rng.choice([b"", *PIECES]) + data[at + rng.choice([0, 0, 1, 3, 40]) :]
    return data


def check(folder, spec):
    try:
        diagnostics = folder.read(spec)[1]
    except InputError as error:
        diagnostics = error.diagnostics
        assert any(found.severity == "error" for found in diagnostics)
    for found in diagnostics:
        assert found.hint
        assert 1 <= found.position.line <= found.position.source.text.count("\n") + 1
    print_text(diagnostics)


@pytest.mark.parametrize("seed", range(3))
def test_damaged_yaml(folder, seed):
    rng, clean = random.Random(seed), (EXAMPLES / "tunnel.yaml").read_bytes()
    for _ in range(100):
        check(folder, damage(clean, rng))


@pytest.mark.parametrize("seed", range(3))
def test_damaged_csv(folder, seed):
    rng, spec = random.Random(seed), (EXAMPLES / "hall.yaml").read_bytes()
    clean = (EXAMPLES / "hall-flows.csv").read_bytes()[:250]
    for _ in range(100):
        folder.write("hall-flows.csv", damage(clean, rng))
        check(folder, spec)


def test_damaged_units(folder):
    rng = random.Random(0)
    for _ in range(300):
        key, clean = rng.choice([("deadline", b"1.5ms"), ("size", b"2 KiB"), ("reward", b"1.25")])
        spec = flow_spec(f"period: 1s, {key}: '@'", TIMED).encode()
        check(folder, spec.replace(b"@", damage(clean, rng)))
