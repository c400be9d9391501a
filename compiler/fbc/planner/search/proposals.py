"""Proposes what each cell should carry and where, counting grants but not yet choosing slots."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

from fbc.planner.admission.cell_profiles import CellProfiles, cell_menus
from fbc.planner.admission.constraints import CapacityConstraint, loads_at
from fbc.planner.admission.load_choice import Choice, choose_loads
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.channels.balancing import LanePacker
from fbc.planner.channels.packing import Packing
from fbc.planner.channels.per_channel import (
    best_in_windows,
    best_on_each_lane,
    earnings,
    territories_for,
)
from fbc.planner.colouring.shares import by_sets, pinned_land, wished_land
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.placement import allotments_of
from fbc.planner.slots.sweep import Allocation
from fbc.planner.solvers.program import Outcome
from fbc.planner.topology.c1 import c1_rows

_FEW_CELLS = 10
_FEW_POINTS = 400
_CLOSE_ENOUGH = Fraction(992, 1000)

Proposal = list[Allocation]


@dataclass
class Incumbent:
    """The best reward so far, or -1, and a ceiling that no schedule of the flows can pass."""

    reward: int
    bound: int


class Proposer:
    """Reads the `standing` between proposals, and lowers its bound when it proves a lower one."""

    def __init__(self, problem: Instance, considered: Collection[int], standing: Incumbent) -> None:
        self.problem, self.considered, self.standing = problem, considered, standing

    @cached_property
    def menus(self) -> list[CellProfiles]:
        return [cell_menus(self.problem.traffic, c, self.considered) for c in self.problem.cells]

    @cached_property
    def choice(self) -> Choice:
        """The best loads that the cliques allow."""
        choice = self._choose(self.problem.topology.cliques)
        self.standing.bound = min(self.standing.bound, choice.bound)
        return choice

    def take_bound_from(self, outcome: Outcome) -> None:
        if outcome.bound is not None and outcome.bound >= self.standing.reward:
            error = sum(menus.total.error for menus in self.menus)
            self.standing.bound = min(self.standing.bound, outcome.bound + error)

    def proposals(self, required: list[int]) -> Iterator[Proposal]:
        """The likeliest first. `required` holds territories for the required traffic."""
        problem, menus, choice = self.problem, self._unit_menus, self.choice
        if problem.plant.options.require_c1 and problem.plant.synchronised:
            choice = self._choose(c1_rows(problem.graph))
        territories = wished_land(problem, menus, loads_at(menus, choice.points), required)
        yield from self._within(territories)
        if problem.topology.chordal or problem.plant.options.require_c1:
            return
        earned = sum(
            menu.rewards[menu.best_within(territory.bit_count())]
            for menu, territory in zip(menus, territories, strict=True)
        )
        small = len(menus) <= _FEW_CELLS or sum(len(menu.loads) for menu in menus) <= _FEW_POINTS
        goal = self.standing.bound * (1 if small else _CLOSE_ENOUGH)
        if earned < goal and (solved := by_sets(problem, problem.graph, menus)):
            self.take_bound_from(solved.outcome)
            if solved.territories and self.standing.reward < self.standing.bound:
                yield from self._within(solved.territories)

    def around(self, board: PartialSchedule) -> Iterator[Proposal]:
        """Adds optional flows to a schedule of the required ones, whose stations stay tuned."""
        if self.problem.lanes_matter:
            yield from self._refined(
                [
                    Packing([], 0, allotment.tuning, board.grid.rooms(allotment.territory))
                    for allotment in allotments_of(board)
                ]
            )

    def of_packings(self, packings: Sequence[Packing]) -> Proposal:
        return self._allotments(packings, territories_for(self.problem, packings))

    @cached_property
    def _unit_menus(self) -> list[RewardProfile]:
        problem = self.problem
        if problem.plant.synchronised:
            return [menus.total for menus in self.menus]

        def lanes_for(least: int, load: int) -> int:
            return max(least, problem.in_units(load))

        return [
            menus.total.recounted(partial(lanes_for, least))
            for menus, least in zip(self.menus, problem.required_units, strict=True)
        ]

    def _choose(self, groups: Sequence[tuple[int, ...]]) -> Choice:
        problem = self.problem
        rows = [CapacityConstraint(group, problem.units) for group in groups]
        effort = problem.plant.options.effort
        return choose_loads(self._unit_menus, rows, problem.topology, problem.units, effort)

    def _within(self, territories: list[int]) -> Iterator[Proposal]:
        problem = self.problem
        allowances = [territory.bit_count() * problem.unit for territory in territories]
        if not problem.lanes_matter:
            packings = [
                Packing(menus.total.flows(menus.total.best_within(allowance)), 0, {}, ())
                for menus, allowance in zip(self.menus, allowances, strict=True)
            ]
            yield self._allotments(packings, territories)
            return
        for start in self._starts(territories):
            packer = LanePacker(problem, self.menus, allowances, start)
            packer.run()
            packings = [packing for packing in packer.packings if packing]
            if len(packings) == len(start):
                yield from self._refined(packings)
            if earnings(packings) > self.standing.reward:
                yield self._allotments(packer.packings, packer.held)
            # If the counts were good and only placement fell short, other counts will not help.
            reward, bound = self.standing.reward, self.standing.bound
            if reward >= 0 and max(earnings(packings), reward) >= bound * _CLOSE_ENOUGH:
                return

    def _starts(self, territories: list[int]) -> list[list[int]]:
        """Territories to hold for the cells that are yet to be packed."""
        problem = self.problem
        if not problem.plant.synchronised:
            if any(problem.pinned_loads):
                territories = pinned_land(problem, [mask.bit_count() for mask in territories])
            return [[problem.as_pairs(territory) for territory in territories]]
        none = [0] * len(territories)
        return [none, territories] if problem.topology.chordal else [territories, none]

    def _refined(self, packings: list[Packing]) -> Iterator[Proposal]:
        problem, bound = self.problem, self.standing.bound
        goal = int(bound * _CLOSE_ENOUGH)
        pinned = any(station.channel is not None for station in problem.plant.stations)
        # Off a chordal graph, shares that fit every clique need not fit together.
        worthwhile = pinned and earnings(packings) < goal
        if problem.topology.chordal:
            worthwhile = earnings(packings) < bound
        if not (problem.plant.synchronised and worthwhile):
            return
        refined = best_on_each_lane(problem, self.menus, packings)
        if earnings(refined) < goal and self.standing.reward < 0:
            totals = zip(self._unit_menus, self.choice.points, strict=True)
            wished = [menu.rewards[point] for menu, point in totals]
            refined = best_in_windows(problem, self.menus, refined, wished, goal)
            refined = best_on_each_lane(problem, self.menus, refined)
        if earnings(refined) > max(earnings(packings), self.standing.reward):
            yield self.of_packings(refined)

    def _allotments(
        self, packings: Sequence[Packing | None], territories: Sequence[int]
    ) -> Proposal:
        grid, required = self.problem.empty_board().grid, self.problem.traffic.required_in
        return [
            Allocation([*flows, *packing.flows], packing.tuning, grid.scattered(territory))
            if packing
            else Allocation(flows)
            for flows, packing, territory in zip(required, packings, territories, strict=True)
        ]
