"""Plans one part from nothing, by the admission method that the plant asks for."""

from collections.abc import Collection
from dataclasses import dataclass

from fbc.model.codes.planning import METHOD_TOO_SLOW
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.wording import counted
from fbc.planner.admission.paper.approx import approx
from fbc.planner.admission.paper.dp import dp
from fbc.planner.admission.paper.exhaustive import exhaustive
from fbc.planner.admission.paper.too_slow import TooSlowError
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.search.driver import Progress, Search
from fbc.planner.slots.finishing import finished
from fbc.planner.slots.partial_schedule import PartialSchedule

_PAPERS_METHODS = {"exhaustive": exhaustive, "dp": dp, "approx": approx}


@dataclass(frozen=True)
class Result:
    board: PartialSchedule | None
    obstacles: list[Conflict]
    bound: int = 0
    candidates: Collection[int] = ()
    """The optional flows that may take room that is left."""


def plan_afresh(problem: Instance, progress: Progress) -> Result:
    method = problem.plant.options.admission
    chosen = problem.rewarding if method == "auto" else _papers_choice(problem, method)
    if chosen is None:
        return Result(None, [Conflict("layout", problem.cells)])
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


def _papers_choice(problem: Instance, method: str) -> frozenset[int] | None:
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
