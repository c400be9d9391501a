"""Planning for those who ask "what if": no report is made when the plant does not fit."""

from typing import Literal

from fbc.model.diagnostics import InputError
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.planner.infeasibility.refusal import Impasse
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.parts import restricted
from fbc.planner.plan import attempt
from fbc.planner.topology.graph import distances, graph_of

Verdict = Literal["fits", "impossible", "undecided"]


def verdict_on(plant: Plant, baseline: Schedule | None = None) -> tuple[Verdict, Schedule | None]:
    try:
        outcome = attempt(plant, baseline, lambda _: None)
    except InputError:  # Too large for the paper's method that the plant asks for.
        return "undecided", None
    if isinstance(outcome, Impasse):
        return "undecided" if outcome.undecided else "impossible", None
    return "fits", outcome[0]


def part_with(plant: Plant, cell: int) -> Plant:
    """The cells that a change in this one can affect. They get the same plan on their own."""
    return restricted(plant, sorted(distances(graph_of(plant), [cell])))


def heaviest_group(plant: Plant, optional_too: bool) -> int:
    """The most pairs that cells which all hear each other need between them."""
    problem = Instance(plant)
    traffic = problem.traffic
    flows = traffic.flows_in if optional_too else traffic.required_in
    units = [problem.in_units(traffic.load(cell, flows[cell])) for cell in problem.cells]
    return problem.unit * max(sum(units[cell] for cell in c) for c in problem.topology.cliques)
