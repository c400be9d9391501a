"""The problem that the search solves, with the facts that several of its steps need."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fbc.model.plant import Options
from fbc.planner.instance.demands import Traffic
from fbc.planner.instance.resource_grid import ResourceGrid
from fbc.planner.meter import Meter
from fbc.planner.topology.graph import Graph
from fbc.planner.topology.layout import Topology, topology_of


@dataclass(frozen=True, eq=False)
class Instance(Traffic):
    """Traffic on a conflict graph. Nothing changes it; `varied` makes another.

    Neighbours share out *colours*: pairs, or whole channels where there is no common clock.
    """

    synchronised: bool
    options: Options
    known_topology: Topology | None = None

    def varied(self, **changes: Any) -> "Instance":
        """A copy with other fields, on the same graph."""
        return replace(self, known_topology=self.topology, **changes)

    def meter(self) -> Meter:
        """A new meter for this instance's size and effort."""
        return Meter(self.options.effort, len(self.cells))

    @property
    def vertices(self) -> range:
        """The cells' indices."""
        return range(len(self.cells))

    @cached_property
    def graph(self) -> Graph:
        """Each cell's neighbours."""
        return [cell.neighbours for cell in self.cells]

    @cached_property
    def topology(self) -> Topology:
        """The graph's layout, order and cliques."""
        return self.known_topology or topology_of(self.graph, self.required_loads)

    @cached_property
    def cliques_of(self) -> list[list[Sequence[int]]]:
        """The cliques that each cell is in."""
        found: list[list[Sequence[int]]] = [[] for _ in self.cells]
        for clique in self.topology.cliques:
            for cell in clique:
                found[cell].append(clique)
        return found

    def hosts(self, cell: int) -> Sequence[int]:
        """The base stations whose tables list this cell's grants: its own, or a route's."""
        return self.cells[cell].route or (cell,)

    @cached_property
    def hosted(self) -> list[list[int]]:
        """For each base station, its own cell and then the routes through it."""
        found: list[list[int]] = [[] for _ in self.cells]
        for cell in self.vertices:
            for host in self.hosts(cell):
                found[host].append(cell)
        return [sorted(some, key=lambda n: n != host) for host, some in enumerate(found)]

    @cached_property
    def shared_radios(self) -> dict[int, list[int]]:
        """The same for those base stations that serve a route, with fewer radios than channels."""
        return {
            host: cells
            for host, cells in enumerate(self.hosted)
            if len(cells) > 1 and self.cells[host].radios < len(self.frame.channels)
        }

    @cached_property
    def grid(self) -> ResourceGrid:
        """The superframe's pairs as bits."""
        return ResourceGrid(self.frame)

    @cached_property
    def pairs_per_colour(self) -> int:
        """1, or without a common clock a whole channel's."""
        return 1 if self.synchronised else max(1, self.frame.usable_slots)

    @property
    def colours(self) -> int:
        """How many there are."""
        return self.frame.capacity // self.pairs_per_colour

    def in_colours(self, grants: int) -> int:
        """The colours that hold so many grants."""
        return -(-grants // self.pairs_per_colour)

    @cached_property
    def required_colours(self) -> list[int]:
        """The fewest colours that each cell can do with."""
        if self.synchronised:
            return self.required_loads
        loads = zip(self.required_loads, self.pinned_loads, strict=True)
        return [max(self.in_colours(load), len(pinned)) for load, pinned in loads]

    @cached_property
    def pinned_loads(self) -> list[dict[int, int]]:
        """For each cell, the required grants that pins tie to each channel."""
        loads: list[dict[int, int]] = [{} for _ in self.cells]
        for cell in {station.cell for station in self.stations if station.pin is not None}:
            own = self.cells[cell].own_per_radio
            for demand in self.demands(cell, self.required_in[cell]):
                station = demand.queue.station
                if station is not None and (pin := self.stations[station].pin) is not None:
                    loads[cell][pin] = loads[cell].get(pin, own) + demand.count
        return loads

    @cached_property
    def candidates(self) -> frozenset[int]:
        """The optional flows that earn something. The others only take room that is left."""
        return frozenset(index for index, flow in enumerate(self.flows) if flow.reward)

    @cached_property
    def has_deadlines(self) -> bool:
        """Whether it matters to any flow which slots it gets."""
        return any(flow.deadline is not None for flow in self.flows)

    @cached_property
    def channels_are_scarce(self) -> bool:
        """Whether using one more channel can cost a cell or its neighbours more than the pairs."""
        channels = len(self.frame.channels)
        limited = any(cell.own_per_radio or cell.radios < channels for cell in self.cells)
        return limited or not self.synchronised

    @cached_property
    def channels_matter(self) -> bool:
        """Whether anything is tied to a channel, so that pairs are not interchangeable."""
        fixed = len(self.frame.channels) > 1 and any(station.fixed for station in self.stations)
        return fixed or self.channels_are_scarce

    @property
    def only_counts_matter(self) -> bool:
        """Whether this is the paper's problem: any pairs will do, if there are enough."""
        return not (self.channels_matter or self.has_deadlines or self.stations)

    @cached_property
    def spacings(self) -> list[int]:
        """The even spacings of the flows with deadlines that divide the superframe, rising."""
        urgent = (n for n, flow in enumerate(self.flows) if flow.deadline is not None)
        classes = (self.demand((flow,)).service.residue_classes for flow in urgent)
        return sorted({spacing for spacing, _ in filter(None, classes)})
