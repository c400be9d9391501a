"""The paper's claims C1 and C2 about a plant's loads, in the order listed."""

from collections.abc import Sequence

from fbc.model.schedule import Layout, Schedulability
from fbc.planner.colouring.g_schedule import g_schedule
from fbc.planner.instance.instance import Instance
from fbc.planner.topology.c1 import passes_c1
from fbc.planner.topology.graph import two_sides


def schedulability(instances: Sequence[Instance], loads: Sequence[Sequence[int]]) -> Schedulability:
    """The claims for a plant with these parts, whose cells have these loads."""
    parts = [
        (instance.graph, its_loads, instance.frame.capacity)
        for instance, its_loads in zip(instances, loads, strict=True)
    ]
    c1 = all(passes_c1(*part) for part in parts)
    c2 = all(g_schedule(*part) is not None for part in parts)
    return Schedulability(_layout(instances), c1, c2)


def _layout(instances: Sequence[Instance]) -> Layout:
    """The narrowest kind that describes every part. Cells that hear nobody do not count."""
    layouts = {instance.topology.layout for instance in instances if len(instance.cells) > 1}
    if len(layouts) <= 1:
        return layouts.pop() if layouts else "chain"
    if layouts == {"chain", "chordal"}:
        return "chordal"
    bipartite = all(two_sides(instance.graph) is not None for instance in instances)
    return "bipartite" if bipartite else "general"
