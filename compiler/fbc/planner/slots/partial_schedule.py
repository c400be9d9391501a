"""The schedule while it is being made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from fbc.planner.bitsets import mask_of, union
from fbc.planner.instance.demands import Demand, Queue, Traffic
from fbc.planner.slots.resource_grid import ResourceGrid
from fbc.planner.topology.graph import graph_of


@dataclass(slots=True)
class Table:
    """One cell's grants. Boards share tables, so change only a copy, and then file that."""

    claims: dict[Queue, Demand] = field(default_factory=dict)
    pairs: dict[Queue, Sequence[int]] = field(default_factory=dict)
    held: int = 0
    held_by_station: dict[int, int] = field(default_factory=dict)

    def copy(self) -> "Table":
        return Table(dict(self.claims), dict(self.pairs), self.held, dict(self.held_by_station))

    def put(self, claim: Demand, pairs: Sequence[int]) -> None:
        self.claims[claim.queue], self.pairs[claim.queue] = claim, pairs
        mask = mask_of(pairs)
        self.held |= mask
        if (station := claim.queue.station) is not None:
            self.held_by_station[station] = self.held_by_station.get(station, 0) | mask

    def lift(self, queue: Queue) -> Sequence[int]:
        """Takes the queue's grants off the table, if it has any, and returns them."""
        self.claims.pop(queue, None)
        pairs = self.pairs.pop(queue, ())
        mask = mask_of(pairs)
        self.held &= ~mask
        if pairs and queue.station is not None:
            self.held_by_station[queue.station] &= ~mask
            if not self.held_by_station[queue.station]:
                del self.held_by_station[queue.station]
        return pairs

    def flows(self) -> list[int]:
        return sorted(flow for claim in self.claims.values() for flow in claim.flows)


@dataclass(frozen=True)
class PartialSchedule:
    traffic: Traffic
    grid: ResourceGrid
    graph: Sequence[Sequence[int]]
    tables: list[Table]

    @classmethod
    def empty(cls, traffic: Traffic) -> "PartialSchedule":
        plant = traffic.plant
        return cls(
            traffic, ResourceGrid(plant.superframe), graph_of(plant), [Table()] * len(plant.cells)
        )

    def copy(self) -> "PartialSchedule":
        return replace(self, tables=list(self.tables))

    def shadow(self, pairs: int) -> int:
        """What neighbours cannot use while a cell holds these pairs."""
        if self.traffic.plant.synchronised:
            return pairs
        return self.grid.whole(self.grid.lanes_in(pairs))

    def allowed(self, cell: int) -> int:
        """The pairs that the neighbours leave the cell, its own included."""
        taken = union(self.tables[other].held for other in self.graph[cell])
        return self.grid.usable & ~self.shadow(taken)

    def cells_unlike(self, other: "PartialSchedule") -> set[int]:
        """The cells whose grants differ between the two boards."""
        tables = enumerate(zip(self.tables, other.tables, strict=True))
        return {cell for cell, (mine, theirs) in tables if mine.pairs != theirs.pairs}

    def loads(self) -> list[int]:
        return [table.held.bit_count() for table in self.tables]

    def flows(self) -> Iterator[int]:
        return (flow for table in self.tables for c in table.claims.values() for flow in c.flows)

    def reward(self) -> int:
        return self.traffic.reward(self.flows())
