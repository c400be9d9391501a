"""The search for one part's best schedule: cheap methods first, exact ones where they pay."""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from fbc.admission.auto import Choice, choose_loads
from fbc.admission.channel_program import program_size, solve_channels
from fbc.admission.knapsack import Menu
from fbc.admission.menus import CellMenus, cell_menus
from fbc.admission.packing import Packing
from fbc.admission.program import Outcome
from fbc.admission.rows import Row, loads_at
from fbc.placement.board import Board
from fbc.placement.picking import Taste
from fbc.placement.refill import refill
from fbc.placement.repair import repair
from fbc.placement.sweep import Allotment, taste_for
from fbc.planning.c1_limit import c1_ceiling, shed_to_c1
from fbc.planning.grant_program import solve_grants
from fbc.planning.land import by_sets, pinned_land, required_land, wished_land
from fbc.planning.lanes import LanePacker, best_on_each_lane, territories_for
from fbc.planning.laying import Attempt, allotments_of, lay_out
from fbc.planning.obstacles import Obstacle
from fbc.planning.problem import Problem
from fbc.planning.refutation import refute_nearby
from fbc.planning.styling import restyled
from fbc.topology.c1 import c1_rows

Progress = Callable[[str], None]

_MOST_CHANNEL_VARIABLES = 600
_MOST_REQUIRED_CHANNEL_VARIABLES = 3000
_CHANNEL_NODES = 300
_LAST_PATIENCE = 3000, 10
_CLOSE_ENOUGH = Fraction(99, 100)


