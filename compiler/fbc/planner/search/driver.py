"""The search for one part's best schedule: cheap methods first, exact ones where they pay."""

from collections.abc import Callable, Collection
from fractions import Fraction

from fbc.planner.channels.channel_program import program_size, solve_channels
from fbc.planner.channels.per_channel import earnings
from fbc.planner.colouring.shares import required_land
from fbc.planner.instance.conflicts import Conflict, c1_obstacles
from fbc.planner.instance.instance import Instance
from fbc.planner.search.proposals import Incumbent, Proposal, Proposer
from fbc.planner.search.refutation import refute_nearby
from fbc.planner.slots.c1_limit import c1_ceiling, shed_to_c1
from fbc.planner.slots.ejection import repair
from fbc.planner.slots.exchanges import exchange_flows
from fbc.planner.slots.finishing import restyled
from fbc.planner.slots.grant_program import solve_grants
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.placement import Attempt, allotments_of, lay_out
from fbc.planner.slots.refill import refill
from fbc.planner.slots.sweep import taste_for

Progress = Callable[[str], None]

_MOST_CHANNEL_VARIABLES = 600
_MOST_REQUIRED_CHANNEL_VARIABLES = 3000
_CHANNEL_NODES = 300
_CLOSE_ENOUGH = Fraction(995, 1000)
_LAST_PATIENCE = 3000, 10


class Search:
    """Admits from the `considered` optional flows. The part has no evident obstacle.

    After `run`, either `board` is a schedule or `obstacle` says why there is none.
    """

    def __init__(
        self, problem: Instance, considered: Collection[int], progress: Progress = lambda _: None
    ) -> None:
        self.problem, self.considered, self.progress = problem, considered, progress
        self.board: PartialSchedule | None = None
        self.obstacle: Conflict | None = None
        self._standing = Incumbent(reward=-1, bound=problem.traffic.reward(considered))
        self._proposer = Proposer(problem, considered, self._standing)
        self._stuck: Attempt | None = None

    @property
    def bound(self) -> int:
        """No schedule of the considered flows earns more."""
        return min(self._proposer.choice.bound, self._standing.bound)

    def run(self) -> "Search":
        self.progress("placing the required traffic")
        if isinstance(required := required_land(self.problem), Conflict):
            self.obstacle = required
            return self
        self.progress("choosing flows")
        for proposal in self._proposer.proposals(required):
            self.progress("placing grants")
            self._try(proposal)
            if self._finished:
                return self
        if self.board is None and self.considered:
            self._start_from_required()
        elif self.board is None and self._stuck:
            self.progress("looking for a proof that the traffic cannot fit")
            stuck = [claim.cell for claim in self._stuck[1]]
            self.obstacle = refute_nearby(self.problem, stuck) or self.obstacle
        for method in (self._solve_channels, self._solve_grants, self._persist, self._exchange):
            if not self._finished:
                self.progress("searching for a better schedule")
                method()
        return self

    def glance(self) -> list[int]:
        """The cells where the cheap methods get stuck; none if they find a schedule."""
        if isinstance(required := required_land(self.problem, quickly=True), Conflict):
            return list(required.cells)
        for proposal in self._proposer.proposals(required):
            self._try(proposal)
            if self.board:
                return []
        if self.obstacle:
            return list(self.obstacle.cells)
        assert self._stuck is not None
        return sorted({claim.cell for claim in self._stuck[1]})

    @property
    def _finished(self) -> bool:
        proved_impossible = self.obstacle is not None and self.obstacle.proven
        return proved_impossible or self._standing.reward >= self._standing.bound

    def _try(self, proposal: Proposal) -> None:
        board, stuck = lay_out(self.problem, proposal)
        if not stuck:
            self._offer(board)
        elif self._stuck is None or len(stuck) < len(self._stuck[1]):
            self._stuck = board, stuck

    def _offer(self, board: PartialSchedule) -> None:
        if not shed_to_c1(self.problem, board):
            if self.board is None:
                rows = c1_obstacles(self.problem, board.loads())
                self.obstacle = Conflict("undecided", rows[0].cells)
            return
        if board.reward() < self._standing.bound:
            taste = taste_for(board, allotments_of(board))
            refill(board, self.considered, taste, c1_ceiling(self.problem))
        if (reward := board.reward()) > self._standing.reward:
            self.board, self._standing.reward, self.obstacle = board, reward, None

    def _start_from_required(self) -> None:
        """Optional flows may have been in the way, so they come in only afterwards."""
        alone = Search(self.problem, (), self.progress).run()
        self.obstacle, self._stuck = alone.obstacle, None
        if alone.board:
            for proposal in self._proposer.around(alone.board):
                self._try(proposal)
            self._offer(alone.board)

    def _solve_channels(self) -> None:
        problem, menus = self.problem, self._proposer.menus
        close_enough = self._standing.reward >= self._standing.bound * _CLOSE_ENOUGH
        most = _MOST_CHANNEL_VARIABLES // (2 if close_enough else 1)
        most = most if self.considered else _MOST_REQUIRED_CHANNEL_VARIABLES
        if not problem.lanes_matter or program_size(menus) > problem.steps(most):
            return
        outcome, packings = solve_channels(menus, problem.lane_rows, problem.steps(_CHANNEL_NODES))
        if outcome.infeasible and self.board is None:
            self.obstacle = Conflict("channels", problem.cells)
        self._proposer.take_bound_from(outcome)
        if packings and earnings(packings) > self._standing.reward:
            self._try(self._proposer.of_packings(packings))

    def _solve_grants(self) -> None:
        problem = self.problem
        if problem.only_counts_matter or not (solved := solve_grants(problem, self.considered)):
            return
        outcome, board = solved
        if outcome.infeasible and self.board is None:
            self.obstacle = Conflict("slots", problem.cells)
        self._proposer.take_bound_from(outcome)
        if board:
            self._offer(restyled(problem, board, packed=False))

    def _exchange(self) -> None:
        goal = int(self._standing.bound * _CLOSE_ENOUGH)
        if self.board and not self.problem.plant.options.require_c1:
            self._offer(exchange_flows(self.problem, self.board, self.considered, goal))

    def _persist(self) -> None:
        if self.board is None and self._stuck:
            board, stuck = self._stuck
            if stuck := repair(board, stuck, self.problem.steps(*_LAST_PATIENCE), Policy()):
                self.obstacle = Conflict("undecided", sorted({claim.cell for claim in stuck}))
            else:
                self._offer(board)
