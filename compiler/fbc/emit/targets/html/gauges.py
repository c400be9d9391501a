"""How full the plant is, as the report draws it: a marker for each cell, a bar for each group."""

from typing import NamedTuple

from fbc.emit.targets.html.data import ReportCell, ReportData
from fbc.model.schedule import Crowding
from fbc.model.wording import counted, listed, with_vehicles

_MOST_GROUPS = 4
_MOST_OVERLOADED_GROUPS = 20
_LONGEST_LABEL = 15
_LETTERS_IN_A_BAR = 48
_LEVELS = (50, 75, 90, 100)
"""The percentages at which the map's colour steps up."""


class Marker(NamedTuple):
    """A cell's marker on the map."""

    name: str
    label: str
    percent: int
    level: int
    at_fault: bool


class BarSegment(NamedTuple):
    """One cell's part of a group's bar, or that of all its vehicles."""

    caption: str
    label: str
    """As much of the caption as fits."""
    width: str
    moves: bool = False


class GroupBar(NamedTuple):
    """The bar of a group of cells that all hear each other."""

    names: str
    load: int
    percent: int
    excess: int
    shares: list[BarSegment]
    capacity_at: str


def marker(cell: ReportCell, capacity: int, *, at_fault: bool) -> Marker:
    """Labels a cell, and colours it by the load of the fullest group around it."""
    name = cell.name
    # Names often differ only at their ends.
    label = name if len(name) <= _LONGEST_LABEL else f"{name[:8]}…{name[-6:]}"
    percent = _percent(cell.crowding.group_load, capacity)
    return Marker(name, label, percent, sum(percent >= step for step in _LEVELS), at_fault)


def tightest_groups(subject: ReportData) -> list[GroupBar]:
    """Draws a bar for each of the fullest groups, and for more if they are overloaded."""
    capacity, staying = subject.superframe.capacity, _staying_loads(subject)
    distinct = {
        (frozenset(cell.crowding.group), frozenset(cell.crowding.vehicles)): cell.crowding
        for cell in subject.cells
    }
    ranked = sorted(distinct.values(), key=lambda crowding: -crowding.group_load)
    overloaded = sum(crowding.group_load > capacity for crowding in ranked)
    shown = ranked[: max(_MOST_GROUPS, min(overloaded, _MOST_OVERLOADED_GROUPS))]
    full_width = max(1, capacity, *(crowding.group_load for crowding in shown))
    return [
        GroupBar(
            with_vehicles(_cells_text(crowding.group), crowding.vehicles),
            crowding.group_load,
            _percent(crowding.group_load, capacity),
            max(0, crowding.group_load - capacity),
            _shares(crowding, staying, subject, full_width),
            f"{capacity / full_width:.2%}",
        )
        for crowding in shown
    ]


def _cells_text(group: tuple[str, ...]) -> str:
    return f"{'cells' if len(group) > 1 else 'cell'} {listed(group, most=4)}"


def _staying_loads(subject: ReportData) -> dict[str, int]:
    """Returns each cell's load, less that of the vehicles which pass through it."""
    loads = {cell.name: cell.crowding.load for cell in subject.cells}
    for route, load in subject.vehicles.values():
        for cell in route:
            loads[subject.cells[cell].name] -= load
    return loads


def _shares(
    crowding: Crowding, staying: dict[str, int], subject: ReportData, full_width: int
) -> list[BarSegment]:
    """Divides a group's bar among its cells and its vehicles, which count once."""
    _, group, total, vehicles = crowding
    shares = [_share(name, staying[name], full_width) for name in group if staying[name]]
    if not vehicles:
        return shares
    moving = sum(subject.vehicles[name].load for name in vehicles)
    if moving + sum(staying[name] for name in group) != total:
        # Without a schedule, the grants that a vehicle's deadlines add are not known here.
        return [_share("cells and vehicles", total, full_width)]
    name = counted(len(vehicles), "vehicle") if vehicles[1:] else vehicles[0]
    return [*shares, _share(name, moving, full_width)._replace(moves=True)] if moving else shares


def _share(name: str, load: int, full_width: int) -> BarSegment:
    caption, part = f"{name}: {load}", load / full_width
    fitting = (text for text in (caption, str(load)) if len(text) + 1 <= part * _LETTERS_IN_A_BAR)
    return BarSegment(caption, next(fitting, ""), f"{part:.2%}")


def _percent(load: int, capacity: int) -> int:
    """Returns a load in percent, rounded away from 100, which so means exactly full."""
    whole, rest = divmod(100 * load, max(1, capacity))
    return whole + 1 if rest and load > capacity else whole
