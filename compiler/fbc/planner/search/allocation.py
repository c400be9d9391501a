"""The steps between colouring and placement that several strategies share."""

from collections.abc import Sequence

from fbc.planner.admission.cell_profiles import cell_profiles
from fbc.planner.bitsets import mask_of
from fbc.planner.channels.balancing import balance_channels
from fbc.planner.channels.channel_admission import colour_each_channel
from fbc.planner.channels.packing import Packing
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.sweep import Allocation


def from_shares(
    instance: Instance, optional: Sequence[Sequence[int]], shares: Sequence[int]
) -> list[Allocation]:
    """Each cell's allocation where nothing is tied to a channel."""
    return [
        Allocation([*required, *flows], share=instance.grid.pairs_of(share))
        for required, flows, share in zip(instance.required_in, optional, shares, strict=True)
    ]


def from_packings(
    instance: Instance, packings: Sequence[Packing], meter: Meter
) -> list[Allocation]:
    """Each cell's allocation once the stations have their channels."""
    packings, shares = colour_each_channel(instance, cell_profiles(instance), packings, meter)
    return [
        Allocation([*required, *packing.flows], packing.tuning, share)
        for required, packing, share in zip(instance.required_in, packings, shares, strict=True)
    ]


def balanced(
    instance: Instance,
    optional: Sequence[Sequence[int]],
    shares: Sequence[int],
    meter: Meter,
    seed: int = 0,
) -> list[Packing]:
    """Packings for these flows. Without a common clock, the shares are channels to start from."""
    start = None
    if not instance.synchronised:
        start = [[share >> channel & 1 for channel in instance.grid.channels] for share in shares]
    budget = meter.budget(Parameters.channel_balancing)
    return balance_channels(instance, optional, start, budget, seed)


def shares_of(schedule: PartialSchedule) -> list[int]:
    """The colours that each cell holds."""
    grid, clocked = schedule.grid, schedule.instance.synchronised
    held = (table.held for table in schedule)
    return [grid.colours_of(n) if clocked else mask_of(grid.channels_in(n)) for n in held]
