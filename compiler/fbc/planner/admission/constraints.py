"""Limits on the cells' loads that every schedule obeys."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fbc.planner.admission.profiles import RewardProfile


class CapacityConstraint(NamedTuple):
    """These cells together get at most `capacity`."""

    cells: tuple[int, ...]
    capacity: int


def fits(rows: Iterable[CapacityConstraint], loads: Sequence[int]) -> bool:
    return all(sum(loads[cell] for cell in row.cells) <= row.capacity for row in rows)


def loads_at(menus: Sequence[RewardProfile], points: Sequence[int]) -> list[int]:
    return [menu.loads[point] for menu, point in zip(menus, points, strict=True)]


def reward_at(menus: Sequence[RewardProfile], points: Sequence[int]) -> int:
    return sum(menu.rewards[point] for menu, point in zip(menus, points, strict=True))


def binding(
    rows: Iterable[CapacityConstraint], menus: Sequence[RewardProfile]
) -> list[CapacityConstraint]:
    """The rows that some choice from the menus would break."""
    greatest = [menu.loads[-1] for menu in menus]
    return [row for row in rows if not fits([row], greatest)]


def trimmed(
    menus: Sequence[RewardProfile], rows: Iterable[CapacityConstraint]
) -> list[RewardProfile]:
    """Without the points that the neighbours' least loads rule out. Points keep their numbers."""
    ceilings = [menu.loads[-1] for menu in menus]
    for row in rows:
        slack = row.capacity - sum(menus[cell].loads[0] for cell in row.cells)
        for cell in row.cells:
            ceilings[cell] = min(ceilings[cell], menus[cell].loads[0] + slack)
    return [menu.up_to(ceiling) for menu, ceiling in zip(menus, ceilings, strict=True)]
