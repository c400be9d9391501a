"""Works out the demands that any choice of flows makes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from fbc.model.plant import Superframe
from fbc.planner.instance.loops import Loop, loops_among
from fbc.planner.instance.lowered import (
    OWN,
    Demand,
    LoweredCell,
    LoweredFlow,
    LoweredStation,
    Queue,
    Timing,
)
from fbc.planner.service.contract import Service
from fbc.planner.service.delay import Bucket
from fbc.planner.service.fewest_grants import every_slot
from fbc.planner.service.messages import Messages
from fbc.planner.service.timed import timed
from fbc.planner.service.token_bucket import token_bucket

_FLOWS_TRIED = 3
"""When a shared queue must shed, so many of its cheapest flows are tried before the most urgent."""


@dataclass(frozen=True, eq=False)
class Traffic:
    """The lowered entries, sorted by cell and queue. Entries refer to each other by index."""

    frame: Superframe
    cells: tuple[LoweredCell, ...]
    stations: tuple[LoweredStation, ...]
    flows: tuple[LoweredFlow, ...]

    @cached_property
    def flows_in(self) -> list[list[int]]:
        """Each cell's flows."""
        return self._by_cell(self.flows)

    @cached_property
    def stations_in(self) -> list[list[int]]:
        """Each cell's stations."""
        return self._by_cell(self.stations)

    @cached_property
    def required_in(self) -> list[list[int]]:
        """Each cell's required flows."""
        return [[f for f in flows if self.flows[f].required] for flows in self.flows_in]

    @cached_property
    def queues(self) -> list[Queue]:
        """Each flow's queue."""
        shared = {n for n, station in enumerate(self.stations) if station.shares_queues}
        return [
            Queue(flow.station, flow.direction, None if flow.station in shared else index)
            for index, flow in enumerate(self.flows)
        ]

    @cached_property
    def required_loads(self) -> list[int]:
        """Each cell's load with no optional flow."""
        return [self.load(cell, flows) for cell, flows in enumerate(self.required_in)]

    def reward(self, flows: Iterable[int]) -> int:
        """What these flows earn together."""
        return sum(map(self._rewards.__getitem__, flows))

    def worth(self, flow: int) -> float:
        """The flow's reward per grant."""
        return (self.flows[flow].reward or 0) / self.demand((flow,)).count

    def is_fixed(self, station: int | None) -> bool:
        """Whether this is a station, and one that stays on one channel."""
        return station is not None and self.stations[station].fixed

    def demand(self, flows: tuple[int, ...]) -> Demand:
        """The demand of these flows, which are sorted and share one queue."""
        if flows not in self._demands:
            self._demands[flows] = self._new_demand(flows)
        return self._demands[flows]

    def queue_demand(self, cell: int, queue: Queue, flows: Iterable[int]) -> Demand | None:
        """What a queue needs with just these flows. With none, it may need nothing."""
        if flows := tuple(sorted(flows)):
            return self.demand(flows)
        if queue == OWN:
            count = max(self.cells[cell].own_load, self.least_radios[cell])
        else:
            count = self.idle_queues[cell].get(queue, 0)
        return Demand(cell, queue, (), Service(count)) if count else None

    def demands(self, cell: int, flows: Iterable[int]) -> list[Demand]:
        """All that the cell needs in order to carry these flows, its own grants included."""
        queued: dict[Queue, list[int]] = {OWN: []}
        for flow in flows:
            queued.setdefault(self.queues[flow], []).append(flow)
        for queue in self.idle_queues[cell]:
            queued.setdefault(queue, [])
        found = (self.queue_demand(cell, queue, members) for queue, members in queued.items())
        return [demand for demand in found if demand]

    def choices(
        self, cell: int, queue: Queue, flows: Sequence[int]
    ) -> Iterator[tuple[tuple[int, ...], Demand | None]]:
        """Each subset of a queue's optional `flows` that could be served, with its demand."""
        required = [flow for flow in flows if self.flows[flow].required]
        optional = [flow for flow in flows if not self.flows[flow].required]
        yield (), self.queue_demand(cell, queue, required)
        for size in range(1, len(optional) + 1):
            for chosen in combinations(optional, size):
                demand = self.demand(tuple(sorted([*required, *chosen])))
                if not demand.service.hopeless and demand.count <= self.frame.capacity:
                    yield chosen, demand

    def candidate_queues(self, cell: int) -> dict[Queue, list[int]]:
        """The cell's queues but its own, each with its required flows and those that earn."""
        queues: dict[Queue, list[int]] = {queue: [] for queue in self.idle_queues[cell]}
        for flow in self.flows_in[cell]:
            if self.flows[flow].reward != 0:
                queues.setdefault(self.queues[flow], []).append(flow)
        return queues

    def required_part(self, demand: Demand) -> Demand | None:
        """The demand without its optional flows."""
        required = [flow for flow in demand.flows if self.flows[flow].required]
        return self.queue_demand(demand.cell, demand.queue, required)

    def lighter(self, demand: Demand) -> Demand | None:
        """The demand less one optional flow that frees grants; the same one if it has none."""
        optional = [flow for flow in demand.flows if not self.flows[flow].required]
        optional.sort(key=lambda flow: self.reward([flow]))
        urgent = [flow for flow in optional if self.flows[flow].deadline == demand.service.deadline]
        found: Demand | None = demand
        for dropped in (*optional[:_FLOWS_TRIED], *urgent[:1]):
            found = self.queue_demand(demand.cell, demand.queue, set(demand.flows) - {dropped})
            if found is None or (not found.service.hopeless and found.count < demand.count):
                break
        return found

    def most_urgent(self, demand: Demand) -> int:
        """The flow whose deadline is the demand's."""
        return next(f for f in demand.flows if self.flows[f].deadline == demand.service.deadline)

    def least_delay(self, demand: Demand) -> int:
        """The demand's delay if it had every pair that its radio could use."""
        return demand.service.delay(every_slot(self.frame, self.width(demand.flows[0]))) or 0

    def load(self, cell: int, flows: Iterable[int]) -> int:
        """The paper's L(i): no schedule gives the cell fewer grants for these flows."""
        for_queues = sum(d.count for d in self.demands(cell, flows) if d.queue != OWN)
        return for_queues + self.own_grants(cell, for_queues)

    def own_grants(self, cell: int, for_queues: int) -> int:
        """The fewest grants of the cell's own, beside so many for its queues."""
        if radios := self.least_radios[cell]:
            radios = max(radios, -(-for_queues // max(1, self.frame.usable_slots - 1)))
        return max(self.cells[cell].own_load, radios)

    @cached_property
    def least_radios(self) -> list[int]:
        """For each cell with `own_per_radio`, the fewest radios that hold its stations; else 0."""
        return [
            cell.own_per_radio
            and max(
                len({self.stations[station].pin for station in stations} - {None}),
                -(-len(stations) // (cell.stations_per_radio or len(stations))),
            )
            for cell, stations in zip(self.cells, self.stations_in, strict=True)
        ]

    @cached_property
    def idle_queues(self) -> list[dict[Queue, int]]:
        """For each cell, the queues that need grants even with no flow, and how many."""
        return [
            {Queue(n, "uplink"): count for n in stations if (count := self.stations[n].idle_uplink)}
            for stations in self.stations_in
        ]

    @cached_property
    def loops(self) -> list[Loop]:
        """The timed flows, as the loops that they form."""
        return loops_among(self.flows, self.width, self.frame.slots)

    @cached_property
    def open_loops(self) -> list[Loop]:
        """Those whose flows depend on each other. A schedule needs them settled."""
        return [
            loop
            for loop in self.loops
            if loop.flows[1:] and not any(self.timing(flow).settled for flow in loop.flows)
        ]

    def timing(self, flow: int) -> Timing:
        """The timing of a flow that has one."""
        timing = self.flows[flow].timing
        assert timing is not None
        return timing

    @cached_property
    def _messages(self) -> dict[int, Messages]:
        return {
            flow: self.timing(flow).settled or stage.messages
            for loop in self.loops
            for flow, stage in zip(loop.flows, loop.stages, strict=True)
        }

    @cached_property
    def _rewards(self) -> list[int]:
        return [flow.reward or 0 for flow in self.flows]

    @cached_property
    def _demands(self) -> dict[tuple[int, ...], Demand]:
        return {}

    def _new_demand(self, indices: tuple[int, ...]) -> Demand:
        flows = [self.flows[index] for index in indices]
        if flows[0].timing:
            messages, due = self._messages[indices[0]], flows[0].deadline or 0
            alone = timed(messages, due, self.width(indices[0]), self.frame)
            return Demand(flows[0].cell, self.queues[indices[0]], indices, alone)
        # The rates add up to `fragments` in `slots`: whole numbers, as fractions are slow.
        burst, fragments, slots, least = 0, 0, 1, 0
        deadline: int | None = None
        for flow in flows:
            period, parts = flow.period.as_integer_ratio()
            fragments, slots = fragments * period + flow.size * parts * slots, slots * period
            common = math.gcd(fragments, slots)
            fragments, slots = fragments // common, slots // common
            burst, least = burst + flow.size, least + flow.least
            if flow.deadline is not None and (deadline is None or flow.deadline < deadline):
                deadline = flow.deadline
        bucket = Bucket(burst, fragments, slots)
        service = token_bucket(bucket, deadline, least, self.width(indices[0]), self.frame)
        return Demand(flows[0].cell, self.queues[indices[0]], indices, service)

    def width(self, index: int) -> int:
        """The most grants that a flow can use in one slot."""
        flow = self.flows[index]
        return self.cells[flow.cell].radios if flow.station is None else 1

    def _by_cell(self, entries: Sequence[LoweredFlow | LoweredStation]) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.cells]
        for index, entry in enumerate(entries):
            found[entry.cell].append(index)
        return found
