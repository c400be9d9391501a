"""How full each cell's neighbourhood is."""

from collections.abc import Sequence

from fbc.model.plant import Plant
from fbc.model.schedule import Crowding
from fbc.planner.instance.instance import Instance


def crowding(problem: Instance, loads: Sequence[int]) -> list[Crowding]:
    found = [Crowding(load, (), -1) for load in loads]
    for clique in problem.topology.cliques:
        total = sum(loads[cell] for cell in clique)
        names = tuple(problem.plant.cells[cell].name for cell in clique)
        for cell in clique:
            if total > found[cell].group_load:
                found[cell] = Crowding(loads[cell], names, total)
    return found


def required_crowding(plant: Plant) -> tuple[Crowding, ...]:
    """The same for the required traffic alone, whether or not it fits."""
    problem = Instance(plant)
    return tuple(crowding(problem, problem.traffic.required_loads))
