"""Chooses the optional flows by counting grants, which also gives the bound, and places them."""

from collections.abc import Sequence
from fractions import Fraction

from fbc.planner.admission.cell_profiles import cell_profiles
from fbc.planner.admission.constraints import CapacityConstraint, loads_at, reward_at
from fbc.planner.admission.load_choice import LoadChoice, choose_loads
from fbc.planner.channels.channel_admission import admit_on_each_channel, earnings, overloaded_cells
from fbc.planner.channels.packing import Packing
from fbc.planner.channels.windows import improve_in_windows
from fbc.planner.colouring.independent_sets import solve_over_sets
from fbc.planner.colouring.shares import rewarding_shares
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.allocation import (
    balanced,
    from_packings,
    from_shares,
    shares_of,
)
from fbc.planner.search.result import Result
from fbc.planner.search.strategy import Strategy
from fbc.planner.slots.placement import place
from fbc.planner.topology.c1 import c1_rows

_WORTH_A_PROGRAM = Fraction(992, 1000)
"""Counts that earn this share of the bound are left as they are, unless the plant is small."""
_FEW_CELLS = 10
_FEW_POINTS = 400


def best_loads(instance: Instance, groups: Sequence[tuple[int, ...]], meter: Meter) -> LoadChoice:
    """The most rewarding loads with which each of these groups of cells fits the colours."""
    profiles = [cell.in_colours for cell in cell_profiles(instance)]
    constraints = [CapacityConstraint(group, instance.colours) for group in groups]
    for host, cells in instance.shared_radios.items():
        room = instance.in_colours(instance.cells[host].radios * instance.frame.usable_slots)
        constraints.append(CapacityConstraint(tuple(cells), room))
    return choose_loads(profiles, constraints, instance.topology, instance.colours, meter)


def _admit(instance: Instance, result: Result, meter: Meter) -> Result:
    result, shares = _share_out(instance, result, meter)
    totals = [cell.total for cell in cell_profiles(instance)]
    rooms = (share.bit_count() * instance.pairs_per_colour for share in shares)
    flows = [
        total.flows(total.best_within(room)) for total, room in zip(totals, rooms, strict=True)
    ]
    if instance.channels_matter:
        packings = _pack(instance, flows, shares, result.bound, meter)
        allocations = from_packings(instance, packings, meter)
    else:
        allocations = from_shares(instance, flows, shares)
    return result.with_draft(place(instance, allocations, meter))


def _share_out(instance: Instance, result: Result, meter: Meter) -> tuple[Result, list[int]]:
    """The result with its bound, and each cell's colours."""
    assert result.incumbent is not None
    required = shares_of(result.incumbent)
    topology, colours, by_c1 = instance.topology, instance.colours, instance.options.require_c1
    profiles = [cell.in_colours for cell in cell_profiles(instance)]

    def earned(shares: Sequence[int]) -> int:
        pairs = zip(profiles, shares, strict=True)
        return reward_at(profiles, [one.best_within(share.bit_count()) for one, share in pairs])

    choice = best_loads(instance, topology.cliques, meter)
    result = result.with_bound(choice.bound)
    if by_c1 and instance.synchronised:
        choice = best_loads(instance, c1_rows(instance.graph), meter)
    wishes = loads_at(profiles, choice.points)
    shares = rewarding_shares(topology, profiles, wishes, colours, meter, required)
    small = len(profiles) <= _FEW_CELLS or sum(len(one.loads) for one in profiles) <= _FEW_POINTS
    if topology.chordal or by_c1 or earned(shares) >= result.bound * (small or _WORTH_A_PROGRAM):
        return result, shares
    outcome, exact = solve_over_sets(instance.graph, profiles, colours, meter)
    return result.with_bound(outcome.bound), max(shares, exact or shares, key=earned)


def _pack(
    instance: Instance,
    flows: Sequence[Sequence[int]],
    shares: Sequence[int],
    bound: int,
    meter: Meter,
) -> list[Packing]:
    """Gives the stations their channels, and chooses the flows anew where those do not fit."""
    profiles, wished = cell_profiles(instance), [instance.reward(some) for some in flows]
    packings = balanced(instance, flows, shares, meter)
    if overloaded_cells(instance, packings) or earnings(instance, packings) < sum(wished):
        packings = admit_on_each_channel(instance, profiles, packings, meter)
    goal = min(sum(wished), int(bound * _WORTH_A_PROGRAM))
    if earnings(instance, packings) < goal and (
        windows := meter.budget(Parameters.channel_windows)
    ):
        packings = improve_in_windows(instance, profiles, packings, wished, goal, windows)
        packings = admit_on_each_channel(instance, profiles, packings, meter)
    return packings


ADMISSION = Strategy("admission", _admit)
