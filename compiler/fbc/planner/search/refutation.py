"""Where placement got stuck, looks for a few cells that provably cannot be served."""

from collections.abc import Iterator, Sequence

from fbc.planner.admission.cell_profiles import cell_menus
from fbc.planner.channels.channel_program import program_size, solve_channels
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.parts import restricted
from fbc.planner.slots.grant_program import solve_grants
from fbc.planner.topology.graph import distances

_MOST_GROUPS = 8
_BALLS = (6, 12)
_MOST_VARIABLES = 1500
_NODES = 500


def refute_nearby(problem: Instance, stuck: Sequence[int]) -> Conflict | None:
    for _, cells in zip(
        range(problem.steps(_MOST_GROUPS)), _suspects(problem, stuck), strict=False
    ):
        few = Instance(restricted(problem.plant, cells))
        menus = [cell_menus(few.traffic, cell, ()) for cell in few.cells]
        if few.lanes_matter and program_size(menus) <= problem.steps(_MOST_VARIABLES):
            outcome, _ = solve_channels(menus, few.lane_rows, problem.steps(_NODES))
            if outcome.infeasible:
                return Conflict("channels", cells)
        if (solved := solve_grants(few, ())) and solved[0].infeasible:
            return Conflict("slots", cells)
    return None


def _suspects(problem: Instance, stuck: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Small groups first, so that a proof names few cells."""
    loads = problem.traffic.required_loads
    seen = set()
    for cell in stuck:
        cliques = sorted(problem.cliques_of[cell], key=lambda c: -sum(loads[n] for n in c))
        balls = [distances(problem.graph, [cell], size) for size in _BALLS]
        for group in ([cell], *cliques[:3], *balls):
            if (cells := tuple(sorted(n for n in group if loads[n]))) not in seen:
                seen.add(cells)
                yield cells
