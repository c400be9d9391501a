"""What a baseline says that the plant runs now."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledCell


@dataclass(frozen=True)
class Baseline:
    """All by name."""

    cells: Mapping[str, ScheduledCell] = field(default_factory=dict)
    """Empty if the superframe's length has changed, since no table can then be kept."""
    running: frozenset[str] = frozenset()
    edited: frozenset[str] = frozenset()
    """The flows that are new, or that the spec now describes differently."""


def live_of(plant: Plant, baseline: Schedule) -> Baseline:
    before = {
        f.name: (f.cell, f.station, f.direction, f.period, f.size, f.spare, f.deadline, f.reward)
        for f in baseline.flows
    }
    edited = set()
    for f in plant.flows:
        station = None if f.station is None else plant.stations[f.station].name
        now = plant.cells[f.cell].name, station, f.direction, f.period, f.size, f.spare, f.deadline
        if before.get(f.name) != (*now, f.reward):
            edited.add(f.name)
    same_length = baseline.superframe.slots == plant.superframe.slots
    return Baseline(
        {cell.name: cell for cell in baseline.cells if same_length},
        frozenset(grant.flow for cell in baseline.cells for grant in cell.grants if grant.flow),
        frozenset(edited),
    )
