"""Writes the parts' finished schedules down as one `Schedule`, with names and channel numbers."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fbc.model.diagnostics import Diagnostic
from fbc.model.loops import loops_of, upstream_of
from fbc.model.loss import loss_figures
from fbc.model.plant import Plant
from fbc.model.schedule import (
    Admission,
    Grant,
    Schedule,
    ScheduledCell,
    ScheduledFlow,
    ScheduledStation,
)
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand, LoweredFlow
from fbc.planner.result.beacons import beacon_offsets
from fbc.planner.result.crowding import crowding
from fbc.planner.result.labelling import Place, label_grants
from fbc.planner.result.motes import mote_channels
from fbc.planner.result.reasons import reason
from fbc.planner.result.schedulability import schedulability
from fbc.planner.result.timings import timings_by_name
from fbc.planner.search.result import Result
from fbc.planner.slots.partial_schedule import PartialSchedule


def assemble(
    plant: Plant, results: Sequence[Result], running: Mapping[str, ScheduledCell]
) -> tuple[Schedule, list[Diagnostic]]:
    """The schedule, and warnings on it. What the `running` cells can keep, they do."""
    parts = [result.incumbent for result in results if result.incumbent]
    entries = _Entries(plant, running)
    for part in parts:
        entries.add(part)
    reward, bound = sum(r.reward for r in results), sum(r.bound for r in results)
    schedule = Schedule(
        plant.superframe,
        tuple(entries.cells[cell.name] for cell in plant.cells),
        tuple(entries.stations[station.name] for station in plant.stations),
        tuple(entries.flows[flow.name] for flow in plant.flows),
        plant.name,
        plant.platform,
        plant.synchronised,
        Admission(plant.options.admission, reward, bound),
        schedulability([part.instance for part in parts], [part.loads() for part in parts]),
        plant.length_unit,
    )
    return schedule, entries.warnings


class _Entries:
    """The schedule's entries by name, so that the parts can be added in any order."""

    def __init__(self, plant: Plant, running: Mapping[str, ScheduledCell]) -> None:
        self.plant, self.running = plant, running
        self.cells: dict[str, ScheduledCell] = {}
        self.stations: dict[str, ScheduledStation] = {}
        self.flows: dict[str, ScheduledFlow] = {}
        self.upstream = {
            name: some for loop in loops_of(plant.flows) for name, some in upstream_of(loop).items()
        }
        self.timings: dict[str, dict[str, int]] = {}
        self.warnings: list[Diagnostic] = []

    def add(self, part: PartialSchedule) -> None:
        instance, plant = part.instance, self.plant
        crowded = crowding(instance, part.loads())
        radios, clashes = beacon_offsets(part, plant.rules.beacon_interval_ns, self.running)
        self.warnings += clashes
        self.timings |= timings_by_name(part)
        grants = [list(self._grants(part, cell)) for cell in instance.vertices]
        for index, cell in enumerate(lowered.source for lowered in instance.cells):
            self._add_stations(part, index)
            if instance.cells[index].route:
                continue
            table = sorted(grant for hosted in instance.hosted[index] for grant in grants[hosted])
            old = self.running.get(cell.name)
            self.cells[cell.name] = ScheduledCell(
                cell.name,
                cell.folder,
                tuple(table),
                tuple(plant.cells[other].name for other in cell.neighbours),
                radios[index],
                cell.position,
                cell.load,
                cell.radios,
                crowded[index],
                cell.notes,
                macs=cell.macs,
                mote_channels=mote_channels(cell, table, plant.superframe.channels, old),
                clock_from=cell.clock_from,
                beacon_slot=cell.beacon_slot,
            )
        for index, flow in enumerate(instance.flows):
            if flow.source.name not in self.flows:
                self._add_flow(flow, why_not=reason(part, index, crowded))

    def _add_stations(self, part: PartialSchedule, cell: int) -> None:
        instance, tuning = part.instance, part.tuning(cell)
        for index in instance.stations_in[cell]:
            station = instance.stations[index].source
            self.stations[station.name] = ScheduledStation(
                station.name,
                station.folder,
                self.plant.cells[station.cell].name,
                station.tuning,
                instance.frame.channels[tuning[index]] if index in tuning else station.channel,
                station.mac,
                tuple(self.plant.cells[host].name for host in station.cells),
                station.notes,
            )

    def _grants(self, part: PartialSchedule, cell: int) -> Iterator[Grant]:
        """The cell's grants. Adds the flows that they carry on the way."""
        instance, table, frame = part.instance, part[cell], part.instance.frame
        old = self.running.get(instance.cells[cell].source.name)
        before = {grant[:2]: grant.flow for grant in old.grants} if old else {}
        for queue, demand in table.demands.items():
            pairs = (divmod(pair, frame.slots) for pair in table.pairs[queue])
            places = sorted((slot, frame.channels[channel]) for channel, slot in pairs)
            station = (
                None if queue.station is None else instance.stations[queue.station].source.name
            )
            for name, some in self._add_served(instance, demand, places, before):
                yield from (Grant(*place, name, station, queue.direction) for place in some)

    def _add_served(
        self,
        instance: Instance,
        demand: Demand,
        places: list[Place],
        before: Mapping[Place, str | None],
    ) -> list[tuple[str | None, list[Place]]]:
        """Adds the demand's flows, and returns each one's name and grants."""
        if not demand.flows:
            return [(None, places)]
        bounds = demand.service.delay([slot for slot, _ in places]), demand.service.backlog()
        labelled = label_grants(instance, demand, places, before).items()
        for flow, some in labelled:
            self._add_flow(instance.flows[flow], len(some), bounds)
        return [(instance.flows[flow].source.name, some) for flow, some in labelled]

    def _add_flow(
        self,
        lowered: LoweredFlow,
        fragments: int = 0,
        bounds: tuple[int | None, int | None] = (None, None),
        why_not: str | None = None,
    ) -> None:
        plant, flow = self.plant, lowered.source
        figures: dict[str, Any] = {"worst_delay": bounds[0], **self.timings.get(flow.name, {})}
        if (delay := bounds[0]) is not None:
            upstream = self.upstream.get(flow.name, [flow])
            figures |= loss_figures(flow, upstream, delay, plant.superframe)
        self.flows[flow.name] = ScheduledFlow(
            flow.name,
            **plant.terms_by_name(flow),
            notes=flow.notes,
            admitted=why_not is None,
            fragments=fragments,
            worst_backlog=bounds[1],
            reason=why_not,
            **figures,
        )
