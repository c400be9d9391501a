"""Runs the command line, in this process or in a new one, and small specs to run it on."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

from fbc.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "fbc"]

FITS = """\
name: yard
superframe: {slots: 8}
channels: [1, 6]
interference: {hops: 1}
cells: [{name: a}, {name: b}, {name: c}]
stations: [{name: arm, cell: a}]
flows:
  - {name: pose, station: arm, period: 4}
  - {name: log, cell: b, period: 8, size: 3}
  - {name: video, cell: c, period: 2, reward: 5}
"""
REJECTS = FITS + "  - {name: flood, cell: b, period: 8, size: 13, reward: 1}\n"
OVERLOADED = FITS + "  - {name: flood, cell: b, period: 8, size: 13}\n"
GROWN = FITS + "  - {name: alarm, cell: b, period: 8}\n"


class Finished(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def document(self):
        return json.loads(self.out)

    @property
    def codes(self):
        return [found["code"] for found in self.document["diagnostics"]]


def run(*arguments):
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        code = main([str(argument) for argument in arguments])
    return Finished(code, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def spawn(*arguments, cwd=None, **environment):
    done = subprocess.run(
        [*COMMAND, *arguments], cwd=cwd, env=os.environ | environment, capture_output=True
    )
    return Finished(done.returncode, done.stdout.decode(), done.stderr.decode())


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def contents(folder):
    """Every file below a folder, with its bytes."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }
