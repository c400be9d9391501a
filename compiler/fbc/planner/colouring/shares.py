"""Shares out the colours: exactly for what is required, and as far as it can for the rest."""

from collections.abc import Sequence

from fbc.planner.admission.profiles import RewardProfile, profile_of
from fbc.planner.colouring.backtracking import backtrack
from fbc.planner.colouring.constructions import around_core, falls_short, find_shares, topped_up
from fbc.planner.colouring.independent_sets import solve_over_sets
from fbc.planner.colouring.tabu import tabu_search
from fbc.planner.colouring.trading import trade
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.topology.graph import Graph, components, distances, induced
from fbc.planner.topology.layout import Topology, topology_of
from fbc.planner.topology.orders import hard_core

_BALLS = (12, 24)
"""The sizes of the neighbourhoods in which a proof is sought, where the whole core gives none."""


def required_shares(instance: Instance, meter: Meter) -> list[int] | Conflict:
    """Shares for the required loads, or the proof that there are none, or where it got stuck."""
    graph, loads, colours = instance.graph, instance.required_colours, instance.colours
    shares = find_shares(instance.topology, loads, colours, meter)
    if not (short := falls_short(shares, loads)):
        return shares
    core = hard_core(graph, loads, colours)
    solved = {cell: shares[cell] for cell in core}
    for group in components(induced(graph, core)):
        cells = [core[index] for index in group]
        if not set(cells).isdisjoint(short):
            found = _settle_core(instance, cells, [shares[cell] for cell in cells], meter)
            if isinstance(found, Conflict):
                return found
            solved.update(zip(cells, found, strict=True))
    return around_core(graph, loads, colours, solved)


def rewarding_shares(
    topology: Topology,
    profiles: Sequence[RewardProfile],
    wishes: Sequence[int],
    colours: int,
    meter: Meter,
    required: Sequence[int] | None = None,
) -> list[int]:
    """Shares as near to the `wishes` as found. Where those clash, neighbours trade.

    Given shares for the profiles' first points, as `required`, none falls short of its own.
    """
    graph, least = topology.graph, [profile.loads[0] for profile in profiles]
    wishes = [max(pair) for pair in zip(wishes, least, strict=True)]
    if required and wishes == least:
        return list(required)
    shares = find_shares(topology, wishes, colours, meter)
    if not falls_short(shares, wishes):
        return shares
    shares = tabu_search(graph, least, colours, shares, meter.budget(Parameters.tabu_search))
    if falls_short(shares, least):
        if required is None:
            return shares
        shares = topped_up(graph, wishes, colours, required, topology.order)
    return trade(graph, profiles, colours, shares, meter.budget(Parameters.trading))


def _settle_core(
    instance: Instance, cells: list[int], shares: list[int], meter: Meter
) -> list[int] | Conflict:
    """Tries the exact methods, then a long tabu search, and then a proof where that got stuck."""
    graph, colours = induced(instance.graph, cells), instance.colours
    loads = [instance.required_colours[cell] for cell in cells]
    if isinstance(found := _decide(graph, loads, colours, meter), list):
        return found
    if found == "impossible":
        return Conflict("layout", cells)
    shares = tabu_search(graph, loads, colours, shares, meter.budget(Parameters.long_tabu_search))
    if not (short := falls_short(shares, loads)):
        return shares
    for size in (size for size in _BALLS if size < len(cells)):
        ball = sorted(distances(graph, short[:1], size))
        if _decide(induced(graph, ball), [loads[n] for n in ball], colours, meter) == "impossible":
            return Conflict("layout", [cells[cell] for cell in ball])
    return Conflict("undecided", [cells[cell] for cell in short])


def _decide(graph: Graph, loads: Sequence[int], colours: int, meter: Meter) -> list[int] | str:
    """Runs backtracking, which suits small loads, and then the program, which suits few cells."""
    budget = meter.budget(Parameters.backtracking)
    found = backtrack(graph, topology_of(graph, loads).cliques, loads, colours, budget)
    if found != "undecided":
        return found
    profiles = [profile_of([(load, 0, ())]) for load in loads]
    outcome, shares = solve_over_sets(graph, profiles, colours, meter)
    return "impossible" if outcome.infeasible else shares or found
