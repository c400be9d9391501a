"""How full each cell's neighbourhood is."""

from collections.abc import Sequence

from fbc.model.plant import Plant
from fbc.model.schedule import Crowding
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowering import lower
from fbc.planner.result.groups import group_of


def crowding(instance: Instance, loads: Sequence[int]) -> list[Crowding]:
    """Each cell's load with that of the routes through it, and the heaviest clique it is in."""
    found = [Crowding(sum(loads[n] for n in cells), (), -1) for cells in instance.hosted]
    for clique in instance.topology.cliques:
        total, group = sum(loads[cell] for cell in clique), group_of(instance, clique)
        for cell in clique:
            if total > found[cell].group_load:
                found[cell] = Crowding(found[cell].load, group.cells, total, group.vehicles)
    return found


def required_crowding(plant: Plant) -> tuple[Crowding, ...]:
    """The same for the plant's cells and required traffic, whether or not that fits."""
    instance = lower(plant)
    found = zip(instance.cells, crowding(instance, instance.required_loads), strict=True)
    return tuple(crowded for cell, crowded in found if not cell.route)
