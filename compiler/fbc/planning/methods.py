"""Plans one part from nothing, by the admission method that the plant asks for."""

from collections.abc import Collection
from dataclasses import dataclass

from fbc.admission.approx import approx
from fbc.admission.dp import dp
from fbc.admission.exhaustive import exhaustive
from fbc.admission.too_slow import TooSlowError
from fbc.model.codes.planning import METHOD_TOO_SLOW
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.wording import counted
from fbc.placement.board import Board
from fbc.planning.obstacles import Obstacle
from fbc.planning.problem import Problem
from fbc.planning.search import Progress, Search
from fbc.planning.styling import finished

_PAPERS_METHODS = {"exhaustive": exhaustive, "dp": dp, "approx": approx}


@dataclass(frozen=True)
class Result:
    board: Board | None
    obstacles: list[Obstacle]
    bound: int = 0
    candidates: Collection[int] = ()
    """The optional flows that may take room that is left."""


def plan_afresh(problem: Problem, progress: Progress) -> Result:
    method = problem.plant.options.admission
    chosen = problem.rewarding if method == "auto" else _papers_choice(problem, method)
    if chosen is None:
        return Result(None, [Obstacle("layout", problem.cells)])
    search = Search(problem, chosen, progress).run()
    if search.obstacle and search.obstacle.proven:
        return Result(None, [search.obstacle])
    bound = search.bound
    if method == "exhaustive":
        bound = problem.traffic.reward(chosen)
    elif method != "auto":
        bound = Search(problem, problem.rewarding, progress).run().bound
    candidates = {*chosen, *(n for n, flow in enumerate(problem.plant.flows) if flow.reward == 0)}
    if search.board is None:
        assert search.obstacle is not None
        return Result(None, [search.obstacle], bound, candidates)
    return Result(finished(problem, search.board, candidates), [], bound, candidates)


def _papers_choice(problem: Problem, method: str) -> frozenset[int] | None:
    plant = problem.plant
    try:
        chosen = _PAPERS_METHODS[method](problem.traffic)
    except TooSlowError:
        flows = counted(len(problem.rewarding), "optional flow")
        size = f"{counted(len(plant.cells), 'connected cell')}, {flows}"
        raise InputError(
            [
                Diagnostic(
                    METHOD_TOO_SLOW,
                    f"the paper's `{method}` method would take too long on {size} "
                    f"and a capacity of {plant.superframe.capacity:,}",
                    plant.origin.of("options.admission"),
                    "use `admission: auto`, which is made for plants of any size",
                    data={"method": method},
                )
            ]
        ) from None
    return None if chosen is None else frozenset(chosen)
