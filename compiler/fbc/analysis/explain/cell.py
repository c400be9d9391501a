"""Explains a cell or a station: where its capacity goes."""

from collections import Counter
from collections.abc import Sequence

from fbc.analysis.explain.slot_grid import FREE, LETTERS, NEIGHBOUR, OTHER, OWN, RESERVED, slot_grid
from fbc.analysis.explain.subject import Subject, indented, place_text, route_facts
from fbc.model.schedule import Grant, Schedule, ScheduledCell, ScheduledStation
from fbc.model.wording import counted, listed, table
from fbc.planner.result.groups import Group

_LegendRow = tuple[str, str, int]
"""A mark in the grid, what it stands for, and how many pairs have it."""


def explain_cell(schedule: Schedule, cell: ScheduledCell) -> Subject:
    """Accounts for each of a cell's pairs: granted, lost to neighbours, reserved or free."""
    frame = schedule.superframe
    cells = {other.name: other for other in schedule.cells}
    held = {grant[:2] for grant in cell.grants}  # A vehicle's are in the neighbours' tables too.
    theirs = {name: {grant[:2] for grant in cells[name].grants} - held for name in cell.neighbours}
    denied = set[tuple[int, int]]().union(*theirs.values())
    if not schedule.synchronised:
        usable = set(range(frame.slots)).difference(frame.reserved)
        denied = {(slot, channel) for channel in {pair[1] for pair in denied} for slot in usable}
    marks, rows = _marked(cell.grants)
    free = frame.capacity - len(cell.grants) - len(denied)
    heard = listed([f"{name} ({len(pairs):,})" for name, pairs in theirs.items()], 4)
    rows += [
        (NEIGHBOUR, f"lost to {heard}", len(denied)),
        (RESERVED, "reserved", len(frame.reserved) * len(frame.channels)),
    ]
    rows = [row for row in rows if row[2]] + [(FREE, "free", free)]
    rejected = [
        f.name for f in schedule.flows if not f.admitted and cell.name in (f.cells or (f.cell,))
    ]
    assert cell.crowding is not None
    group = Group(cell.crowding.group, cell.crowding.vehicles)
    fullest = f"{group}, with {cell.crowding.group_load:,}"
    passing = [station.name for station in schedule.stations if cell.name in station.cells]
    lines = [
        *_legend(rows),
        "",
        *slot_grid(frame, dict.fromkeys(denied, NEIGHBOUR) | marks),
        "",
        f"The fullest group around it is {fullest} of {counted(frame.capacity, 'pair')}.",
        *([f"It keeps pairs for {listed(passing, 4)}, wherever they are."] if passing else []),
        *_clock(cell),
        *_rejected(rejected),
    ]
    facts = {
        "kind": "cell",
        "name": cell.name,
        "capacity": frame.capacity,
        "load": len(cell.grants),
        "lost_to_neighbours": len(denied),
        "free": free,
        "flows": dict(Counter(grant.flow for grant in cell.grants if grant.flow)),
        "rejected": rejected,
        **({"vehicles": passing} if passing else {}),
        **(
            {"clock_from": cell.clock_from, "beacon_slot": cell.beacon_slot} if _clock(cell) else {}
        ),
    }
    title = f"Cell {cell.name}: {len(cell.grants):,} of {counted(frame.capacity, 'pair')} granted"
    return Subject(facts, [title, *indented(lines)])


def explain_station(schedule: Schedule, station: ScheduledStation) -> Subject:
    """Shows when a station is on the air, and for which flows."""
    frame = schedule.superframe
    cell = next(cell for cell in schedule.cells if cell.name == station.cell)
    grants = [grant for grant in cell.grants if grant.station == station.name]
    marks, rows = _marked(grants)
    rejected = [f.name for f in schedule.flows if f.station == station.name and not f.admitted]
    tuning = station.tuning if station.channel is None else f"fixed on channel {station.channel}"
    title = (
        f"Station {station.name} (in {place_text(station)}, {tuning}): "
        f"on the air in {len(grants):,} of {counted(frame.usable_slots, 'slot')}"
    )
    facts = {
        "kind": "station",
        "name": station.name,
        "cell": station.cell,
        **route_facts(station),
        "channel": station.channel,
        "load": len(grants),
        "flows": dict(Counter(grant.flow for grant in grants if grant.flow)),
        "rejected": rejected,
    }
    lines = [*_legend(rows), "", *slot_grid(frame, marks), *_rejected(rejected)]
    return Subject(facts, [title, *indented(lines)])


def _marked(grants: Sequence[Grant]) -> tuple[dict[tuple[int, int], str], list[_LegendRow]]:
    """Gives each flow a letter, and returns the grid's marks and their legend."""
    counts = Counter(grant.flow for grant in grants if grant.flow).most_common()
    letters = {name: letter for (name, _), letter in zip(counts, LETTERS, strict=False)}
    rows: list[_LegendRow] = [
        (letters[name], name, count) for name, count in counts[: len(LETTERS)]
    ]
    rest = counts[len(LETTERS) :]
    rows.append((OTHER, counted(len(rest), "more flow"), sum(count for _, count in rest)))
    rows.append((OWN, "own load and upkeep", sum(grant.flow is None for grant in grants)))
    marks = {g[:2]: OWN if g.flow is None else letters.get(g.flow, OTHER) for g in grants}
    return marks, [row for row in rows if row[2]]


def _legend(rows: Sequence[_LegendRow]) -> list[str]:
    return table([(mark, meaning, f"{count:,}") for mark, meaning, count in rows], left=2)


def _clock(cell: ScheduledCell) -> list[str]:
    if cell.beacon_slot is None:
        return []
    role = f"takes its time from {cell.clock_from}" if cell.clock_from else "is a coordinator"
    return [f"It {role}, and sends its beacon in slot {cell.beacon_slot}."]


def _rejected(names: Sequence[str]) -> list[str]:
    return [f"Not admitted: {listed(names, 10)}."] if names else []
