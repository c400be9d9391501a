"""Finds each kind of row in the planner's source, and alters it while the programs run."""

import ast
import inspect
import math
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

from fbc.planner.solvers.program import Program

PLANNER = Path(inspect.getfile(Program)).parents[1]


@dataclass(frozen=True)
class Row:
    """One call of `require`."""

    path: Path
    """Within the planner."""
    lines: range
    source: str
    sides: frozenset[str]
    """Which of "least" and "most" it gives."""

    def __str__(self):
        return f"{self.path.as_posix()}:{self.lines.start}"

    def is_written_at(self, frame):
        in_file = Path(frame.f_code.co_filename) == PLANNER / self.path
        return in_file and frame.f_lineno in self.lines


def every_row():
    """Raises if `require` is used in a way that would hide a row."""
    rows = []
    for path in sorted(PLANNER.rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        rows += rows_in(source, path.relative_to(PLANNER)) if "require" in source else []
    return rows


def rows_in(source, path):
    nodes = list(ast.walk(ast.parse(source)))
    calls = {node.func: node for node in nodes if isinstance(node, ast.Call)}
    rows = []
    for node in nodes:
        if isinstance(node, ast.Attribute) and node.attr == "require":
            if (call := calls.get(node)) is None:
                raise ValueError(f"{path}:{node.lineno}: call `require` directly")
            lines = range(call.lineno, call.end_lineno + 1)
            if any(set(lines).intersection(row.lines) for row in rows):
                raise ValueError(f"{path}:{node.lineno}: give each `require` its own lines")
            given = {*("least", "most")[: len(call.args[1:])], *(k.arg for k in call.keywords)}
            rows.append(Row(path, lines, ast.unparse(call), frozenset(given - {"terms"})))
    return sorted(rows, key=lambda row: row.lines.start)


def dropped(least, most):
    return -math.inf, math.inf


# An equation moves by one: with one side past the other, any instance at all would show it.
def least_raised(least, most):
    return least + 1, max(most, least + 1)


def most_lowered(least, most):
    return min(least, most - 1), most - 1


def alterations(row):
    """The row dropped, and tightened by one on each side that it has."""
    tightenings = {"least": least_raised, "most": most_lowered}
    return [dropped, *(tightenings[side] for side in sorted(row.sides))]


@contextmanager
def altered(row, alteration):
    """Changes the limits of every row of this kind. Yields a list that grows with each one."""
    require, written = Program.require, []

    def require_altered(program, terms, least=-math.inf, most=math.inf):
        if row.is_written_at(inspect.currentframe().f_back):
            least, most = alteration(least, most)
            written.append((least, most))
        return require(program, terms, least, most)

    with mock.patch.object(Program, "require", require_altered):
        yield written
