"""A change to a plant, as its user would make it in the spec."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from fbc.model.plant import Cell, Flow, Plant, Superframe


@dataclass(frozen=True, eq=False)
class Edit:
    """New values for some of a plant's cells, and new versions of some flows, by name."""

    plant: Plant
    superframe: Superframe
    loads: Mapping[str, int] = field(default_factory=dict)
    radios: Mapping[str, int] = field(default_factory=dict)
    flows: Mapping[str, Flow] = field(default_factory=dict)
    removed_flows: Mapping[str, Flow] = field(default_factory=dict)
    removed_stations: frozenset[int] = frozenset()
    forced: bool = False
    """Whether it is proved that nothing milder of its kind will do."""

    def rewriting(self, flows: Iterable[Flow]) -> "Edit | None":
        """The edit with these flows too; None if there are none."""
        new = {flow.name: flow for flow in flows}
        return replace(self, flows={**self.flows, **new}) if new else None

    def within(self, cells: Container[str], flows: Container[str]) -> "Edit":
        """The part of it that concerns these cells and flows."""
        removed = {name: flow for name, flow in self.removed_flows.items() if name in flows}
        return replace(
            self,
            loads={name: load for name, load in self.loads.items() if name in cells},
            radios={name: count for name, count in self.radios.items() if name in cells},
            flows={name: flow for name, flow in self.flows.items() if name in flows},
            removed_flows=removed,
            removed_stations=self.removed_stations & {flow.station for flow in removed.values()},
        )

    @property
    def is_empty(self) -> bool:
        """Whether it changes nothing."""
        entries = self.loads or self.radios or self.flows or self.removed_flows
        return not entries and self.superframe == self.plant.superframe

    @cached_property
    def mended(self) -> Plant:
        """The plant with these changes."""
        plant = self.plant
        flows = [self.flows.get(f.name, f) for f in plant.flows if f.name not in self.removed_flows]
        kept = [n for n in range(len(plant.stations)) if n not in self.removed_stations]
        if self.removed_stations:
            seat: dict[int | None, int] = {station: n for n, station in enumerate(kept)}
            flows = [replace(flow, station=seat.get(flow.station)) for flow in flows]
        return replace(
            plant,
            superframe=self.superframe,
            cells=tuple(map(self._cell, plant.cells)),
            stations=tuple(plant.stations[n] for n in kept),
            flows=tuple(flows),
        )

    def _cell(self, cell: Cell) -> Cell:
        load, radios = self.loads.get(cell.name, cell.load), self.radios.get(cell.name, cell.radios)
        return replace(cell, load=load, radios=radios)
