"""How soon a spec past each limit is refused, and in how much memory."""

import tempfile
from pathlib import Path

from tests.benchmarks.measuring import python
from tests.benchmarks.past_limits import CASES, write

SECONDS, MEGABYTES = 5, 2000


def tables(_):
    return [refusals()]


def refusing(files):
    with tempfile.TemporaryDirectory() as folder:
        return python("-m", "fbc", "check", write(files, Path(folder)), exit_code=2)


def refusals():
    """A row for each spec that is slow or large, and one for all the others."""
    yield "Past the limit on", "With", "Time", "Memory"
    quick = []
    for name, (make, *sizes) in CASES.items():
        for size in sizes:
            used = refusing(make(size))
            if used.seconds < SECONDS and used.megabytes < MEGABYTES:
                quick.append(used)
            else:
                yield name, f"{size:,}", f"{used.seconds:.1f} s", f"{used.megabytes:.0f} MB"
    seconds, megabytes = map(max, zip(*quick, strict=True))
    yield f"the other {len(quick)}, at most", "", f"{seconds:.1f} s", f"{megabytes:.0f} MB"
