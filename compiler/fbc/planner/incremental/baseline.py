"""What a baseline says that the plant runs now."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledCell


@dataclass(frozen=True)
class Baseline:
    """The running tables and flows, by name."""

    cells: Mapping[str, ScheduledCell] = field(default_factory=dict)
    """Empty if the superframe's length has changed, since no table can then be kept."""
    running: frozenset[str] = frozenset()
    edited: frozenset[str] = frozenset()
    """The flows that are new, or that the spec now describes differently."""


def in_channel_order_of(baseline: Schedule | None, plant: Plant) -> Plant:
    """The plant with its channels listed as the baseline's are, so that no table's columns move."""
    frame = plant.superframe
    if baseline is None or sorted(baseline.superframe.channels) != sorted(frame.channels):
        return plant
    return replace(plant, superframe=replace(frame, channels=baseline.superframe.channels))


def baseline_of(plant: Plant, baseline: Schedule | None) -> Baseline:
    """Compares a schedule with the plant as it now is."""
    if baseline is None:
        return Baseline()
    before = {flow.name: flow.terms() for flow in baseline.flows}
    edited = {f.name for f in plant.flows if before.get(f.name) != plant.terms_by_name(f)}
    same_length = baseline.superframe.slots == plant.superframe.slots
    return Baseline(
        {cell.name: cell for cell in baseline.cells if same_length},
        frozenset(grant.flow for cell in baseline.cells for grant in cell.grants if grant.flow),
        frozenset(edited),
    )
