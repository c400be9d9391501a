"""Shares the units out among the cells: first what is required, then as admission wishes."""

from collections.abc import Sequence

from fbc.planner.admission.load_programs import Solved, solve_over_sets
from fbc.planner.admission.profiles import RewardProfile, menu_of
from fbc.planner.bitsets import lowest, mask_of, union
from fbc.planner.colouring.backtracking import search_exactly
from fbc.planner.colouring.constructions import (
    around_core,
    falls_short,
    find_territories,
    topped_up,
)
from fbc.planner.colouring.tabu import tabu_search
from fbc.planner.colouring.trading import trade
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.topology.cliques import independent_sets
from fbc.planner.topology.graph import Graph, components, distances, induced
from fbc.planner.topology.layout import survey
from fbc.planner.topology.orders import hard_core

_QUICK_TABU_STEPS = 2000, 5
_TABU_STEPS = 10_000, 100
_LONG_TABU_STEPS = 60_000, 300
_BACKTRACKING_STEPS = 3_000_000
_MOST_CELLS_FOR_SETS = 60
_MOST_POINTS = 2000
_MOST_SETS = 1000
_SETS_NODES = 500
_BALLS = (12, 24)


def required_land(problem: Instance, quickly: bool = False) -> list[int] | Conflict:
    """Territories for the required loads, or the proof that there are none, or neither."""
    graph, loads, units = problem.graph, problem.required_units, problem.units
    steps = problem.steps(*(_QUICK_TABU_STEPS if quickly else _TABU_STEPS))
    held = find_territories(problem.topology, loads, units, steps)
    if not (short := falls_short(held, loads)):
        return held
    if quickly:
        return Conflict("undecided", short)
    core = hard_core(graph, loads, units)
    solved = {cell: held[cell] for cell in core}
    for group in components(induced(graph, core)):
        cells = [core[index] for index in group]
        if not set(cells).isdisjoint(short):
            found = _settle_core(problem, cells, [held[cell] for cell in cells])
            if isinstance(found, Conflict):
                return found
            solved.update(zip(cells, found, strict=True))
    return around_core(graph, loads, units, solved)


def _settle_core(problem: Instance, cells: list[int], held: list[int]) -> list[int] | Conflict:
    graph, units = induced(problem.graph, cells), problem.units
    loads = [problem.required_units[cell] for cell in cells]
    if isinstance(found := _decide(problem, graph, loads), list):
        return found
    if found == "impossible":
        return Conflict("layout", cells)
    held = tabu_search(graph, loads, units, held, problem.steps(*_LONG_TABU_STEPS))
    if not (short := falls_short(held, loads)):
        return held
    for size in (size for size in _BALLS if size < len(cells)):
        ball = sorted(distances(graph, short[:1], size))
        if _decide(problem, induced(graph, ball), [loads[cell] for cell in ball]) == "impossible":
            return Conflict("layout", [cells[cell] for cell in ball])
    return Conflict("undecided", [cells[cell] for cell in short])


def _decide(problem: Instance, graph: Graph, loads: Sequence[int]) -> list[int] | str:
    """Backtracking suits small loads, and the program over independent sets few cells."""
    cliques = survey(graph, loads).cliques
    steps = problem.steps(min(_BACKTRACKING_STEPS, 20_000 * len(graph)))
    found = search_exactly(graph, cliques, loads, problem.units, steps)
    if found == "undecided":
        solved = by_sets(problem, graph, [menu_of([(load, 0, ())]) for load in loads])
        if solved and solved.outcome.infeasible:
            return "impossible"
        if solved and solved.territories:
            return [lowest(mask, n) for mask, n in zip(solved.territories, loads, strict=True)]
    return found


def by_sets(problem: Instance, graph: Graph, menus: Sequence[RewardProfile]) -> Solved | None:
    """The exact answer for interchangeable units, if the graph is small enough."""
    points = sum(len(menu.loads) for menu in menus)
    if len(graph) > _MOST_CELLS_FOR_SETS or points > problem.steps(_MOST_POINTS):
        return None
    if (sets := independent_sets(graph, problem.steps(_MOST_SETS))) is None:
        return None
    return solve_over_sets(menus, sets, problem.units, problem.steps(_SETS_NODES))


def wished_land(
    problem: Instance,
    menus: Sequence[RewardProfile],
    wishes: Sequence[int],
    required: Sequence[int],
) -> list[int]:
    """Territories as near to the `wishes` as found, and never short of what is required."""
    graph, units, least = problem.graph, problem.units, problem.required_units
    if all(wish <= load for wish, load in zip(wishes, least, strict=True)):
        return list(required)
    wishes = [max(pair) for pair in zip(wishes, least, strict=True)]
    steps = problem.steps(*_TABU_STEPS)
    held = find_territories(problem.topology, wishes, units, steps)
    if not falls_short(held, wishes):
        return held
    held = tabu_search(graph, least, units, held, steps)
    if falls_short(held, least):
        held = topped_up(graph, wishes, units, required, problem.topology.order)
    return trade(graph, menus, units, held, least, steps)


def pinned_land(problem: Instance, wishes: Sequence[int]) -> list[int]:
    """Whole lanes for a plant without a common clock, keeping each pin's lane for its cell."""
    graph, units = problem.graph, problem.units
    pins = [mask_of(lanes) for lanes in problem.pinned_loads]
    held = [pins[cell] & ~union(pins[other] for other in graph[cell]) for cell in problem.cells]
    held = topped_up(graph, problem.required_units, units, held, problem.topology.order)
    held = tabu_search(
        graph, problem.required_units, units, held, problem.steps(*_TABU_STEPS), pins
    )
    return topped_up(graph, wishes, units, held, problem.topology.order)
