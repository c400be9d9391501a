"""The table of an overloaded group: one bar per cell, laid end to end against the capacity."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from fbc.model.plant import Cell, Station
from fbc.planner.instance.instance import Instance

_BAR_WIDTH = 26
_MOST_ROWS = 8
_HEAVIEST = 3
_LONGEST_NAME = 24


def cell_facts(instance: Instance, cells: Sequence[int]) -> list[dict[str, Any]]:
    """Each base station's name, line, required load and heaviest flows, as JSON values."""
    facts = []
    for cell in (cell for cell in cells if not instance.cells[cell].route):
        source, flows = instance.cells[cell].source, instance.required_in[cell]
        for_flows = sum(demand.count for demand in instance.demands(cell, flows) if demand.flows)
        load = instance.required_loads[cell]
        facts.append({"cell": source.name, **_facts(instance, source, flows, load, for_flows)})
    return facts


def vehicle_facts(instance: Instance, cells: Sequence[int]) -> list[dict[str, Any]]:
    """The same for each vehicle that has required flows on the routes among these cells."""
    sent: dict[int, list[int]] = {}
    for route in (cell for cell in cells if instance.cells[cell].route):
        for flow in instance.required_in[route]:
            sent.setdefault(instance.flows[flow].station or 0, []).append(flow)
    facts = []
    for station, flows in sorted(sent.items()):
        source = instance.stations[station].source
        load = instance.load(instance.stations[station].cell, flows)
        facts.append({"station": source.name, **_facts(instance, source, flows, load, load)})
    return facts


def _facts(
    instance: Instance, source: Cell | Station, flows: Sequence[int], load: int, for_flows: int
) -> dict[str, Any]:
    heaviest = sorted(flows, key=lambda flow: -instance.demand((flow,)).count)[:_HEAVIEST]
    position = source.origin.of("name")
    return {
        "line": position.line if position else None,
        "load": load,
        "own": load - for_flows,
        "flows": [
            {"flow": instance.flows[flow].source.name, "grants": instance.demand((flow,)).count}
            for flow in heaviest
        ],
    }


def load_table(facts: Sequence[dict[str, Any]], capacity: int | None) -> list[str]:
    """With a capacity, `|` marks it, and what lies beyond it is drawn as `!`."""
    total = sum(fact["load"] for fact in facts)
    rows = [_row(list(alike)) for _, alike in groupby(facts, _likeness)]
    if len(rows) > _MOST_ROWS:
        rows.sort(key=lambda row: -row[2])
        rest = rows[_MOST_ROWS - 1 :]
        rows[_MOST_ROWS - 1 :] = [(f"{len(rest):,} more", "", sum(row[2] for row in rest), "")]
    heading = " or ".join(dict.fromkeys("cell" if "cell" in f else "vehicle" for f in facts))
    lines = [(heading, "line", "grants", "", "heaviest")]
    start = 0
    for name, line, load, heaviest in rows:
        bar = _bar(start, start + load, total, capacity)
        lines.append((name, line, f"{load:,}", bar, heaviest))
        start += load
    if capacity and total > capacity:
        over = f"{total - capacity:,} over {capacity:,} ({-(-100 * total // capacity):,}%)"
        lines.append(("total", "", f"{total:,}", _bar(0, total, total, capacity), over))
    widths = [max(len(line[column]) for line in lines) for column in range(4)]
    return [
        f"{a:<{widths[0]}}  {b:>{widths[1]}}  {c:>{widths[2]}}  {d:<{widths[3]}}  {e}".rstrip()
        for a, b, c, d, e in lines
    ]


def _likeness(fact: dict[str, Any]) -> object:
    """The same for vehicles that `count` has copied."""
    return (fact["line"], fact["load"]) if "station" in fact and fact["line"] else id(fact)


def _row(alike: Sequence[dict[str, Any]]) -> tuple[str, str, int, str]:
    first = alike[0]
    name = _short(first.get("cell") or first["station"])
    name += f" and {len(alike) - 1:,} more" if alike[1:] else ""
    return name, str(first["line"] or ""), first["load"] * len(alike), _heaviest(first)


def _bar(start: int, end: int, total: int, capacity: int | None) -> str:
    if capacity is None or total <= capacity:
        return "#" * -(-(end - start) * _BAR_WIDTH // max(1, total))
    within = min(_BAR_WIDTH - 1, max(1, _BAR_WIDTH * capacity // total))

    def stretch(low: int, high: int, width: int, mark: str) -> str:
        first, last = max(start, low) - low, min(end, high) - low
        if last <= first:
            return " " * width
        left = min(width - 1, first * width // (high - low))
        return (" " * left + mark * max(1, last * width // (high - low) - left)).ljust(width)

    return (
        f"{stretch(0, capacity, within, '#')}|{stretch(capacity, total, _BAR_WIDTH - within, '!')}"
    )


def _heaviest(fact: dict[str, Any]) -> str:
    parts = [(flow["grants"], _short(flow["flow"])) for flow in fact["flows"]]
    if fact["own"]:
        parts.append((fact["own"], "(own)"))
    parts.sort(key=lambda part: -part[0])
    return ", ".join(f"{name} {grants:,}" for grants, name in parts[:_HEAVIEST])


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."
