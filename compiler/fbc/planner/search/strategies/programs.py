"""Hands a small plant to an integer program, for a schedule, a bound or a proof."""

from fbc.planner.channels.channel_admission import earnings
from fbc.planner.channels.channel_program import solve_all_channels
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.allocation import from_packings
from fbc.planner.search.result import Result
from fbc.planner.search.strategy import Strategy
from fbc.planner.slots.finishing import laid_afresh
from fbc.planner.slots.grant_program import solve_grants
from fbc.planner.slots.picking import SPREAD
from fbc.planner.slots.placement import place


def _solve_channels(instance: Instance, result: Result, meter: Meter) -> Result:
    most, nodes = _most_variables(instance, result, meter), meter.budget(Parameters.channel_program)
    outcome, found = solve_all_channels(instance, most, nodes, result.to_beat)
    if outcome.infeasible:
        return result.with_conflict(Conflict("channels", instance.vertices))
    result, packings = result.with_bound(outcome.bound), list((found or {}).values())
    if not packings or (result.incumbent and earnings(instance, packings) <= result.reward):
        return result
    return result.with_draft(place(instance, from_packings(instance, packings, meter), meter))


def _most_variables(instance: Instance, result: Result, meter: Meter) -> int:
    """More for a verdict than for reward, and more where whole channels make the program easy."""
    usual = meter.limit(Parameters.channel_program_size)
    if result.incumbent is None:
        return 5 * usual
    if result.close_enough:
        return usual // 2
    return usual if instance.synchronised else 3 * usual


def _solve_grants(instance: Instance, result: Result, meter: Meter) -> Result:
    outcome, found = solve_grants(instance, meter, result.to_beat)
    if outcome.infeasible:
        return result.with_conflict(Conflict("slots", instance.vertices))
    result = result.with_bound(outcome.bound)
    return result.with_schedule(laid_afresh(found, SPREAD)) if found else result


CHANNEL_PROGRAM = Strategy("channel program", _solve_channels, lambda i: i.channels_matter)
GRANT_PROGRAM = Strategy("grant program", _solve_grants, lambda i: not i.only_counts_matter)
