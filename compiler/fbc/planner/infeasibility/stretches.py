"""Ranks the conflicts, and joins those that overlap into stretches."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from fbc.model.refusal import Stretch
from fbc.model.wording import counted
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.result.groups import group_of, where
from fbc.planner.topology.graph import components


class Spot(NamedTuple):
    """A conflict, with the part of the plant that its indices refer to."""

    part: Instance
    conflict: Conflict


def worst_first(spots: Iterable[Spot]) -> list[Spot]:
    """What is proved comes first, and then what is furthest over its capacity."""

    def badness(spot: Spot) -> tuple[bool, Fraction]:
        load, capacity = spot.conflict.load, spot.conflict.capacity
        return spot.conflict.proven, max(Fraction(1), Fraction(load, capacity or 1))

    return sorted(spots, key=badness, reverse=True)


def overlapping(spots: Sequence[Spot]) -> list[list[int]]:
    """The spots' numbers, by stretch. A conflict of particular flows is a stretch of its own."""
    joined: list[list[int]] = [[] for _ in spots]
    first_in: dict[object, int] = {}
    for number, (part, conflict) in enumerate(spots):
        for cell in () if conflict.flows else conflict.cells:
            first = first_in.setdefault((part, conflict.cause, cell), number)
            joined[first].append(number)
            joined[number].append(first)
    return sorted(map(sorted, components(joined)))


def stretch_of(spots: Sequence[Spot]) -> Stretch:
    """Describes spots that overlap, which come worst first."""
    part = spots[0].part
    cells = sorted({cell for spot in spots for cell in spot.conflict.cells})
    group, summary = group_of(part, cells), ""
    if spots[1:]:
        loads = dict.fromkeys(f"{spot.conflict.load:,}" for spot in (spots[-1], spots[0]))
        summary = (
            f"It is the worst of {counted(len(spots), 'overlapping group')}, "
            f"which need {' to '.join(loads)} each, in one stretch: {group}."
        )
    return {
        "cells": where(part, cells),
        "vehicles": list(group.vehicles),
        "groups": len(spots),
        "summary": summary,
    }
