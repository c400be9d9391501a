"""What each cell could earn at each load, were it alone.

A menu never overstates what a choice needs, so the best over all menus bounds any schedule.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from fbc.admission.knapsack import Menu, combine, menu_of
from fbc.timing.traffic import Queue, Traffic, rate_grants

_MOST_FLOWS_TO_ENUMERATE = 8


@dataclass(frozen=True)
class CellMenus:
    """A cell's menus. Only `total` counts the cell's own grants."""

    traffic: Traffic
    cell: int
    limit: int
    """The most grants that the cell can get."""
    by_station: dict[int | None, list[Menu]]

    @cached_property
    def stations(self) -> dict[int, Menu]:
        """For each fixed station with anything to send."""
        plant = self.traffic.plant
        return {
            station: combine(menus, plant.superframe.usable_slots)
            for station, menus in self.by_station.items()
            if station is not None and plant.stations[station].tuning == "fixed"
        }

    @cached_property
    def flexible(self) -> Menu:
        """For all that may use any channel."""
        return combine(
            self._parts([s for s in self.by_station if s not in self.stations]), self.limit
        )

    @cached_property
    def total(self) -> Menu:
        queues = combine(self._parts(list(self.by_station)), self.limit)
        own_grants = self.traffic.own_grants
        return queues.recounted(lambda load: load + own_grants(self.cell, load)).up_to(self.limit)

    def _parts(self, stations: Sequence[int | None]) -> list[Menu]:
        slots = self.traffic.plant.superframe.usable_slots
        parts = []
        for station in stations:
            menus = self.by_station[station]
            one_radio_binds = station is not None and sum(m.loads[-1] for m in menus) > slots
            parts += [combine(menus, slots)] if one_radio_binds else menus
        return parts


def cell_menus(traffic: Traffic, cell: int, considered: Container[int]) -> CellMenus:
    """Menus of the cell's required flows and of those optional ones that are `considered`."""
    plant = traffic.plant
    queues: dict[Queue, list[int]] = {}
    if plant.rules.upkeep:
        queues = {Queue(station, "uplink"): [] for station in traffic.stations_in[cell]}
    for flow in traffic.flows_in[cell]:
        if plant.flows[flow].required or flow in considered:
            queues.setdefault(traffic.queues[flow], []).append(flow)
    by_station: dict[int | None, list[Menu]] = {}
    for queue, flows in queues.items():
        by_station.setdefault(queue.station, []).append(_queue_menu(traffic, cell, queue, flows))
    limit = traffic.radios(cell) * plant.superframe.usable_slots
    return CellMenus(traffic, cell, limit, by_station)


def _queue_menu(traffic: Traffic, cell: int, queue: Queue, flows: Sequence[int]) -> Menu:
    """Needs within a shared queue do not add up, so each subset of its flows is worked out."""
    required = [flow for flow in flows if traffic.plant.flows[flow].required]
    optional = [flow for flow in flows if not traffic.plant.flows[flow].required]
    if len(optional) > _MOST_FLOWS_TO_ENUMERATE:
        return _relaxed_queue_menu(traffic, cell, queue, required, optional)
    choices = []
    for size in range(len(optional) + 1):
        for chosen in combinations(optional, size):
            claim = traffic.queue_claim(cell, queue, [*required, *chosen])
            if not (chosen and claim and claim.hopeless):
                choices.append((claim.count if claim else 0, traffic.reward(chosen), chosen))
    return menu_of(choices)


def _relaxed_queue_menu(
    traffic: Traffic, cell: int, queue: Queue, required: list[int], optional: list[int]
) -> Menu:
    """Counts rates alone, and deadlines only as far as the required flows have them."""
    frame, flows = traffic.plant.superframe, traffic.plant.flows
    parts = [menu_of([(sum(rate_grants(flows[f], frame.slots) for f in required), 0, ())])]
    for flow in optional:
        if not traffic.claim(tuple(sorted([*required, flow]))).hopeless:
            taken = rate_grants(flows[flow], frame.slots), traffic.reward([flow]), [flow]
            parts.append(menu_of([(0, 0, ()), taken]))
    floor = traffic.queue_claim(cell, queue, required)
    least = floor.count if floor else 0
    return combine(parts, frame.usable_slots).recounted(lambda load: max(load, least))
