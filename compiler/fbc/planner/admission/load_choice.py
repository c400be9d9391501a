"""`admission: auto`: the best loads under the rows, by the cheapest method that proves it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fbc.planner.admission.blocks import improve_by_blocks
from fbc.planner.admission.constraints import (
    CapacityConstraint,
    binding,
    fits,
    loads_at,
    reward_at,
    trimmed,
)
from fbc.planner.admission.elimination import best_points
from fbc.planner.admission.lagrangian import Prices, price
from fbc.planner.admission.load_programs import solve_over_rows
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.topology.layout import Topology
from fbc.planner.topology.rings import overloaded_rings

# Budgets are in table entries: so many in any case, and so many more for each cell.
_FULL_TABLES = 20_000_000, 150_000
_NARROW_TABLES = 3_000_000, 10_000
_PROVING_TABLES = 50_000_000, 1_000_000
_NARROW_WIDTHS = (96, 24, 10, 6, 4)
_RING_ROUNDS = 4
_BLOCK_ROUNDS = 3
_MOST_PROGRAM_POINTS = {False: 1500, True: 400}
"""By whether the choice is already close enough to the bound."""
_PROGRAM_NODES = 300
_CLOSE_ENOUGH = Fraction(995, 1000)


@dataclass(frozen=True)
class Choice:
    points: list[int]
    bound: int
    """No choice under the rows earns more."""


def choose_loads(
    menus: Sequence[RewardProfile],
    rows: Sequence[CapacityConstraint],
    topology: Topology,
    capacity: int,
    effort: Fraction,
) -> Choice:
    """A point from each menu. The first points must satisfy the rows."""
    search = _Chooser(trimmed(menus, rows), rows, topology, effort)
    search.run(capacity)
    return Choice(search.points, search.bound + sum(menu.error for menu in menus))


class _Chooser:
    """Raises `points` and lowers `bound` until they meet or the methods run out."""

    def __init__(
        self,
        menus: list[RewardProfile],
        rows: Sequence[CapacityConstraint],
        topology: Topology,
        effort: Fraction,
    ) -> None:
        self.menus, self.topology, self.effort = menus, topology, effort
        self.rows = binding(rows, menus)
        self.points = [0] * len(menus)
        self.bound = sum(menu.rewards[-1] for menu in menus)

    @property
    def reward(self) -> int:
        return reward_at(self.menus, self.points)

    @property
    def _close_enough(self) -> bool:
        return self.reward >= self.bound * _CLOSE_ENOUGH

    def run(self, capacity: int) -> None:
        if self.reward == self.bound:
            return
        exact = [len(menu.loads) - 1 for menu in self.menus]
        found = self._eliminate(self.menus, _FULL_TABLES) if self.rows else exact
        if found is not None:
            self.bound = reward_at(self.menus, found)
            if not self._add_ring_rows(loads_at(self.menus, found), capacity):
                self.points = found
                return
        prices = price(self.menus, self.rows)
        for _ in range(_RING_ROUNDS):
            if not self._add_ring_rows(prices.loads, capacity):
                break
            prices = price(self.menus, self.rows)
        self.bound = min(self.bound, prices.bound)
        self._offer(
            [m.best_within(int(x + 1e-6)) for m, x in zip(self.menus, prices.loads, strict=True)]
        )
        for method in (self._search_near, self._prove):
            if self.reward < self.bound:
                method(prices)

    def _add_ring_rows(self, loads: Sequence[float], capacity: int) -> bool:
        if self.topology.layout not in ("ring", "general"):
            return False
        rings = overloaded_rings(self.topology.graph, loads, capacity)
        rows = [
            CapacityConstraint(tuple(sorted(ring)), len(ring) // 2 * capacity) for ring in rings
        ]
        rows = [row for row in rows if fits([row], [menu.loads[0] for menu in self.menus])]
        self.rows += rows
        return bool(rows)

    def _offer(self, points: list[int]) -> None:
        better = reward_at(self.menus, points) > self.reward
        if better and fits(self.rows, loads_at(self.menus, points)):
            self.points = points

    def _eliminate(
        self, menus: Sequence[RewardProfile], budget: tuple[int, int]
    ) -> list[int] | None:
        order = self.topology.order if self.topology.chordal else None
        entries = int((budget[0] + budget[1] * len(menus)) * self.effort)
        return best_points(menus, binding(self.rows, menus), order, entries)

    def _among(self, kept: Sequence[Sequence[int]]) -> tuple[list[list[int]], list[RewardProfile]]:
        """The menus cut down to these points and the present ones, so that a choice exists."""
        spans = [sorted({*some, now}) for some, now in zip(kept, self.points, strict=True)]
        return spans, [menu.only(span) for menu, span in zip(self.menus, spans, strict=True)]

    def _offer_among(self, spans: Sequence[Sequence[int]], found: Sequence[int]) -> None:
        self._offer([span[point] for span, point in zip(spans, found, strict=True)])

    def _search_near(self, prices: Prices) -> None:
        """Solves exactly among the points that the prices like best, or else block by block."""
        ranked = [
            sorted(range(len(regrets)), key=lambda p: (regrets[p], abs(p - now)))
            for regrets, now in zip(prices.regrets, self.points, strict=True)
        ]
        for width in _NARROW_WIDTHS:
            spans, menus = self._among([points[:width] for points in ranked])
            if (found := self._eliminate(menus, _NARROW_TABLES)) is not None:
                self._offer_among(spans, found)
                break
        if not self._close_enough:
            rounds = max(1, int(_BLOCK_ROUNDS * self.effort))
            graph = self.topology.graph
            self._offer(improve_by_blocks(self.menus, self.rows, graph, self.points, rounds))

    def _prove(self, prices: Prices) -> None:
        """Searches all the points that could be part of a better choice."""
        reward = self.reward
        spans, menus = self._among([prices.could_beat(reward, c) for c in range(len(self.menus))])
        if (found := self._eliminate(menus, _PROVING_TABLES)) is not None:
            self._offer_among(spans, found)
            self.bound = self.reward
        elif sum(map(len, spans)) <= _MOST_PROGRAM_POINTS[self._close_enough] * self.effort:
            solved = solve_over_rows(menus, self.rows, int(_PROGRAM_NODES * self.effort))
            if solved.points is not None:
                self._offer_among(spans, solved.points)
            if solved.outcome.bound is not None:
                self.bound = min(self.bound, max(self.reward, solved.outcome.bound))
