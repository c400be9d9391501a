"""Planning for those who ask "what if": no report is made when the plant does not fit."""

from dataclasses import replace
from typing import Literal

from fbc.model.diagnostics import InputError
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.planner.infeasibility.refusal import Failure
from fbc.planner.instance.lowering import lower
from fbc.planner.instance.variants import among
from fbc.planner.plan import attempt
from fbc.planner.topology.graph import distances

Verdict = Literal["fits", "impossible", "undecided"]


def verdict_on(plant: Plant, baseline: Schedule | None = None) -> tuple[Verdict, Schedule | None]:
    """Whether the required traffic fits, and the schedule if it does."""
    try:
        outcome = attempt(plant, baseline)
    except InputError:  # Too large for the paper's method that the plant asks for.
        return "undecided", None
    if isinstance(outcome, Failure):
        return "undecided" if outcome.undecided else "impossible", None
    return "fits", outcome[0]


def part_with(plant: Plant, cell: int) -> Plant:
    """The cells that a change in this one can affect. They get the same plan on their own."""
    whole = lower(plant)
    part = among(whole, sorted(distances(whole.graph, [cell])))
    return replace(
        plant,
        cells=tuple(replace(one.source, neighbours=one.neighbours) for one in part.cells),
        stations=tuple(replace(one.source, cell=one.cell) for one in part.stations),
        flows=tuple(replace(f.source, cell=f.cell, station=f.station) for f in part.flows),
    )


def heaviest_group(plant: Plant, optional_too: bool) -> int:
    """The most pairs that cells which all hear each other need between them."""
    instance = lower(plant)
    flows = instance.flows_in if optional_too else instance.required_in
    colours = [instance.in_colours(instance.load(n, flows[n])) for n in instance.vertices]
    heaviest = max(sum(colours[n] for n in clique) for clique in instance.topology.cliques)
    return heaviest * instance.pairs_per_colour
