"""The schedule while it is being made. It breaks no rule, but may lack demands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from fbc.planner.bitsets import mask_of, smallest, union
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand, Queue
from fbc.planner.instance.radio_limits import RadioLimits


@dataclass(slots=True)
class Table:
    """One cell's grants. Only a `PartialSchedule` writes to it."""

    demands: dict[Queue, Demand] = field(default_factory=dict)
    pairs: dict[Queue, Sequence[int]] = field(default_factory=dict)
    held: int = 0
    held_by_station: dict[int, int] = field(default_factory=dict)

    def flows(self) -> list[int]:
        """The flows that it carries, sorted."""
        return sorted(flow for demand in self.demands.values() for flow in demand.flows)


class PartialSchedule:
    """A table for each cell. Tables are copied on write, so a copy or a snapshot costs little."""

    def __init__(self, instance: Instance, tables: Sequence[Table] | None = None) -> None:
        assert not instance.open_loops, "their flows cannot be placed one by one"
        self.instance, self.grid = instance, instance.grid
        self._tables = list(tables or (Table() for _ in instance.cells))
        self._unshared: set[int] = set()

    def __getitem__(self, cell: int) -> Table:
        """The cell's table, to be read before the next change."""
        return self._tables[cell]

    def __iter__(self) -> Iterator[Table]:
        return iter(self._tables)

    def copy(self) -> "PartialSchedule":
        """A schedule with the same grants, which changes independently."""
        self._unshared.clear()
        return PartialSchedule(self.instance, self._tables)

    def snapshot(self, cell: int) -> Table:
        """The cell's table as it is now, to `restore` later."""
        self._unshared.discard(cell)
        return self._tables[cell]

    def restore(self, cell: int, table: Table) -> None:
        """Gives the cell a snapshot's grants, or with a new `Table`, none."""
        self._unshared.discard(cell)
        self._tables[cell] = table

    def put(self, demand: Demand, pairs: Sequence[int]) -> None:
        """Grants these pairs to the demand, in place of any that its queue had."""
        self.lift(demand.cell, demand.queue)
        table, mask = self._writable(demand.cell), mask_of(pairs)
        table.demands[demand.queue], table.pairs[demand.queue] = demand, pairs
        table.held |= mask
        if (station := demand.queue.station) is not None:
            table.held_by_station[station] = table.held_by_station.get(station, 0) | mask

    def lift(self, cell: int, queue: Queue) -> None:
        """Takes away the queue's grants, if it has any."""
        if queue not in self._tables[cell].pairs:
            return
        table = self._writable(cell)
        mask = mask_of(table.pairs.pop(queue))
        del table.demands[queue]
        table.held &= ~mask
        if queue.station is not None:
            table.held_by_station[queue.station] &= ~mask
            if not table.held_by_station[queue.station]:
                del table.held_by_station[queue.station]

    def shadow(self, pairs: int) -> int:
        """What neighbours cannot use while a cell holds these pairs."""
        if self.instance.synchronised:
            return pairs
        return self.grid.whole(self.grid.channels_in(pairs))

    def allowed(self, cell: int) -> int:
        """The pairs that the neighbours leave the cell, its own included."""
        taken = union([self._tables[other].held for other in self.instance.graph[cell]])
        return self.grid.usable & ~self.shadow(taken)

    def free(self, cell: int) -> int:
        """The pairs that neither the cell nor its neighbours hold."""
        return self.allowed(cell) & ~self._tables[cell].held

    def radio_limits(self, cell: int) -> RadioLimits:
        """The channels that the cell's base stations can serve it on."""
        return RadioLimits(
            self.instance,
            cell,
            lambda some: self.grid.channels_in(union(self[n].held for n in some)),
        )

    def tuning(self, cell: int) -> dict[int, int]:
        """The channel of each of the cell's fixed stations that has grants."""
        return {
            station: smallest(pairs) // self.grid.slots
            for station, pairs in self._tables[cell].held_by_station.items()
            if self.instance.stations[station].fixed
        }

    def cells_unlike(self, other: "PartialSchedule") -> set[int]:
        """The cells whose grants differ between the two schedules."""
        return {cell for cell, table in enumerate(self) if table.pairs != other[cell].pairs}

    def loads(self) -> list[int]:
        """Each cell's number of grants."""
        return [table.held.bit_count() for table in self]

    def flows(self) -> Iterator[int]:
        """Every flow that is carried."""
        return (flow for table in self for d in table.demands.values() for flow in d.flows)

    def reward(self) -> int:
        """What those flows earn."""
        return self.instance.reward(self.flows())

    def _writable(self, cell: int) -> Table:
        if cell not in self._unshared:
            old = self._tables[cell]
            copies = dict(old.demands), dict(old.pairs), old.held, dict(old.held_by_station)
            self._tables[cell] = Table(*copies)
            self._unshared.add(cell)
        return self._tables[cell]
