"""Large-neighbourhood search over packings: the channel program on a few cells at a time."""

from collections.abc import Sequence

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.channels.channel_admission import colours_on, earnings
from fbc.planner.channels.channel_program import program_size, solve_channels
from fbc.planner.channels.packing import Packing
from fbc.planner.channels.shared_radios import radios_lacking
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Budget
from fbc.planner.topology.graph import distances

# A larger window gains more, and takes much longer.
_CELLS = 4
_VARIABLES = 400
_NODES = 20


def improve_in_windows(
    instance: Instance,
    profiles: Sequence[CellProfiles],
    packings: Sequence[Packing],
    wished: Sequence[int],
    goal: int,
    budget: Budget,
) -> list[Packing]:
    """Packs anew where cells fall furthest short of their `wished` reward, until `goal` is met."""
    packings = list(packings)
    windows = {tuple(sorted(distances(instance.graph, [n], _CELLS))) for n in instance.vertices}
    while budget and windows and earnings(instance, packings) < goal:
        budget.spend()
        short = [most - instance.reward(p.flows) for most, p in zip(wished, packings, strict=True)]
        window = max(sorted(windows), key=lambda cells: sum(short[cell] for cell in cells))
        windows.remove(window)
        its_profiles = {cell: profiles[cell] for cell in window}
        if program_size(instance, its_profiles) > _VARIABLES:
            continue
        constraints = [_room(instance, packings, window, n) for n in instance.grid.channels]
        _, found = solve_channels(instance, its_profiles, constraints, Budget(_NODES))
        changed = [(found or {}).get(cell, packing) for cell, packing in enumerate(packings)]
        # The program does not see the routes outside the window that share a radio with it.
        if not radios_lacking(instance, [packing.counts for packing in changed]):
            packings = max(packings, changed, key=lambda some: earnings(instance, some))
    return packings


def _room(
    instance: Instance, packings: Sequence[Packing], window: Sequence[int], channel: int
) -> list[CapacityConstraint]:
    """What the cells outside the window leave each of its cliques on this channel."""
    taken = colours_on(instance, packings, channel)
    room = instance.in_colours(instance.frame.usable_slots)
    return [
        CapacityConstraint(
            tuple(cell for cell in clique if cell in window),
            room - sum(taken[cell] for cell in clique if cell not in window),
        )
        for clique in dict.fromkeys(one for cell in window for one in instance.cliques_of[cell])
    ]
