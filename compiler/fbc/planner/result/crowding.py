"""How full each cell's neighbourhood is."""

from collections.abc import Sequence

from fbc.model.plant import Plant
from fbc.model.schedule import Crowding
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowering import lower


def crowding(instance: Instance, loads: Sequence[int]) -> list[Crowding]:
    """Each cell's load, and the heaviest clique that it is in."""
    found = [Crowding(load, (), -1) for load in loads]
    for clique in instance.topology.cliques:
        total = sum(loads[cell] for cell in clique)
        names = tuple(instance.cells[cell].source.name for cell in clique)
        for cell in clique:
            if total > found[cell].group_load:
                found[cell] = Crowding(loads[cell], names, total)
    return found


def required_crowding(plant: Plant) -> tuple[Crowding, ...]:
    """The same for the required traffic alone, whether or not it fits."""
    instance = lower(plant)
    return tuple(crowding(instance, instance.required_loads))
