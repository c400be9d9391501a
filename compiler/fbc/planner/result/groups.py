"""Tells a group of the search's cells as users know it: base stations, and vehicles."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fbc.model.wording import listed
from fbc.planner.instance.instance import Instance


class Group(NamedTuple):
    """The names of some cells, and of the vehicles that compete with them."""

    cells: tuple[str, ...]
    vehicles: tuple[str, ...]

    @property
    def is_one(self) -> bool:
        """Whether it takes a verb in the singular."""
        return len(self.cells) + len(self.vehicles) == 1

    def __str__(self) -> str:
        if not self.vehicles:
            return listed(self.cells)
        vehicles = f"the vehicle{'s' * (len(self.vehicles) > 1)} {listed(self.vehicles, 4)}"
        return listed([*self.cells[:5], *_more(self.cells[5:]), vehicles], 7)


def _more(cells: Sequence[str]) -> list[str]:
    return [f"{len(cells):,} more cells"] if len(cells) > 1 else list(cells)


def group_of(instance: Instance, cells: Sequence[int]) -> Group:
    """These cells by name, with each route told as its vehicles."""
    routes = [cell for cell in cells if instance.cells[cell].route]
    vehicles = sorted(station for route in routes for station in instance.stations_in[route])
    return Group(
        tuple(instance.cells[n].source.name for n in cells if not instance.cells[n].route),
        tuple(instance.stations[station].source.name for station in vehicles),
    )


def where(instance: Instance, cells: Sequence[int]) -> list[str]:
    """The base stations among the cells. If all are routes, those at which most of them meet."""
    if names := group_of(instance, cells).cells:
        return list(names)
    passing = Counter(host for route in cells for host in instance.hosts(route))
    most = max(passing.values())
    return [instance.cells[host].source.name for host in sorted(passing) if passing[host] == most]
