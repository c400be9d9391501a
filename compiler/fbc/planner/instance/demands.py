"""Turns flows into claims: so many grants for one queue, by such a deadline."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations
from typing import NamedTuple

from fbc.model.plant import Direction, Flow, Plant, Superframe
from fbc.planner.service.deadlines import fewest_among, fewest_even
from fbc.planner.service.delay import Bucket, even_slots

_MOST_PHASES_RULED_OUT = 200_000


class Queue(NamedTuple):
    """Who holds grants within a cell: a flow, a station's shared queue, or the cell itself."""

    station: int | None = None
    direction: Direction | None = None
    flow: int | None = None


OWN = Queue()


@dataclass(frozen=True, slots=True)
class Demand:
    cell: int
    queue: Queue
    flows: tuple[int, ...]
    count: int
    """The fewest grants that can serve it in any schedule. Uneven free slots may need more."""
    bucket: Bucket | None = None
    deadline: int | None = None
    hopeless: bool = False
    """The deadline is missed even with every pair that its radio could use."""


def rate_grants(flow: Flow, slots: int) -> int:
    """The paper's ⌈cT/p⌉, and the flow's spares."""
    return -(-flow.size * slots * flow.period.denominator // flow.period.numerator) + flow.spare


def _dodges(pattern: Sequence[int], frame: Superframe) -> bool:
    """Whether, at some phase, none of the pattern's slots is reserved."""
    if len(pattern) * len(frame.reserved) > _MOST_PHASES_RULED_OUT:
        return False
    ruled_out = {(slot - offset) % frame.slots for slot in frame.reserved for offset in pattern}
    return len(ruled_out) < frame.slots


class Traffic:
    """A plant's flows, sorted by cell and queue, and what any choice of them needs."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.flows_in: list[list[int]] = [[] for _ in plant.cells]
        self.stations_in: list[list[int]] = [[] for _ in plant.cells]
        for index, flow in enumerate(plant.flows):
            self.flows_in[flow.cell].append(index)
        for index, station in enumerate(plant.stations):
            self.stations_in[station.cell].append(index)
        self.required_in = [
            [f for f in flows if plant.flows[f].required] for flows in self.flows_in
        ]
        self.queues = [self._queue(index, flow) for index, flow in enumerate(plant.flows)]
        self._claims: dict[tuple[int, ...], Demand] = {}
        self._deadline_count = cache(self._fewest_grants)

    def _queue(self, index: int, flow: Flow) -> Queue:
        shared = self.plant.rules.shared_queues and flow.station is not None
        return Queue(flow.station, flow.direction, None if shared else index)

    def radios(self, cell: int) -> int:
        channels = len(self.plant.superframe.channels)
        return min(channels, self.plant.cells[cell].radios or channels)

    def reward(self, flows: Iterable[int]) -> int:
        return sum(self.plant.flows[flow].reward or 0 for flow in flows)

    def claim(self, flows: tuple[int, ...]) -> Demand:
        """The claim of these flows, which are sorted and share one queue."""
        if flows not in self._claims:
            self._claims[flows] = self._new_claim(flows)
        return self._claims[flows]

    def queue_claim(self, cell: int, queue: Queue, flows: Sequence[int]) -> Demand | None:
        """What a queue needs with just these flows: with none, only its upkeep."""
        if flows:
            return self.claim(tuple(sorted(flows)))
        if queue == OWN:
            count = max(self.plant.cells[cell].load, self.least_upkeep(cell))
            return Demand(cell, OWN, (), count) if count else None
        if self.plant.rules.upkeep and queue.direction == "uplink" and queue.flow is None:
            return Demand(cell, queue, (), 1)
        return None

    def options(
        self, cell: int, queue: Queue, required: Sequence[int], optional: Sequence[int]
    ) -> Iterator[tuple[tuple[int, ...], Demand | None]]:
        """Each subset of a queue's optional flows that could ever be served, with its claim."""
        yield (), self.queue_claim(cell, queue, required)
        for size in range(1, len(optional) + 1):
            for chosen in combinations(optional, size):
                claim = self.claim(tuple(sorted([*required, *chosen])))
                if not claim.hopeless and claim.count <= self.plant.superframe.capacity:
                    yield chosen, claim

    def burst_grants(self, burst: int, deadline: int) -> int | None:
        """The fewest grants in which one radio clears a burst by a deadline, at any rate."""
        next_to_no_rate = Bucket(burst, 1, (deadline + 2) * self.plant.superframe.slots * burst)
        return self._deadline_count(next_to_no_rate, deadline, 1, 1)

    def claims(self, cell: int, flows: Iterable[int]) -> list[Demand]:
        """All that the cell needs to carry these flows, its own load and upkeep included."""
        queued: dict[Queue, list[int]] = {OWN: []}
        for flow in flows:
            queued.setdefault(self.queues[flow], []).append(flow)
        if self.plant.rules.upkeep:
            for station in self.stations_in[cell]:
                queued.setdefault(Queue(station, "uplink"), [])
        claims = (self.queue_claim(cell, queue, members) for queue, members in queued.items())
        return [claim for claim in claims if claim]

    def load(self, cell: int, flows: Iterable[int]) -> int:
        """The paper's L(i): no schedule gives the cell fewer grants for these flows."""
        claims = self.claims(cell, flows)
        for_queues = sum(claim.count for claim in claims if claim.queue != OWN)
        return for_queues + self.own_grants(cell, for_queues)

    @cached_property
    def required_loads(self) -> list[int]:
        return [self.load(cell, flows) for cell, flows in enumerate(self.required_in)]

    def own_grants(self, cell: int, for_queues: int) -> int:
        """The fewest grants of the cell's own, beside so many for its queues."""
        radios = self.least_upkeep(cell)
        if radios:
            beside_upkeep = max(1, self.plant.superframe.usable_slots - 1)
            radios = max(radios, -(-for_queues // beside_upkeep))
        return max(self.plant.cells[cell].load, radios)

    def least_upkeep(self, cell: int) -> int:
        """The fewest radios that can hold the cell's stations, if each needs a grant."""
        return self._least_upkeep[cell]

    @cached_property
    def _least_upkeep(self) -> list[int]:
        plant = self.plant
        if not plant.rules.upkeep:
            return [0] * len(plant.cells)
        return [
            max(
                len({plant.stations[station].channel for station in stations} - {None}),
                -(-len(stations) // (plant.rules.stations_per_radio or len(stations) or 1)),
            )
            for stations in self.stations_in
        ]

    def _new_claim(self, indices: tuple[int, ...]) -> Demand:
        flows = [self.plant.flows[index] for index in indices]
        cell, queue = flows[0].cell, self.queues[indices[0]]
        rates = [Fraction(f.size * f.period.denominator, f.period.numerator) for f in flows]
        bucket = Bucket.of(sum(flow.size for flow in flows), sum(rates[1:], rates[0]))
        least = sum(rate_grants(flow, self.plant.superframe.slots) for flow in flows)
        deadline = min((f.deadline for f in flows if f.deadline is not None), default=None)
        width = self.radios(cell) if queue.station is None else 1
        if deadline is None or least > width * self.plant.superframe.usable_slots:
            return Demand(cell, queue, indices, least, bucket, deadline)
        count = self._deadline_count(bucket, deadline, least, width)
        return Demand(cell, queue, indices, count or least, bucket, deadline, count is None)

    def _fewest_grants(self, bucket: Bucket, deadline: int, least: int, width: int) -> int | None:
        frame = self.plant.superframe
        even = fewest_even(bucket, deadline, least, width * frame.usable_slots, frame.slots)
        if even is None or _dodges(even_slots(even, frame.slots), frame):
            return even
        chosen = fewest_among(bucket, deadline, even, self.offered(width), frame.slots)
        return None if chosen is None else len(chosen)

    def offered(self, width: int) -> list[int]:
        """Every usable slot, `width` times over."""
        return sorted(self.usable * width) if width > 1 else self.usable

    @cached_property
    def usable(self) -> list[int]:
        frame = self.plant.superframe
        return sorted(set(range(frame.slots)).difference(frame.reserved))