class Search:
    """Admits from the `considered` optional flows. The part has no evident obstacle.

    After `run`, either `board` is a schedule or `obstacle` says why there is none.
    """

    def __init__(
        self, problem: Problem, considered: Collection[int], progress: Progress = lambda _: None
    ) -> None:
        self.problem, self.considered, self.progress = problem, considered, progress
        self.board: Board | None = None
        self.obstacle: Obstacle | None = None
        self.bound = problem.traffic.reward(considered)
        """No schedule of the considered flows earns more."""
        self._reward = -1
        self._stuck: Attempt | None = None

    def run(self) -> "Search":
        self.progress("placing the required traffic")
        required = required_land(self.problem)
        if isinstance(required, Obstacle):
            self.obstacle = required
            return self
        self.progress("choosing flows")
        self.relax()
        for allotments in self._proposals(required):
            self.progress("placing grants")
            self._try(allotments)
            if self._finished:
                return self
        if self.board is None and self.considered:
            self._start_from_required()
        if self.board is None and self._stuck and not self.obstacle:
            self.progress("looking for a proof that the traffic cannot fit")
            self.obstacle = refute_nearby(self.problem, [claim.cell for claim in self._stuck[1]])
        for method in (self._solve_channels, self._solve_grants, self._persist):
            if not self._finished:
                self.progress("searching for a better schedule")
                method()
        return self

    def glance(self) -> list[int]:
        """The cells where the cheap methods get stuck; none if they find a schedule."""
        if isinstance(required := required_land(self.problem, quickly=True), Obstacle):
            return list(required.cells)
        for allotments in self._proposals(required):
            self._try(allotments)
            if self.board:
                return []
        return sorted({claim.cell for claim in self._stuck[1]}) if self._stuck else [0]

    def relax(self) -> int:
        """Lowers `bound` to what the loads alone allow, and returns it."""
        self.bound = min(self.bound, self._choice.bound)
        return self.bound

    @property
    def _finished(self) -> bool:
        return self._reward >= self.bound or (self.obstacle is not None and self.obstacle.proven)

    @cached_property
    def _menus(self) -> list[CellMenus]:
        return [cell_menus(self.problem.traffic, c, self.considered) for c in self.problem.cells]

    @cached_property
    def _unit_menus(self) -> list[Menu]:
        problem = self.problem
        if problem.plant.synchronised:
            return [menus.total for menus in self._menus]
        return [
            menus.total.recounted(lambda load, least=least: max(least, problem.in_units(load)))  # type: ignore[misc]
            for menus, least in zip(self._menus, problem.required_units, strict=True)
        ]

    @cached_property
    def _choice(self) -> Choice:
        return self._choose(self.problem.topology.cliques)

    def _choose(self, groups: Sequence[tuple[int, ...]]) -> Choice:
        problem = self.problem
        rows = [Row(group, problem.units) for group in groups]
        effort = problem.plant.options.effort
        return choose_loads(self._unit_menus, rows, problem.topology, problem.units, effort)

    def _proposals(self, required: list[int]) -> Iterator[list[Allotment]]:
        problem, menus = self.problem, self._unit_menus
        choice = self._choice
        if problem.plant.options.require_c1 and problem.plant.synchronised:
            choice = self._choose(c1_rows(problem.graph))
        wishes = loads_at(menus, choice.points)
        territories = wished_land(problem, menus, wishes, required)
        yield from self._proposals_on(territories)
        if problem.topology.chordal or problem.plant.options.require_c1 or not self.considered:
            return
        earned = sum(
            m.rewards[m.best_within(t.bit_count())] for m, t in zip(menus, territories, strict=True)
        )
        if earned < self.bound and (solved := by_sets(problem, problem.graph, menus)):
            self._lower_bound(solved.outcome)
            if solved.territories and self._reward < self.bound:
                yield from self._proposals_on(solved.territories)

    def _proposals_on(self, territories: list[int]) -> Iterator[list[Allotment]]:
        problem = self.problem
        counts = [territory.bit_count() for territory in territories]
        if not problem.lanes_matter:
            totals = (menus.total for menus in self._menus)
            flows = [
                menu.flows(menu.best_within(n)) for menu, n in zip(totals, counts, strict=True)
            ]
            yield self._allotments([Packing(some, 0, {}, ()) for some in flows], territories)
            return
        allowances = [count * problem.unit for count in counts]
        for start in self._starts(territories):
            packer = LanePacker(problem, self._menus, allowances, start)
            packer.run()
            packings = [packing for packing in packer.packings if packing]
            if len(packings) == len(start) and self._worth_refining(packings):
                refined = best_on_each_lane(problem, self._menus, packings)
                if sum(p.reward for p in refined) > sum(p.reward for p in packings):
                    yield self._allotments(refined, territories_for(problem, refined))
            if sum(packing.reward for packing in packings) > self._reward:
                yield self._allotments(packer.packings, packer.held)
            if self._reward >= self.bound * _CLOSE_ENOUGH:
                return

    def _starts(self, territories: list[int]) -> Iterator[list[int]]:
        """Territories to hold for the cells that are yet to be packed."""
        problem = self.problem
        if not problem.plant.synchronised:
            if any(problem.pinned_loads):
                territories = pinned_land(problem, [mask.bit_count() for mask in territories])
            yield [problem.as_pairs(territory) for territory in territories]
            return
        starts = [[0] * len(territories), territories]
        yield from starts if problem.topology.chordal else reversed(starts)

    def _worth_refining(self, packings: Sequence[Packing]) -> bool:
        problem = self.problem
        goal = self.bound * (1 if problem.topology.chordal else _CLOSE_ENOUGH)
        pinned = any(station.channel is not None for station in problem.plant.stations)
        suits = problem.plant.synchronised and (problem.topology.chordal or pinned)
        return suits and sum(packing.reward for packing in packings) < goal

    def _allotments(
        self, packings: Sequence[Packing | None], territories: Sequence[int]
    ) -> list[Allotment]:
        grid, required = self.problem.empty_board().grid, self.problem.traffic.required_in
        return [
            Allotment([*flows, *packing.flows], packing.tuning, grid.scattered(territory))
            if packing
            else Allotment(flows)
            for flows, packing, territory in zip(required, packings, territories, strict=True)
        ]

    def _try(self, allotments: Sequence[Allotment]) -> None:
        board, stuck = lay_out(self.problem, allotments)
        if not stuck:
            self._offer(board)
        elif self._stuck is None or len(stuck) < len(self._stuck[1]):
            self._stuck = board, stuck

    def _offer(self, board: Board) -> None:
        shed_to_c1(self.problem, board)
        if board.reward() < self.bound:
            taste = taste_for(board, allotments_of(board))
            refill(board, self.considered, taste, c1_ceiling(self.problem))
        if (reward := board.reward()) > self._reward:
            self.board, self._reward, self.obstacle = board, reward, None

    def _lower_bound(self, outcome: Outcome) -> None:
        if outcome.bound is not None and outcome.bound >= self._reward:
            error = sum(menus.total.error for menus in self._menus)
            self.bound = min(self.bound, outcome.bound + error)

    def _start_from_required(self) -> None:
        """Optional flows may have been in the way, so they come in only afterwards."""
        alone = Search(self.problem, (), self.progress).run()
        self.obstacle, self._stuck = alone.obstacle, None
        if alone.board is None:
            return
        problem, grid = self.problem, alone.board.grid
        packings = [
            Packing([], 0, allotment.tuning, grid.rooms(allotment.territory))
            for allotment in allotments_of(alone.board)
        ]
        self._offer(alone.board)
        if problem.lanes_matter and self._worth_refining(packings):
            refined = best_on_each_lane(problem, self._menus, packings)
            self._try(self._allotments(refined, territories_for(problem, refined)))

    def _solve_channels(self) -> None:
        problem = self.problem
        most = _MOST_CHANNEL_VARIABLES if self.considered else _MOST_REQUIRED_CHANNEL_VARIABLES
        if not problem.lanes_matter or program_size(self._menus) > problem.steps(most):
            return
        nodes = problem.steps(_CHANNEL_NODES)
        outcome, packings = solve_channels(self._menus, problem.topology.cliques, nodes)
        if outcome.infeasible and self.board is None:
            self.obstacle = Obstacle("channels", problem.cells)
        self._lower_bound(outcome)
        if packings and sum(packing.reward for packing in packings) > self._reward:
            self._try(self._allotments(packings, territories_for(problem, packings)))

    def _solve_grants(self) -> None:
        if self.problem.only_counts_matter or not (
            solved := solve_grants(self.problem, self.considered)
        ):
            return
        outcome, board = solved
        if outcome.infeasible and self.board is None:
            self.obstacle = Obstacle("slots", self.problem.cells)
        self._lower_bound(outcome)
        if board:
            self._offer(restyled(self.problem, board, packed=False))

    def _persist(self) -> None:
        if self.board is None and self._stuck:
            board, stuck = self._stuck
            if stuck := repair(board, stuck, self.problem.steps(*_LAST_PATIENCE), Taste()):
                self.obstacle = Obstacle("undecided", sorted({claim.cell for claim in stuck}))
            else:
                self._offer(board)
