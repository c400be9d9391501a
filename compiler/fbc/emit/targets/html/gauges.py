"""How full the plant is, as the report draws it: a bar for each of the fullest groups."""

from collections import defaultdict
from typing import NamedTuple

from fbc.emit.targets.html.data import ReportData
from fbc.model.schedule import Crowding
from fbc.model.wording import counted, listed, with_vehicles

_MOST_GROUPS = 4
_LETTERS_IN_A_BAR = 48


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
    alike: str
    """How many other groups are just as full, if any."""
    figures: str
    percent: str
    excess: str
    shares: list[BarSegment]
    capacity_at: str
    load_at: str


def tightest_groups(subject: ReportData) -> list[GroupBar]:
    """Draws a bar for each of the fullest groups. Those that are equally full share one."""
    capacity, staying = subject.superframe.capacity, _staying_loads(subject)
    distinct = {
        (frozenset(cell.crowding.group), frozenset(cell.crowding.vehicles)): cell.crowding
        for cell in subject.cells
    }
    by_load = defaultdict(list)
    for crowding in distinct.values():
        by_load[crowding.group_load].append(crowding)
    loads = sorted(filter(None, by_load), reverse=True)[:_MOST_GROUPS]
    full_width = max(1, capacity, *loads)
    return [_bar(by_load[load], staying, subject, full_width) for load in loads]


def percent_of(load: int, capacity: int) -> int:
    """Returns a load in percent, rounded away from 100, which so means exactly full."""
    whole, rest = divmod(100 * load, max(1, capacity))
    return whole + 1 if rest and load > capacity else whole


def percent_shown(load: int, capacity: int) -> str:
    """The same in words, in which a small load is not nothing."""
    percent = percent_of(load, capacity)
    return "<1%" if load and not percent else f"{percent:,}%"


def _bar(
    alike: list[Crowding], staying: dict[str, int], subject: ReportData, full_width: int
) -> GroupBar:
    crowding, capacity = alike[0], subject.superframe.capacity
    load = crowding.group_load
    return GroupBar(
        with_vehicles(_cells_text(crowding.group), crowding.vehicles),
        f"({counted(len(alike) - 1, 'more group')} as full)" if alike[1:] else "",
        f"{load:,} of {capacity:,}",
        percent_shown(load, capacity),
        f"{load - capacity:,} too many" if load > capacity else "",
        _shares(crowding, staying, subject, full_width),
        f"{capacity / full_width:.2%}",
        f"{load / full_width:.2%}",
    )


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
