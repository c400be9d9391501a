"""Ejection search: a demand that finds no room ejects others, which are then placed anew.

A demand grows dearer to eject each time that it has to force its way in, so the hardest ones end
up keeping their pairs.
"""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

import numpy as np

from fbc.planner.bitsets import mask_of, members
from fbc.planner.instance.lowered import OWN, Demand, Queue
from fbc.planner.meter import Budget
from fbc.planner.slots.insertion import grant, insert
from fbc.planner.slots.own_grants import follows_stations
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import cheapest_pairs
from fbc.planner.slots.radios import busy, reaches

_RETUNE_CHANCE = 0.15
"""Retuning escapes a wrong choice of channels, and undoes much that was right."""
_STEPS_TO_SETTLE = 20
"""For each forced demand, before `force_in` gives up."""
_PATIENCES = 4
"""A search that keeps making a little progress ends after so many times its patience."""
_PAIRS_PER_STEP = 1500
"""An ejection in a larger superframe counts as several steps."""


def ejection_search(
    schedule: PartialSchedule,
    unplaced: Sequence[Demand],
    patience: Budget,
    movable: Container[int] | None = None,
    shed: bool = False,
) -> tuple[PartialSchedule, list[Demand]]:
    """The best schedule found, and the demands that it still lacks.

    It gives up when it has gone its `patience` without progress. Only `movable` cells change.
    With `shed`, optional flows give way instead of ejecting.
    """
    if not unplaced or not patience:
        return schedule, list(unplaced)
    search = _Ejection(schedule.copy(), movable, shed)
    for demand in unplaced:
        search.wait(demand)
    best, least = (schedule, list(unplaced)), search.shortfall()
    size = 1 + schedule.grid.usable.bit_length() // _PAIRS_PER_STEP
    most_fruitless, fruitless = patience.left + len(unplaced), 0
    for _ in range(0, _PATIENCES * patience.left + 10 * len(unplaced), size):
        if not search.waiting or fruitless >= most_fruitless:
            break
        search.step()
        patience.spend(size)
        fruitless += size
        if (shortfall := search.shortfall()) < least:
            best = search.schedule.copy(), list(search.waiting.values())
            least, fruitless = shortfall, 0
    return best


def force_in(
    schedule: PartialSchedule, demands: Sequence[Demand], seed: int
) -> tuple[PartialSchedule, set[int]] | None:
    """A schedule that serves these demands at the cost of optional flows, and the cells changed."""
    search = _Ejection(schedule.copy(), None, shed=True, seed=seed)
    for demand in demands:
        search.lift([demand])
        search.force(demand)
    search.follow_stations()
    for _ in range(_STEPS_TO_SETTLE * len(demands) + 1):
        if not search.waiting:
            return search.schedule, search.changed
        search.step()
    return None


