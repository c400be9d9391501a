"""Limits on the cells' loads that every schedule obeys."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fbc.planner.admission.profiles import RewardProfile


class CapacityConstraint(NamedTuple):
    """These cells together get at most `capacity`."""

    cells: tuple[int, ...]
    capacity: int


def fits(constraints: Iterable[CapacityConstraint], loads: Sequence[int]) -> bool:
    """Whether the loads obey every constraint."""
    return all(
        sum(loads[cell] for cell in constraint.cells) <= constraint.capacity
        for constraint in constraints
    )


def loads_at(profiles: Sequence[RewardProfile], points: Sequence[int]) -> list[int]:
    """Each cell's load at its point."""
    return [profile.loads[point] for profile, point in zip(profiles, points, strict=True)]


def reward_at(profiles: Sequence[RewardProfile], points: Sequence[int]) -> int:
    """What the points earn together."""
    return sum(profile.rewards[point] for profile, point in zip(profiles, points, strict=True))


def binding(
    constraints: Iterable[CapacityConstraint], profiles: Sequence[RewardProfile]
) -> list[CapacityConstraint]:
    """The constraints that some choice from the profiles would break."""
    greatest = [profile.loads[-1] for profile in profiles]
    return [constraint for constraint in constraints if not fits([constraint], greatest)]


def trimmed(
    profiles: Sequence[RewardProfile], constraints: Iterable[CapacityConstraint]
) -> list[RewardProfile]:
    """The profiles without the points that the neighbours' least loads rule out."""
    ceilings = [profile.loads[-1] for profile in profiles]
    for constraint in constraints:
        slack = constraint.capacity - sum(profiles[cell].loads[0] for cell in constraint.cells)
        for cell in constraint.cells:
            ceilings[cell] = min(ceilings[cell], profiles[cell].loads[0] + slack)
    return [profile.up_to(ceiling) for profile, ceiling in zip(profiles, ceilings, strict=True)]
