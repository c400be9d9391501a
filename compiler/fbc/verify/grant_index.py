"""Sorts a schedule's grants by whom they serve. It judges nothing, and trusts only the spec."""

from dataclasses import dataclass

from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledCell, ScheduledFlow


@dataclass(frozen=True, slots=True)
class GrantIndex:
    """A schedule's grants, indexed by cell, flow and station.

    Lists are indexed like the plant's. They hold places in the owning cell's `grants`, and a
    moving station's owner is the first of its cells: so `by_flow` and `by_station` count it once.

    A grant outside the superframe is in none of them, and one for a stranger only in `on_air`.
    """

    plant: Plant
    schedule: Schedule
    tables: list[ScheduledCell]
    """Empty for a cell that the schedule lacks."""
    entries: dict[str, list[ScheduledFlow]]
    """What the schedule says of each flow that it lists, perhaps more than once."""
    flow_numbers: dict[str, int]
    station_numbers: dict[str, int]
    routes: list[frozenset[int]]
    """The cells in which each station may be. That is just one unless it moves."""
    on_air: list[list[int]]
    own: list[list[int]]
    by_flow: list[list[int]]
    by_station: list[list[int]]
    vehicles: list[dict[int, list[int]]]
    """For each cell, the grants that it lists for each of the moving stations that visit it."""

    def carries(self, cell: int, flow: int) -> bool:
        """Whether the spec lets a flow have grants in a cell."""
        entry = self.plant.flows[flow]
        return cell == entry.cell if entry.station is None else cell in self.routes[entry.station]

    def area_loads(self) -> dict[frozenset[int], int]:
        """Counts every grant once: under its cell, or under the route of a station that moves.

        The cells come first, and then the routes in the order of their first stations.
        """
        loads = {
            frozenset([cell]): len(places) - sum(map(len, self.vehicles[cell].values()))
            for cell, places in enumerate(self.on_air)
        }
        for route, places in zip(self.routes, self.by_station, strict=True):
            if len(route) > 1:
                loads[route] = loads.get(route, 0) + len(places)
        return loads

    def queues(self) -> list[list[int]]:
        """The flows that have grants, grouped by the first-in first-out queue that they enter."""
        queues: dict[object, list[int]] = {}
        for number, flow in enumerate(self.plant.flows):
            if self.by_flow[number]:
                shared = self.plant.rules.shared_queues and flow.station is not None
                queue = (flow.station, flow.direction) if shared else number
                queues.setdefault(queue, []).append(number)
        return list(queues.values())

    def slots_of(self, queue: list[int]) -> list[int]:
        """The slots of all the grants that empty a queue, in order."""
        grants = self.tables[self.plant.flows[queue[0]].cell].grants
        return sorted([grants[place].slot for flow in queue for place in self.by_flow[flow]])

    def station_channels(self, station: int) -> dict[int, int]:
        """The channels that a station's grants use, each with the place of the first there."""
        table = self.tables[self.plant.stations[station].cell]
        return first_on_each_channel(table, self.by_station[station])


def index_grants(plant: Plant, schedule: Schedule) -> GrantIndex:
    """Indexes a schedule's grants by the plant's cells, flows and stations."""
    by_name = {cell.name: cell for cell in reversed(schedule.cells)}
    entries: dict[str, list[ScheduledFlow]] = {}
    for entry in schedule.flows:
        entries.setdefault(entry.name, []).append(entry)
    index = GrantIndex(
        plant,
        schedule,
        tables=[
            by_name.get(cell.name) or ScheduledCell(cell.name, cell.folder, ())
            for cell in plant.cells
        ],
        entries=entries,
        flow_numbers={flow.name: number for number, flow in enumerate(plant.flows)},
        station_numbers={station.name: number for number, station in enumerate(plant.stations)},
        routes=[frozenset(station.cells or (station.cell,)) for station in plant.stations],
        on_air=[[] for _ in plant.cells],
        own=[[] for _ in plant.cells],
        by_flow=[[] for _ in plant.flows],
        by_station=[[] for _ in plant.stations],
        vehicles=[{} for _ in plant.cells],
    )
    for cell in range(len(plant.cells)):
        _enter_grants(index, cell)
    return index


def _enter_grants(index: GrantIndex, cell: int) -> None:
    """Files one cell's grants under whom they serve, by the spec and not by their labels."""
    plant = index.plant
    slots, channels = plant.superframe.slots, set(plant.superframe.channels)
    for place, grant in enumerate(index.tables[cell].grants):
        if not 0 <= grant.slot < slots or grant.channel not in channels:
            continue
        index.on_air[cell].append(place)
        station = None
        if grant.flow is not None:
            flow = index.flow_numbers.get(grant.flow)
            if flow is not None:
                station = plant.flows[flow].station
                if plant.flows[flow].cell == cell:
                    index.by_flow[flow].append(place)
        elif grant.station is not None:
            station = index.station_numbers.get(grant.station)
        else:
            index.own[cell].append(place)
        if station is None or cell not in index.routes[station]:
            continue
        if plant.stations[station].cell == cell:
            index.by_station[station].append(place)
        if plant.stations[station].cells:
            index.vehicles[cell].setdefault(station, []).append(place)


def first_on_each_channel(table: ScheduledCell, places: list[int]) -> dict[int, int]:
    """Maps each channel that some grants use to the place of the first there."""
    first: dict[int, int] = {}
    for place in places:
        first.setdefault(table.grants[place].channel, place)
    return first
