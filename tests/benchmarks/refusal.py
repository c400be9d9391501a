"""Refusing an overloaded plant, beside compiling it with the channels that it lacks."""

import random
import tempfile
import time
from pathlib import Path

import fbc
from tests.overfull import overfull, with_mend, written

_RUNS = 2
_PLANTS = [
    *((kind, 25) for kind in ("bulk", "deadlines", "fixed stations", "vehicles", "loops")),
    ("rt-wifi", 25),
    ("tsch", 12),
    *((kind, 200) for kind in ("bulk", "deadlines", "fixed stations")),
]


def tables(_):
    yield _rows()


def _rows():
    yield (
        "Plant",
        "Cells",
        "Flows as written",
        "Worst group",
        "Mends",
        "Refusal",
        "Compile",
        "Ratio",
    )
    for kind, cells in _PLANTS:
        for fullness in (1, 3):
            spec = overfull(kind, random.Random(0), cells, fullness, 1 if kind == "tsch" else 3)
            yield kind, cells, f"{len(spec['flows']):,}", *measured(spec)


def measured(spec):
    """Each time is the least CPU time of a few runs, from the file to an error or a new folder."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        refusing, (worst, *_) = _timed(written(spec, folder / "full.yaml"))
        mends = worst.data["verdict"]["mends"]
        room = next(mend for mend in mends if mend["kind"] in ("add-channels", "add-radios"))
        compiling, errors = _timed(written(with_mend(spec, room), folder / "roomy.yaml"))
    assert not errors
    full = f"{worst.data['load'] / worst.data['capacity']:.0%}"
    return (
        full,
        len(mends),
        f"{refusing:.2f} s",
        f"{compiling:.2f} s",
        f"{refusing / compiling:.1f}",
    )


def _timed(path):
    times = []
    for run in range(_RUNS):
        start, errors = time.process_time(), []
        try:
            fbc.compile_spec(path, path.with_name(f"build-{run}"))
        except fbc.RefusedError as refusal:
            errors = [found for found in refusal.diagnostics if found.severity == "error"]
        times.append(time.process_time() - start)
    return min(times), errors