class _Ejection:
    """A schedule of its own, and the demands that wait for a place in it."""

    def __init__(
        self, schedule: PartialSchedule, movable: Container[int] | None, shed: bool, seed: int = 0
    ) -> None:
        self.schedule, self.instance, self.grid = schedule, schedule.instance, schedule.grid
        self.movable, self.shed = movable, shed
        self.waiting: dict[tuple[int, Queue], Demand] = {}
        self.stakes: dict[tuple[int, Queue], tuple[bool, int]] = {}
        self.forced: Counter[tuple[int, Queue]] = Counter()
        self.random = np.random.RandomState(seed)
        self.changed: set[int] = set()
        self.lately_changed: set[int] = set()

    def wait(self, demand: Demand) -> None:
        """Queues a demand that has no grants."""
        key = demand.cell, demand.queue
        self.waiting[key] = demand
        required = self.instance.required_part(demand) is not None
        self.stakes[key] = required, self.instance.reward(demand.flows)

    def shortfall(self) -> tuple[int, int, int]:
        """The required demands that wait, the reward that waits, and all the demands that do."""
        stakes = [self.stakes[key] for key in self.waiting]
        return sum(s[0] for s in stakes), sum(s[1] for s in stakes), len(stakes)

    def step(self) -> None:
        """Places, lightens or forces in the demand that has waited longest."""
        demand = self.waiting.pop(next(iter(self.waiting)))
        if not self._insert(demand):
            gives_way = self.shed or demand.service.hopeless
            lighter = self.instance.lighter(demand) if gives_way else demand
            if lighter is demand:
                self.force(demand)
            elif lighter:
                self.wait(lighter)
        self.follow_stations()

    def force(self, demand: Demand) -> None:
        """Gives the demand the pairs that displace least, and places or queues what they did."""
        self.forced[demand.cell, demand.queue] += 1
        ejected = self._retune(demand) if self.random.random_sample() < _RETUNE_CHANCE else []
        blockers = list(self._blockers(demand))
        if pairs := self._cheapest(demand, self._costs(demand, blockers)):
            taken = set(pairs)
            ejected += self.lift([other for other, held in blockers if not taken.isdisjoint(held)])
            self.lately_changed.add(demand.cell)
            grant(self.schedule, demand, pairs)
        else:
            ejected = [demand, *(ejected or self._retune(demand))]
        for other in sorted(
            ejected, key=lambda other: (not other.service.has_deadline, -other.count)
        ):
            if not self._insert(other):
                self.wait(other)

    def lift(self, demands: list[Demand]) -> list[Demand]:
        """Takes these demands' grants away, and returns the demands."""
        for demand in demands:
            self.lately_changed.add(demand.cell)
            self.schedule.lift(demand.cell, demand.queue)
        return demands

    def follow_stations(self) -> None:
        """Moves the cells' own grants after stations that have come or gone."""
        for cell in sorted(self.lately_changed):
            own = self.instance.queue_demand(cell, OWN, ())
            if own and follows_stations(self.instance, own):
                if self._insert(own):
                    self.waiting.pop((cell, OWN), None)
                else:
                    self.wait(*self.lift([own]))
        self.changed |= self.lately_changed
        self.lately_changed.clear()

    def _insert(self, demand: Demand) -> bool:
        self.lately_changed.add(demand.cell)
        return insert(self.schedule, demand, self.schedule.allowed(demand.cell))

    def _retune(self, demand: Demand) -> list[Demand]:
        """Lifts what ties the demand to its channels: its station's demands, or one radio's."""
        table, station = self.schedule[demand.cell], demand.queue.station
        if self.instance.is_fixed(station) and station in table.held_by_station:
            return self.lift([d for queue, d in table.demands.items() if queue.station == station])
        used = self.grid.channels_in(table.held)
        if not self.instance.cells[demand.cell].radios <= len(used) < len(self.grid.channels):
            return []
        radio = self.grid.whole([used[self.random.randint(len(used))]])
        return self.lift([d for q, d in table.demands.items() if mask_of(table.pairs[q]) & radio])

    def _blockers(self, demand: Demand) -> Iterator[tuple[Demand, Sequence[int]]]:
        """Every demand nearby, and the pairs that it denies to this one."""
        schedule, grid, station = self.schedule, self.grid, demand.queue.station
        for cell in (demand.cell, *self.instance.graph[demand.cell]):
            for queue, pairs in schedule[cell].pairs.items():
                if station is not None and queue.station == station:
                    pairs = members(grid.across(mask_of(grid.times(pairs))))
                elif cell != demand.cell and not self.instance.synchronised:
                    pairs = members(schedule.shadow(mask_of(pairs)))
                yield schedule[cell].demands[queue], pairs

    def _costs(
        self, demand: Demand, blockers: Sequence[tuple[Demand, Sequence[int]]]
    ) -> np.ndarray:
        """What taking each pair would cost those that it displaces, by channel and slot."""
        reward = self.instance.reward
        dearest = max((reward(other.flows) for other, _ in blockers), default=0)
        costs = [0.0] * (len(self.grid.channels) * self.grid.slots)
        by_cell = {cell: self._cell_cost(cell) for cell in {other.cell for other, _ in blockers}}
        for other, pairs in blockers:
            cost = by_cell[other.cell] * (1 + self.forced.get((other.cell, other.queue), 0))
            if other.service.has_deadline:
                cost *= 1 + other.count / demand.count
            if self.shed and (earned := reward(other.flows)):
                cost *= 0.05 + earned / dearest
            for pair in pairs:
                costs[pair] += cost
        noise = 1 + self.random.random_sample(len(costs)) / 2
        noisy: np.ndarray = (np.array(costs) * noise).reshape(-1, self.grid.slots)
        noisy[:, list(self.instance.frame.reserved)] = np.inf
        return noisy

    def _cell_cost(self, cell: int) -> float:
        """The weight of a cell's demands: low if it has pairs to spare, and so recovers at once."""
        if self.movable is not None and cell not in self.movable:
            return np.inf
        return 0.2 if self.schedule.free(cell) else 1

    def _cheapest(self, demand: Demand, costs: np.ndarray) -> list[int]:
        """The cheapest pairs on any set of channels within reach; empty if all are barred."""
        schedule = self.schedule
        if follows_stations(self.instance, demand):
            options = [self._cheapest_own(demand.cell, costs)]
        else:
            free = schedule.allowed(demand.cell) & ~busy(schedule, demand)
            sets = map(self.grid.channels_in, reaches(schedule, demand, free))
            options = [cheapest_pairs(demand, costs[channels], channels) for channels in sets]
        totals = {float(costs.flat[pairs].sum()): pairs for pairs in options if pairs}
        return totals[min(totals)] if totals and min(totals) < np.inf else []

    def _cheapest_own(self, cell: int, costs: np.ndarray) -> list[int]:
        channels = set(self.schedule.tuning(cell).values())
        offered = sorted(members(self.grid.whole(channels)), key=costs.ravel().tolist().__getitem__)
        one_each = {pair // self.grid.slots: pair for pair in reversed(offered)}.values()
        count = max(self.instance.cells[cell].own_load, len(channels))
        chosen = list(dict.fromkeys([*one_each, *offered]))[:count]
        return chosen if len(chosen) == count else []
