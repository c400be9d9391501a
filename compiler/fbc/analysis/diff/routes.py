"""How vehicles' routes differ between two schedules, and what that asks of a rollout."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from fbc.model.schedule import Schedule, ScheduledStation


@dataclass(frozen=True, slots=True)
class RouteChange:
    """The cells that a station gains and loses, if it has a route in either schedule."""

    name: str
    gained: tuple[str, ...]
    lost: tuple[str, ...]


def vehicle_names(*schedules: Schedule) -> set[str]:
    """Names the stations that have a route in any of the schedules."""
    return {each.name for schedule in schedules for each in schedule.stations if each.cells}


def route_changes(old: Schedule, new: Schedule) -> tuple[RouteChange, ...]:
    """Lists the routes that differ, by the station's name."""
    changes = (
        RouteChange(after.name, _only_in(after, before), _only_in(before, after))
        for before, after in _successions(old, new)
        if before.name == after.name
    )
    return tuple(change for change in changes if change.gained or change.lost)


def route_precedences(
    old: Schedule, new: Schedule, flashed: Set[str], changed: Set[str]
) -> Iterator[tuple[str, str]]:
    """Pairs of `changed` cells, of which the first must not switch later than the second.

    A vehicle runs one table. So if it is `flashed`, no cell of its old route may switch later than
    it does, and none of its new route earlier: those on both switch together. The same goes for a
    station that starts or stops moving, as a base station without the mark never hands it over.
    """
    for before, after in _successions(old, new):
        sources, targets = ([c for c in _cells(each) if c in changed] for each in (before, after))
        if targets and (after.name in flashed or not (before.cells and after.cells)):
            # Going through one cell takes a pair for each cell, and not for each two.
            kept = set(sources)
            pivot = next((cell for cell in targets if cell in kept), targets[0])
            yield from ((source, pivot) for source in sources)
            yield from ((pivot, target) for target in targets)


def _successions(
    old: Schedule, new: Schedule
) -> Iterator[tuple[ScheduledStation, ScheduledStation]]:
    """Pairs each old station with the new ones that have its name or address, if either moves."""
    by_name = {each.name: each for each in old.stations}
    by_address = {each.mac: each.name for each in old.stations if each.mac}
    for after in sorted(new.stations, key=lambda each: each.name):
        for name in dict.fromkeys([after.name, by_address.get(after.mac or "", after.name)]):
            before = by_name.get(name)
            if before and (before.cells or after.cells):
                yield before, after


def _cells(station: ScheduledStation) -> tuple[str, ...]:
    return station.cells or (station.cell,)


def _only_in(station: ScheduledStation, other: ScheduledStation) -> tuple[str, ...]:
    others = set(_cells(other))
    return tuple(cell for cell in _cells(station) if cell not in others)
