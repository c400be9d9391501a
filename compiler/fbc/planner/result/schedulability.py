"""The paper's claims C1 and C2 about a plant's loads, in the order listed."""

from collections.abc import Sequence

from fbc.model.schedule import Layout, Schedulability
from fbc.planner.colouring.g_schedule import g_schedule
from fbc.planner.instance.instance import Instance
from fbc.planner.topology.c1 import passes_c1
from fbc.planner.topology.graph import two_sides


def schedulability(problems: Sequence[Instance], loads: Sequence[Sequence[int]]) -> Schedulability:
    parts = [
        (problem.graph, its_loads, problem.plant.superframe.capacity)
        for problem, its_loads in zip(problems, loads, strict=True)
    ]
    c1 = all(passes_c1(*part) for part in parts)
    c2 = all(g_schedule(*part) is not None for part in parts)
    return Schedulability(_layout(problems), c1, c2)


def _layout(problems: Sequence[Instance]) -> Layout:
    """The narrowest kind that describes every part. Cells that hear nobody do not count."""
    layouts = {problem.topology.layout for problem in problems if len(problem.cells) > 1}
    if len(layouts) <= 1:
        return layouts.pop() if layouts else "chain"
    if layouts == {"chain", "chordal"}:
        return "chordal"
    bipartite = all(two_sides(problem.graph) is not None for problem in problems)
    return "bipartite" if bipartite else "general"
