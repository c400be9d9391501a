"""What a baseline says that the plant runs now."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from fbc.model.loops import loops_of
from fbc.model.plant import Plant
from fbc.model.schedule import Grant, Schedule, ScheduledCell, ScheduledFlow
from fbc.planner.instance.instance import Instance
from fbc.planner.result.labelling import Place
from fbc.planner.slots.partial_schedule import PartialSchedule

_UNTIMED = dict.fromkeys(("reward", "loss", "reliability", "watchdog"))
"""Terms that bear on no grant, or only through `retries` and `deadline`."""


@dataclass(frozen=True)
class Baseline:
    """The running tables and flows, by name."""

    cells: Mapping[str, ScheduledCell] = field(default_factory=dict)
    """Empty if the superframe's length has changed, since no table can then be kept."""
    running: frozenset[str] = frozenset()
    edited: frozenset[str] = frozenset()
    """The flows that are new, or that the spec now describes differently."""
    timed: Mapping[str, ScheduledFlow] = field(default_factory=dict)
    """The timed flows that run."""
    untouched: Mapping[str, ScheduledFlow] = field(default_factory=dict)
    """Those of them whose timing is not edited, nor that of any flow that they wait for."""
    may_be_optimal: bool = False
    """It claims to be, and the plant looks unchanged. That proves nothing."""

    @cached_property
    def _by_station(self) -> dict[str | None, set[Grant]]:
        found: dict[str | None, set[Grant]] = {}
        for cell in self.cells.values():
            for grant in cell.grants:
                found.setdefault(grant.station, set()).add(grant)
        return found

    def grants_in(self, instance: Instance, cell: int) -> Sequence[Grant]:
        """The running grants of a base station; or of a route's vehicles, wherever they were."""
        if instance.cells[cell].route:
            names = (instance.stations[n].source.name for n in instance.stations_in[cell])
            return [grant for name in names for grant in sorted(self._by_station.get(name, ()))]
        before = self.cells.get(instance.cells[cell].source.name)
        return before.grants if before else ()

    def devices_changed(self, schedule: PartialSchedule) -> int:
        """How many base stations and stations would need a new table."""
        instance, frame = schedule.instance, schedule.instance.frame
        held: list[set[Place]] = [set() for _ in instance.cells]
        sent: dict[int | None, set[Place]] = {n: set() for n in range(len(instance.stations))}
        for cell, table in enumerate(schedule):
            for queue, pairs in table.pairs.items():
                places = {
                    (pair % frame.slots, frame.channels[pair // frame.slots]) for pair in pairs
                }
                held[cell] |= places
                sent.get(queue.station, set()).update(places)
        tables = [
            (set().union(*(held[n] for n in hosted)), self.grants_in(instance, host))
            for host, hosted in enumerate(instance.hosted)
            if hosted
        ]
        for index, station in enumerate(instance.stations):
            tables.append((sent[index], list(self._by_station.get(station.source.name, ()))))
        return sum(places != {grant[:2] for grant in old} for places, old in tables)


def in_channel_order_of(baseline: Schedule | None, plant: Plant) -> Plant:
    """The plant with its channels listed as the baseline's are, so that no table's columns move."""
    frame = plant.superframe
    if baseline is None or sorted(baseline.superframe.channels) != sorted(frame.channels):
        return plant
    if plant.rules.hopping_sequence:
        return plant  # The order is then the spec's to say.
    return replace(plant, superframe=replace(frame, channels=baseline.superframe.channels))


def baseline_of(plant: Plant, baseline: Schedule | None) -> Baseline:
    """Compares a schedule with the plant as it now is."""
    if baseline is None:
        return Baseline()
    before = {flow.name: flow.terms() for flow in baseline.flows}
    now = ((flow.name, plant.terms_by_name(flow)) for flow in plant.flows)
    edited = {name: terms for name, terms in now if before.get(name) != terms}
    same_length = baseline.superframe.slots == plant.superframe.slots
    timed = {flow.name: flow for flow in baseline.flows if flow.release is not None}
    retimed = {n for n in edited if before.get(n, {}) | _UNTIMED != edited[n] | _UNTIMED}
    return Baseline(
        {cell.name: cell for cell in baseline.cells if same_length},
        frozenset(grant.flow for cell in baseline.cells for grant in cell.grants if grant.flow),
        frozenset(edited),
        timed,
        _untouched(plant, {name: flow for name, flow in timed.items() if name not in retimed}),
        baseline.admission.optimal and not edited and _same_air(plant, baseline),
    )


def _untouched(plant: Plant, unedited: Mapping[str, ScheduledFlow]) -> dict[str, ScheduledFlow]:
    """Those of the `unedited` flows that wait only for others of them, directly or not."""
    found: dict[str, ScheduledFlow] = {}
    for loop in loops_of(plant.flows) if unedited else ():
        for flow in loop:
            if flow.name in unedited and all(name in found for name in flow.after):
                found[flow.name] = unedited[flow.name]
    return found


def _same_air(plant: Plant, baseline: Schedule) -> bool:
    """Whether the superframe and the cells leave the flows the room that they had."""
    before = {c.name: ({*c.neighbours}, c.own_load, c.radio_limit) for c in baseline.cells}
    now = {
        cell.name: ({plant.cells[n].name for n in cell.neighbours}, cell.load, cell.radios)
        for cell in plant.cells
    }
    same_clock = plant.synchronised == baseline.synchronised
    return same_clock and plant.superframe == baseline.superframe and before == now
