"""Shares out the colours: exactly for what is required, and as far as it can for the rest."""

from collections.abc import Sequence

from fbc.planner.admission.profiles import RewardProfile, profile_of
from fbc.planner.colouring.constructions import around_core, falls_short, find_shares, topped_up
from fbc.planner.colouring.independent_sets import solve_over_sets
from fbc.planner.colouring.tabu import tabu_search
from fbc.planner.colouring.trading import trade
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.topology.graph import components, induced
from fbc.planner.topology.layout import Topology
from fbc.planner.topology.orders import hard_core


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
        if stuck := [cell for cell in cells if cell in short]:
            profiles = [profile_of([(loads[cell], 0, ())]) for cell in cells]
            outcome, found = solve_over_sets(induced(graph, cells), profiles, colours, meter)
            if found is None:
                proved = outcome.infeasible
                return Conflict("layout", cells) if proved else Conflict("undecided", stuck)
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
