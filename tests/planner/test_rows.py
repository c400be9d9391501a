"""Every row of every program is guarded: drop it or tighten it, and brute force disagrees.

The rows of `fbc/planner/a/b.py` are guarded by `tests/planner/a/test_b.py`. That module has
`cases()`, and a `check(case)` that asserts agreement with brute force.
"""

import importlib
from pathlib import Path

import pytest

from tests.planner.rows import alterations, altered, every_row, most_lowered, rows_in

ROWS = every_row()

UNNOTICED = {
    ("program.require(((variable, 1) for variable in taken), 1, 1)", most_lowered): (
        "with no point taken, the program has no answer to compare"
    ),
}
"""Why no case can show this alteration of the row with this source. List a redundant row here."""


def guard_of(row):
    return importlib.import_module(
        ".".join(["tests.planner", *row.path.parent.parts, f"test_{row.path.stem}"])
    )


def first_disagreement(row, alteration):
    """A case that agrees with brute force only while the row is as written, or None."""
    guard = guard_of(row)
    with altered(row, alteration) as written:
        case = next((case for case in guard.cases() if disagrees(guard, case)), None)
    assert written, f"no case has a row from {row}"
    if case is not None:
        guard.check(case)
    return case


def disagrees(guard, case):
    try:
        guard.check(case)
    except AssertionError:
        return True
    except (LookupError, ValueError):
        # The planner could not read its own solution back, which says nothing of the comparison.
        return False
    return False


@pytest.mark.parametrize(
    ("row", "alteration"),
    [
        pytest.param(row, alteration, id=f"{row} {alteration.__name__}")
        for row in ROWS
        for alteration in alterations(row)
    ],
)
def test_brute_force_notices_an_altered_row(row, alteration):
    case = first_disagreement(row, alteration)
    if (row.source, alteration) in UNNOTICED:
        assert case is None, "it is noticed after all"
    else:
        assert case is not None, f"no case depends on {row.source}"


def test_the_rows_that_are_excused_exist():
    assert ROWS
    assert {source for source, _ in UNNOTICED} <= {row.source for row in ROWS}


def test_a_row_is_found_with_its_lines_and_sides():
    source = "a.require(x, 1)\nb.c.require(\n x, most=1\n)\n[a.require(x, 0, 0) for x in y]"
    assert [(row.lines, row.sides) for row in rows_in(source, Path("new.py"))] == [
        (range(1, 2), {"least"}),
        (range(2, 5), {"most"}),
        (range(5, 6), {"least", "most"}),
    ]


@pytest.mark.parametrize("source", ["add = a.require", "a.require(x, 1), a.require(y, 1)"])
def test_a_row_that_could_not_be_altered_alone_is_refused(source):
    with pytest.raises(ValueError, match=r"new\.py:1"):
        rows_in(source, Path("new.py"))
