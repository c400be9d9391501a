"""Builds a schedule of the required traffic: colours for cells, channels for stations, slots."""

from collections.abc import Sequence
from fractions import Fraction

from fbc.planner.channels.channel_admission import overloaded_cells
from fbc.planner.colouring.shares import required_shares
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.allocation import balanced, from_packings, from_shares
from fbc.planner.search.result import Result
from fbc.planner.search.strategy import Strategy
from fbc.planner.slots.placement import place

_LONGER = Fraction(3)


def _construct(instance: Instance, result: Result, meter: Meter) -> Result:
    shares = required_shares(instance, meter)
    if isinstance(shares, Conflict):
        return result.with_conflict(shares)
    return _from_seed(instance, shares, result, meter, seed=0)


def _restart(instance: Instance, result: Result, meter: Meter) -> Result:
    """Colours for longer, and places from other seeds: a placement that sticks seldom recovers."""
    if isinstance(shares := required_shares(instance, meter.scaled(_LONGER)), Conflict):
        return result.with_conflict(shares)
    for turn in meter.tries(Parameters.restarts):
        if (result := _from_seed(instance, shares, result, meter, 1 + turn)).incumbent:
            break
    return result


def _from_seed(
    instance: Instance, shares: Sequence[int], result: Result, meter: Meter, seed: int
) -> Result:
    no_flows = [()] * len(instance.cells)
    if instance.channels_matter:
        packings = balanced(instance, no_flows, shares, meter, seed)
        if not seed and (stuck := overloaded_cells(instance, packings)):
            return result.with_conflict(Conflict("undecided", stuck))
        allocations = from_packings(instance, packings, meter)
    else:
        allocations = from_shares(instance, no_flows, shares)
    return result.with_draft(place(instance, allocations, meter, seed))


CONSTRUCTION = Strategy("construction", _construct)
RESTARTS = Strategy("restarts", _restart)
