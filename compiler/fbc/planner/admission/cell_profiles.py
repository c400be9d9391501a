"""What each cell could earn at each load, were it alone.

A menu never overstates what a choice needs, so the best over all menus bounds any schedule.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property

from fbc.planner.admission.profiles import RewardProfile, combine
from fbc.planner.admission.queue_profiles import queue_menu
from fbc.planner.instance.demands import Queue, Traffic


@dataclass(frozen=True)
class CellProfiles:
    """A cell's menus. Only `total` counts the cell's own grants."""

    traffic: Traffic
    cell: int
    limit: int
    """The most grants that the cell can get."""
    by_station: dict[int | None, list[RewardProfile]]

    @cached_property
    def stations(self) -> dict[int, RewardProfile]:
        """For each fixed station with anything to send."""
        plant = self.traffic.plant
        return {
            station: combine(menus, plant.superframe.usable_slots)
            for station, menus in self.by_station.items()
            if station is not None and plant.stations[station].tuning == "fixed"
        }

    @cached_property
    def flexible(self) -> RewardProfile:
        """For all that may use any channel."""
        return combine(
            self._parts([s for s in self.by_station if s not in self.stations]), self.limit
        )

    @cached_property
    def total(self) -> RewardProfile:
        queues = combine(self._parts(list(self.by_station)), self.limit)
        own_grants = self.traffic.own_grants
        return queues.recounted(lambda load: load + own_grants(self.cell, load)).up_to(self.limit)

    def _parts(self, stations: Sequence[int | None]) -> list[RewardProfile]:
        slots = self.traffic.plant.superframe.usable_slots
        parts = []
        for station in stations:
            menus = self.by_station[station]
            one_radio_binds = station is not None and sum(m.loads[-1] for m in menus) > slots
            parts += [combine(menus, slots)] if one_radio_binds else menus
        return parts


def cell_menus(traffic: Traffic, cell: int, considered: Container[int]) -> CellProfiles:
    """Menus of the cell's required flows and of those optional ones that are `considered`."""
    plant = traffic.plant
    queues: dict[Queue, list[int]] = {}
    if plant.rules.upkeep:
        queues = {Queue(station, "uplink"): [] for station in traffic.stations_in[cell]}
    for flow in traffic.flows_in[cell]:
        if plant.flows[flow].required or flow in considered:
            queues.setdefault(traffic.queues[flow], []).append(flow)
    by_station: dict[int | None, list[RewardProfile]] = {}
    for queue, flows in queues.items():
        by_station.setdefault(queue.station, []).append(queue_menu(traffic, cell, queue, flows))
    limit = traffic.radios(cell) * plant.superframe.usable_slots
    return CellProfiles(traffic, cell, limit, by_station)
