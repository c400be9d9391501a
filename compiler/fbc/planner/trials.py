"""Planning for those who ask "what if": no report is made when the plant does not fit."""

from dataclasses import replace
from typing import Any, Literal

from fbc.model.diagnostics import InputError
from fbc.model.plant import Flow, Plant, Station
from fbc.model.schedule import Schedule
from fbc.planner.infeasibility.refusal import Failure
from fbc.planner.instance.lowering import lower
from fbc.planner.instance.variants import parts
from fbc.planner.plan import attempt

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
    whole, name = lower(plant), plant.cells[cell].name
    part = next(p for p in parts(whole) if any(one.source.name == name for one in p.cells))
    names = {one.source.name for one in part.cells if not one.route}
    kept = [index for index, one in enumerate(plant.cells) if one.name in names]
    place = {index: number for number, index in enumerate(kept)}

    def moved(entry: Station | Flow) -> dict[str, Any]:
        return {"cell": place[entry.cell], "cells": tuple(place[n] for n in entry.cells)}

    cells = (plant.cells[index] for index in kept)
    return replace(
        plant,
        cells=tuple(replace(c, neighbours=tuple(place[n] for n in c.neighbours)) for c in cells),
        stations=tuple(replace(one.source, **moved(one.source)) for one in part.stations),
        flows=tuple(replace(f.source, station=f.station, **moved(f.source)) for f in part.flows),
    )


def heaviest_group(plant: Plant, optional_too: bool) -> int:
    """The most pairs that cells which all hear each other need between them."""
    instance = lower(plant)
    flows = instance.flows_in if optional_too else instance.required_in
    colours = [instance.in_colours(instance.load(n, flows[n])) for n in instance.vertices]
    heaviest = max(sum(colours[n] for n in clique) for clique in instance.topology.cliques)
    return heaviest * instance.pairs_per_colour
