"""Drives the vehicles along their routes, and words the frames that they lose."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from random import Random

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.simulator.air import Air, Loss
from fbc.simulator.journeys import gatherings, random_drives
from fbc.verify.grant_index import index_grants

_GRANT_BUDGET = 200_000
"""Roughly how many of the vehicles' grants are run while they drive at random."""
_MOST_SUPERFRAMES = 100


@dataclass(frozen=True, slots=True)
class Drive:
    """How far the vehicles were driven, and what they lost on the way."""

    vehicles: int
    handovers: int
    gatherings: int
    """The number of cells in which they gathered."""
    losses: tuple[Loss, ...]
    """The first of each vehicle that had any."""


def drive_vehicles(plant: Plant, schedule: Schedule, seed: int) -> Drive | None:
    """Drives the vehicles at random, then gathers them in each cell. None if nothing moves."""
    vehicles = [number for number, station in enumerate(plant.stations) if station.cells]
    if not vehicles:
        return None
    index = index_grants(plant, schedule)
    air = Air(index)
    cost = sum(1 + len(index.by_station[vehicle]) for vehicle in vehicles)
    superframes = min(_MOST_SUPERFRAMES, 1 + _GRANT_BUDGET // cost)
    driven = list(islice(random_drives(plant, vehicles, Random(seed)), superframes))
    first: dict[int, Loss] = {}
    for stays in chain(driven, gatherings(plant, vehicles)):
        for loss in air.losses(stays):
            first.setdefault(loss.vehicle, loss)
    return Drive(
        len(vehicles),
        handovers=sum(len(stays) - len(vehicles) for stays in driven),
        gatherings=len(set().union(*(index.routes[vehicle] for vehicle in vehicles))),
        losses=tuple(first[vehicle] for vehicle in sorted(first)),
    )


def check_drive(plant: Plant, drive: Drive | None) -> Iterator[Diagnostic]:
    """An error for each vehicle that lost a frame."""
    for vehicle, cell, slot, channel, rival in drive.losses if drive else ():
        station, cells = plant.stations[vehicle], [plant.cells[cell].name]
        if rival is None:
            code, event = codes.ROUTE_MISMATCH, "disagreed with the base station about"
        else:
            cells.append(plant.cells[rival.cell].name)
            other = "a grant" if rival.vehicle is None else plant.stations[rival.vehicle].name
            code, event = codes.COLLISION, f"collided with {other} in cell {cells[1]}, in"
        yield Diagnostic(
            code,
            f"in cell {cells[0]}, station {station.name} {event} slot {slot} on channel {channel}",
            station.origin.of("cells"),
            hint=usual_hint(code),
            data={"station": station.name, "cells": cells}
            | ({"pairs": [[slot, channel]]} if rival else {"slot": slot, "channel": channel}),
        )
