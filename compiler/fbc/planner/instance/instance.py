"""One connected part of a plant, with the facts that every step of planning needs."""

from collections.abc import Sequence
from functools import cached_property

from fbc.model.plant import Plant
from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.bitsets import members
from fbc.planner.instance.demands import Traffic
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.topology.graph import graph_of
from fbc.planner.topology.layout import Topology, survey


class Instance:
    """Neighbours share out *units*: pairs, or whole channels where there is no common clock."""

    def __init__(self, plant: Plant, topology: Topology | None = None) -> None:
        """`topology` saves a survey, where only the traffic differs from another problem's."""
        self.plant = plant
        self.traffic = Traffic(plant)
        self.graph = graph_of(plant)
        self.topology = topology or survey(self.graph, self.traffic.required_loads)
        self.cells = range(len(plant.cells))
        frame = plant.superframe
        self.unit = 1 if plant.synchronised else max(1, frame.usable_slots)
        self.units = frame.capacity // self.unit

    def steps(self, base: int, per_cell: int = 0) -> int:
        """A budget, scaled by the plant's size and its `effort`."""
        return max(1, int((base + per_cell * len(self.cells)) * self.plant.options.effort))

    def in_units(self, grants: int) -> int:
        return -(-grants // self.unit)

    def as_pairs(self, units: int) -> int:
        """A territory of units, as one of pairs that are numbered lane by lane."""
        if self.unit == 1:
            return units
        return sum(((1 << self.unit) - 1) << lane * self.unit for lane in members(units))

    @cached_property
    def required_units(self) -> list[int]:
        loads = self.traffic.required_loads
        if self.plant.synchronised:
            return loads
        return [
            max(self.in_units(loads[cell]), len(self.pinned_loads[cell])) for cell in self.cells
        ]

    @cached_property
    def pinned_loads(self) -> list[dict[int, int]]:
        """For each cell, the required grants that pins tie to each lane."""
        plant = self.plant
        loads: list[dict[int, int]] = [{} for _ in self.cells]
        for cell in {station.cell for station in plant.stations if station.channel is not None}:
            for claim in self.traffic.claims(cell, self.traffic.required_in[cell]):
                station = claim.queue.station
                if station is not None and (channel := plant.stations[station].channel) is not None:
                    lane = plant.superframe.channels.index(channel)
                    loads[cell][lane] = loads[cell].get(lane, plant.rules.upkeep) + claim.count
        return loads

    @cached_property
    def rewarding(self) -> frozenset[int]:
        return frozenset(index for index, flow in enumerate(self.plant.flows) if flow.reward)

    @cached_property
    def lanes_matter(self) -> bool:
        """Whether something is tied to a channel, so that pairs are not interchangeable."""
        plant = self.plant
        lanes = len(plant.superframe.channels)
        return (
            not plant.synchronised
            or (plant.rules.upkeep and bool(plant.stations))
            or (lanes > 1 and any(station.tuning == "fixed" for station in plant.stations))
            or any(self.traffic.radios(cell) < lanes for cell in self.cells)
        )

    @cached_property
    def has_deadlines(self) -> bool:
        return any(flow.deadline is not None for flow in self.plant.flows)

    @property
    def only_counts_matter(self) -> bool:
        """Whether this is the paper's problem: any pairs will do, if there are enough."""
        return not (self.lanes_matter or self.has_deadlines or self.plant.stations)

    @cached_property
    def cliques_of(self) -> list[list[Sequence[int]]]:
        found: list[list[Sequence[int]]] = [[] for _ in self.cells]
        for clique in self.topology.cliques:
            for cell in clique:
                found[cell].append(clique)
        return found

    @cached_property
    def lane_rows(self) -> list[list[CapacityConstraint]]:
        """For each lane, the units that every clique has on it."""
        frame = self.plant.superframe
        rows = [
            CapacityConstraint(clique, self.in_units(frame.usable_slots))
            for clique in self.topology.cliques
        ]
        return [rows] * len(frame.channels)

    def empty_board(self) -> PartialSchedule:
        return self._empty.copy()

    @cached_property
    def _empty(self) -> PartialSchedule:
        return PartialSchedule.empty(self.traffic)
