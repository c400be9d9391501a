"""What the report of a failed build says: one finding for each stretch, with its bars."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple, get_args

from fbc.emit.targets.html.headline import time_shown
from fbc.model.codes import Severity
from fbc.model.diagnostics import Diagnostic
from fbc.model.margins import due
from fbc.model.plant import Plant
from fbc.model.refusal import Refusal, refusal_in
from fbc.model.wording import counted

_MOST_FINDINGS = 8
_MOST_ROWS = 8
_GROUNDS = ("Proved impossible", "Not proved impossible")


class Row(NamedTuple):
    """One part of a load. Its bar starts where that of the row above ends."""

    name: str
    amount: str
    start: str
    end: str
    note: str


class Chart(NamedTuple):
    """A load, in parts, against the limit that it passes."""

    rows: list[Row]
    limit_at: str | None
    summary: str


class Finding(NamedTuple):
    """A diagnostic as the report of a failed build lists it."""

    diagnostic: Diagnostic
    remarks: str
    """Where it is, and whether it is proved."""
    chart: Chart | None
    sentences: list[str]
    details: str
    """Lines for a fixed-width font, if it has no data to draw."""


def failure_context(plant: Plant, diagnostics: Sequence[Diagnostic]) -> dict[str, Any]:
    """Returns the names that only the report of a failed build sees."""
    refusal = refusal_in(diagnostics)
    impossible = any(found.data.get("proven") for found in diagnostics if found.severity == "error")
    plain = "The required traffic cannot fit" if impossible else "The build failed"
    # The first of a stretch is its worst, and stands for the rest.
    leading: dict[object, Diagnostic] = {}
    for number, found in enumerate(diagnostics):
        leading.setdefault(found.data.get("stretch", (number,)), found)
    ordered = sorted(leading.values(), key=lambda found: get_args(Severity).index(found.severity))
    return {
        "headline": refusal["summary"] if refusal else plain,
        "tiles": [],
        "refusal": refusal,
        "findings": [_finding(plant, found, refusal) for found in ordered[:_MOST_FINDINGS]],
        "more_findings": max(0, len(ordered) - _MOST_FINDINGS),
    }


def _finding(plant: Plant, found: Diagnostic, refusal: Refusal | None) -> Finding:
    # The file's name alone, so that the report is the same from any folder.
    at, proven = found.position, found.data.get("proven")
    remarks = "" if at is None else f" at {PurePath(at.source.path).name}:{at.line}"
    if proven is not None:
        remarks += f"; {'' if proven else 'not '}proved impossible"
    if refusal is None or "stretch" not in found.data:
        return Finding(found, remarks, None, [], "\n".join(found.details))
    # The rest of the details is the terminal's form of the chart and of the verdict.
    grounds = [line for line in found.details if line.startswith(_GROUNDS)]
    reach = refusal["stretches"][found.data["stretch"]]["summary"]
    said = [reach, *grounds] if reach else grounds
    return Finding(found, remarks, _chart(plant, found.data), said, "")


def _chart(plant: Plant, data: Mapping[str, Any]) -> Chart | None:
    if "least_delay" in data:
        return _lateness(plant, data["flow"], data["least_delay"])
    load, capacity = data["load"], data["capacity"]
    parts = list(_parts([*data["loads"], *data.get("vehicle_loads", ())]))
    total = sum(amount for _, amount, _ in parts)
    if load > capacity and total != load:
        # The limit is on a radio, a few slots or whole channels, so the cells do not add up to it.
        parts = [("needed", load, "")]
    if load > capacity:
        return _stacked(parts, capacity, f"{load:,} of {capacity:,}: {load - capacity:,} too many")
    return _stacked(parts, None, f"{counted(total, 'grant')} in all") if total else None


def _parts(loads: list[dict[str, Any]]) -> Iterator[tuple[str, int, str]]:
    """Each cell or vehicle with its load and its heaviest flows. The lightest of many are one."""
    rest = []
    if len(loads) > _MOST_ROWS:
        loads = sorted(loads, key=lambda one: -one["load"])
        loads, rest = loads[: _MOST_ROWS // 2], loads[_MOST_ROWS // 2 :]
    for one in loads:
        heaviest = [f"{flow['flow']} {flow['grants']:,}" for flow in one["flows"]]
        heaviest += [f"its own {one['own']:,}"] if one["own"] else []
        yield one.get("cell") or one["station"], one["load"], ", ".join(heaviest)
    if rest:
        yield f"{len(rest):,} more", sum(one["load"] for one in rest), ""


def _lateness(plant: Plant, name: str, least: int) -> Chart:
    frame, flow = plant.superframe, next(flow for flow in plant.flows if flow.name == name)
    limit = due(flow, frame.slots)
    late = f"{time_shown(least - limit, frame)} too late, even with every slot"
    chart = _stacked([(name, least, "its least delay")], limit, late)
    return chart._replace(rows=[chart.rows[0]._replace(amount=time_shown(least, frame))])


def _stacked(parts: list[tuple[str, int, str]], limit: int | None, summary: str) -> Chart:
    total, start, rows = sum(amount for _, amount, _ in parts), 0, []
    for name, amount, note in parts:
        left, right = f"{start / total:.2%}", f"{(start + amount) / total:.2%}"
        rows.append(Row(name, f"{amount:,}", left, right, note))
        start += amount
    return Chart(rows, None if limit is None else f"{limit / total:.2%}", summary)
