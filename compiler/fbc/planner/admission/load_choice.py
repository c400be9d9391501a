"""Chooses each cell's load for the most reward, by the cheapest method that proves it."""

from collections.abc import Sequence
from typing import NamedTuple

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
from fbc.planner.admission.load_program import solve_loads
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters, Steps
from fbc.planner.topology.layout import Topology
from fbc.planner.topology.rings import overloaded_rings

_NARROW_WIDTHS = (96, 24, 10, 6, 4)
"""Points kept of each profile. The widest that the budget allows is used."""


class LoadChoice(NamedTuple):
    """A point of each profile, and a reward that no choice under the constraints can pass."""

    points: list[int]
    bound: int


def choose_loads(
    profiles: Sequence[RewardProfile],
    constraints: Sequence[CapacityConstraint],
    topology: Topology,
    colours: int,
    meter: Meter,
) -> LoadChoice:
    """The best choice found. The profiles' first points must obey the constraints."""
    search = _LoadSearch(trimmed(profiles, constraints), constraints, topology, colours, meter)
    search.run()
    return LoadChoice(search.points, search.bound + sum(profile.error for profile in profiles))


class _LoadSearch:
    """Raises `points` and lowers `bound` until they meet or the methods run out."""

    def __init__(
        self,
        profiles: list[RewardProfile],
        constraints: Sequence[CapacityConstraint],
        topology: Topology,
        colours: int,
        meter: Meter,
    ) -> None:
        self.profiles, self.topology, self.colours, self.meter = profiles, topology, colours, meter
        self.constraints = binding(constraints, profiles)
        self.ring_cuts = meter.budget(Parameters.ring_cuts)
        self.points = [0] * len(profiles)
        self.bound = sum(profile.rewards[-1] for profile in profiles)

    @property
    def reward(self) -> int:
        return reward_at(self.profiles, self.points)

    def run(self) -> None:
        if self.reward == self.bound:
            return
        found: list[int] | None = [len(profile.loads) - 1 for profile in self.profiles]
        if self.constraints:
            found = self._eliminate(self.profiles, Parameters.elimination)
        if found is not None:
            self.bound = reward_at(self.profiles, found)
            if not self._cut_off_rings(loads_at(self.profiles, found)):
                self.points = found
                return
        prices = price(self.profiles, self.constraints)
        while self._cut_off_rings(prices.loads):
            prices = price(self.profiles, self.constraints)
        self.bound = min(self.bound, prices.bound)
        targets = zip(self.profiles, prices.loads, strict=True)
        self._offer([profile.best_within(int(load + 1e-6)) for profile, load in targets])
        for method in (self._search_near, self._prove):
            if self.reward < self.bound:
                method(prices)

    def _cut_off_rings(self, loads: Sequence[float]) -> bool:
        """Adds a constraint for each odd ring that these loads overload, and says if any."""
        if not self.topology.may_have_odd_rings or not self.ring_cuts:
            return False
        least = [profile.loads[0] for profile in self.profiles]
        rings = overloaded_rings(self.topology.graph, loads, self.colours)
        cuts = [CapacityConstraint(tuple(sorted(r)), len(r) // 2 * self.colours) for r in rings]
        cuts = [cut for cut in cuts if fits([cut], least)]
        self.constraints += cuts
        self.ring_cuts.spend(bool(cuts))
        return bool(cuts)

    def _offer(self, points: list[int]) -> None:
        better = reward_at(self.profiles, points) > self.reward
        if better and fits(self.constraints, loads_at(self.profiles, points)):
            self.points = points

    def _eliminate(self, profiles: Sequence[RewardProfile], steps: Steps) -> list[int] | None:
        order = self.topology.order if self.topology.chordal else None
        constraints = binding(self.constraints, profiles)
        return best_points(profiles, constraints, order, self.meter.budget(steps))

    def _among(self, kept: Sequence[Sequence[int]]) -> tuple[list[list[int]], list[RewardProfile]]:
        """The profiles cut down to these points and the present ones, so that a choice exists."""
        spans = [sorted({*some, now}) for some, now in zip(kept, self.points, strict=True)]
        return spans, [whole.only(span) for whole, span in zip(self.profiles, spans, strict=True)]

    def _offer_among(self, spans: Sequence[Sequence[int]], found: Sequence[int]) -> None:
        self._offer([span[point] for span, point in zip(spans, found, strict=True)])

    def _ranked(self, prices: Prices) -> list[list[int]]:
        """Each profile's points, those of the least regret first."""
        return [
            sorted(range(len(regrets)), key=lambda p: (regrets[p], abs(p - now)))
            for regrets, now in zip(prices.regrets, self.points, strict=True)
        ]

    def _search_near(self, prices: Prices) -> None:
        """Solves exactly among the points with the least regret."""
        ranked = self._ranked(prices)
        for width in _NARROW_WIDTHS:
            spans, profiles = self._among([points[:width] for points in ranked])
            if (found := self._eliminate(profiles, Parameters.narrowed_elimination)) is not None:
                self._offer_among(spans, found)
                return

    def _prove(self, prices: Prices) -> None:
        """Searches all the points that could be part of a better choice: reduced-cost fixing."""
        reward, cells = self.reward, range(len(self.profiles))
        spans, profiles = self._among([prices.could_beat(reward, cell) for cell in cells])
        size = sum(map(len, spans)) + sum(len(one.cells) for one in self.constraints) // 2
        close = reward >= self.bound * Parameters.close_enough
        largest = self.meter.limit(Parameters.load_program_size) // (4 if close else 1)
        if (found := self._eliminate(profiles, Parameters.proving_elimination)) is not None:
            self._offer_among(spans, found)
            self.bound = self.reward
        elif size <= largest:
            if (bound := self._solve(spans, profiles, Parameters.load_program)) is not None:
                self.bound = min(self.bound, max(self.reward, bound))
        elif not close and len(cells) * _NARROW_WIDTHS[-1] <= largest:
            # No proof is in reach, and tables fail where cliques are large, as among many routes.
            near = [points[: _NARROW_WIDTHS[-1]] for points in self._ranked(prices)]
            self._solve(*self._among(near), Parameters.narrowed_load_program)

    def _solve(
        self, spans: Sequence[Sequence[int]], profiles: Sequence[RewardProfile], steps: Steps
    ) -> int | None:
        """Runs the load program on these points, and returns its bound among them."""
        outcome, found = solve_loads(profiles, self.constraints, self.meter.budget(steps))
        if found is not None:
            self._offer_among(spans, found)
        return outcome.bound
