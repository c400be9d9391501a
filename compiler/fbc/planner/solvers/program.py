"""Linear and integer programs, solved by HiGHS on one thread within a number of nodes."""

import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

from fbc.planner.meter import Budget

Terms = Iterable[tuple[int, float]]

_TOLERANCE = 1e-6
_SEARCH_RAN = ("kOptimal", "kSolutionLimit")
"""The statuses under which HiGHS's bound means something: finished, or out of nodes."""
_EXACTLY = {"mip_rel_gap": 0, "mip_abs_gap": 0.5}
_CHEAP_NODES = {
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
}
"""Strong branching, restarts and local cuts take time that a budget of nodes does not count."""
_NO_DIVING = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pool_soft_limit": 1,
}
_LARGEST_FACTOR = 100_000
"""In a row with larger ones, the solver's tolerances could hide a whole unit."""


@dataclass(frozen=True)
class Outcome:
    """What a search of an integer program found, and what it proved."""

    values: list[int] | None
    """The best solution found, rechecked in integers."""
    bound: int | None
    """A ceiling on the objective, rounded outward; None if the search got nowhere."""
    infeasible: bool = False

    def loosened(self, error: int) -> "Outcome":
        """The outcome of a program whose gains may understate the truth by so much."""
        return self if self.bound is None else replace(self, bound=self.bound + error)


class Program:
    """A program that is being written. It maximises, and no variable is below 0."""

    def __init__(self) -> None:
        self._gains: list[float] = []
        self._ceilings: list[float] = []
        self._rows: list[tuple[dict[int, float], float, float]] = []
        self.size = 0
        """The number of coefficients."""

    def variable(self, most: float = 1, gain: float = 0) -> int:
        """Adds a variable and returns its number."""
        self._gains.append(gain)
        self._ceilings.append(most)
        return len(self._gains) - 1

    def require(self, terms: Terms, least: float = -math.inf, most: float = math.inf) -> int:
        """Adds a row and returns its number."""
        row: dict[int, float] = {}
        for variable, factor in terms:
            row[variable] = row.get(variable, 0) + factor
        self._rows.append((row, least, most))
        self.size += len(row)
        return len(self._rows) - 1

    def solve_linear(self) -> tuple[list[float], list[float]] | None:
        """Values and dual prices, in floats: the caller turns them into something proved."""
        solver = self._run(self._gains, integer=False, options={"presolve": "off"})
        solution = solver.getSolution()
        if solver.getModelStatus().name != "kOptimal" or not solution.dual_valid:
            return None
        return list(solution.col_value), list(solution.row_dual)

    def solve_integer(self, nodes: Budget, beat: int | None = None, dive: bool = True) -> Outcome:
        """Searches by branch and bound. All gains and factors must be whole numbers.

        Only solutions that earn more than `beat` are of interest, which shortens a proof.
        To `dive` is to search around good solutions too, in time that no budget counts.
        """
        if not nodes:
            return Outcome(None, None)
        if not self._gains:
            return Outcome([], 0) if self._holds([]) else Outcome(None, None, infeasible=True)
        unit = math.gcd(*(int(gain) for gain in self._gains)) or 1
        gains = [gain // unit for gain in self._gains]
        if beat is None or max(gains) > _LARGEST_FACTOR:
            return self._search(gains, unit, nodes, dive)
        self.require((term for term in enumerate(gains) if term[1]), least=beat // unit + 1)
        outcome = self._search(gains, unit, nodes, dive)
        if outcome.infeasible:
            return Outcome(None, beat)
        return (
            outcome if outcome.bound is None else replace(outcome, bound=max(beat, outcome.bound))
        )

    def _search(self, gains: list[float], unit: int, nodes: Budget, dive: bool) -> Outcome:
        options = {"mip_max_nodes": min(nodes.left, 10**9), **_EXACTLY, **_CHEAP_NODES}
        solver = self._run(gains, integer=True, options=options | ({} if dive else _NO_DIVING))
        nodes.spend(max(1, solver.getInfo().mip_node_count))
        if (status := solver.getModelStatus().name) not in _SEARCH_RAN:
            return Outcome(None, None, infeasible=status == "kInfeasible")
        solution, ceiling = solver.getSolution(), solver.getInfo().mip_dual_bound
        values = [round(value) for value in solution.col_value]
        found = values if solution.value_valid and self._holds(values) else None
        if not abs(ceiling) < 1e18:
            return Outcome(found, None)
        earned = sum(int(gain) * value for gain, value in zip(gains, found or (), strict=False))
        bound = math.floor(ceiling + _TOLERANCE + abs(ceiling) * 1e-12)
        return Outcome(found, max(bound, earned) * unit)

    def _holds(self, values: list[int]) -> bool:
        return all(0 <= v <= most for v, most in zip(values, self._ceilings, strict=True)) and all(
            least <= sum(factor * values[variable] for variable, factor in row.items()) <= most
            for row, least, most in self._rows
        )

    def _run(self, gains: list[float], integer: bool, options: dict[str, Any]) -> Any:
        import highspy  # Slow to import, and chains and trees seldom need it.

        model = highspy.HighsLp()
        model.sense_ = highspy.ObjSense.kMaximize
        model.num_col_, model.num_row_ = len(gains), len(self._rows)
        model.col_cost_ = gains
        model.col_lower_, model.col_upper_ = [0.0] * len(gains), self._ceilings
        model.row_lower_ = [least for _, least, _ in self._rows]
        model.row_upper_ = [most for _, _, most in self._rows]
        starts = [0]
        for row, _, _ in self._rows:
            starts.append(starts[-1] + len(row))
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = starts
        matrix.index_ = [variable for row, _, _ in self._rows for variable in row]
        matrix.value_ = [factor for row, _, _ in self._rows for factor in row.values()]
        if integer:
            model.integrality_ = [highspy.HighsVarType.kInteger] * len(gains)
        solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            solver.setOptionValue(name, float(value) if name.endswith("gap") else value)
        solver.passModel(model)
        # HiGHS keeps one pool of workers for each thread that calls it, and refuses to run with
        # another size. A thread of our own neither inherits the caller's pool nor leaves one.
        with ThreadPoolExecutor(max_workers=1) as thread:
            thread.submit(solver.run).result()
        return solver
