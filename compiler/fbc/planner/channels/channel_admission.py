"""With the stations' channels settled, each channel is an admission problem of its own."""

from collections.abc import Sequence
from fractions import Fraction

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.admission.constraints import CapacityConstraint, fits
from fbc.planner.admission.load_choice import choose_loads
from fbc.planner.admission.profiles import RewardProfile, combine
from fbc.planner.channels.packing import Packing
from fbc.planner.channels.shared_radios import limits_beside, radios_lacking
from fbc.planner.colouring.shares import rewarding_shares
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters

_EFFORT_FOR_ONE_CHANNEL = Fraction(1, 4)


def earnings(instance: Instance, packings: Sequence[Packing]) -> int:
    """The reward of the packings' flows."""
    return sum(instance.reward(packing.flows) for packing in packings)


def channel_constraints(instance: Instance) -> list[CapacityConstraint]:
    """The colours that each clique has on one channel."""
    room = instance.in_colours(instance.frame.usable_slots)
    return [CapacityConstraint(clique, room) for clique in instance.topology.cliques]


def colours_on(instance: Instance, packings: Sequence[Packing], channel: int) -> list[int]:
    """The colours of this channel that each packing takes."""
    return [instance.in_colours(packing.counts[channel]) for packing in packings]


def overloaded_cells(instance: Instance, packings: Sequence[Packing]) -> list[int]:
    """The cells that ask too much of a clique's channel, or of a base station's radios."""
    loads = [colours_on(instance, packings, channel) for channel in instance.grid.channels]
    over = (one for one in channel_constraints(instance) for some in loads if not fits([one], some))
    hosts = radios_lacking(instance, [packing.counts for packing in packings])
    return sorted({*hosts, *(cell for constraint in over for cell in constraint.cells)})


def admit_on_each_channel(
    instance: Instance, profiles: Sequence[CellProfiles], packings: Sequence[Packing], meter: Meter
) -> list[Packing]:
    """Chooses the flows anew on one channel after another, which also removes any overload."""
    packings = list(packings)
    constraints, topology = channel_constraints(instance), instance.topology
    for _ in meter.tries(Parameters.channel_admission):
        before = earnings(instance, packings)
        for channel in instance.grid.channels:
            choices = _choices(instance, profiles, packings, channel)
            offers = [choice.profile for choice in choices]
            if not fits(constraints, [profile.loads[0] for profile in offers]):
                continue
            room, hurried = constraints[0].capacity, meter.scaled(_EFFORT_FOR_ONE_CHANNEL)
            points = choose_loads(offers, constraints, topology, room, hurried).points
            chosen = [one.packing(point) for one, point in zip(choices, points, strict=True)]
            gains = earnings(instance, chosen) >= earnings(instance, packings)
            if gains or not fits(constraints, colours_on(instance, packings, channel)):
                packings = chosen
        if earnings(instance, packings) == before:
            break
    return packings


def colour_each_channel(
    instance: Instance, profiles: Sequence[CellProfiles], packings: Sequence[Packing], meter: Meter
) -> tuple[list[Packing], list[int]]:
    """The pairs of each cell, and the packings less any flows that those leave no room for."""
    packings, shares = list(packings), [0] * len(packings)
    grid, room = instance.grid, instance.in_colours(instance.frame.usable_slots)
    for channel in grid.channels:
        wishes = colours_on(instance, packings, channel)
        choices = _choices(instance, profiles, packings, channel)
        offers = [choice.profile for choice in choices]
        found = rewarding_shares(instance.topology, offers, wishes, room, meter)
        for cell, colours in enumerate(found):
            if colours.bit_count() != wishes[cell]:
                packings[cell] = choices[cell].packing(
                    offers[cell].best_within(colours.bit_count())
                )
            if instance.synchronised:
                shares[cell] |= grid.pairs_of(colours, channel)
            elif colours:
                shares[cell] |= grid.whole([channel])
    return packings, shares


def _choices(
    instance: Instance, profiles: Sequence[CellProfiles], packings: Sequence[Packing], channel: int
) -> list["_ChannelChoice"]:
    counts, choices = [packing.counts for packing in packings], []
    for cell, old in enumerate(packings):
        used = {n for n, count in enumerate(old.counts) if count}
        may_use = channel in used or limits_beside(instance, cell, counts).allow({*used, channel})
        choices.append(_ChannelChoice(instance, cell, profiles[cell], old, channel, may_use))
    return choices


class _ChannelChoice:
    """What one cell could do with each share of one channel, while it keeps its other channels.

    The choice covers the stations on that channel, those that have none yet, and the flows that
    may use any channel.
    """

    def __init__(
        self,
        instance: Instance,
        cell: int,
        profiles: CellProfiles,
        old: Packing,
        channel: int,
        may_use: bool,
    ) -> None:
        self._instance, self._cell, self._old, self._channel = instance, cell, old, channel
        lowered = instance.cells[cell]
        self._stations = {
            station: profile
            for station, profile in profiles.stations.items()
            if may_use
            and old.tuning.get(station, channel) == channel
            and instance.stations[station].pin in (None, channel)
        }
        away = {station for station, tuned in old.tuning.items() if tuned != channel}
        demands = instance.demands(cell, [*instance.required_in[cell], *old.flows])
        seated = sum(demand.count for demand in demands if demand.queue.station in away)
        elsewhere = sum(old.counts) - old.counts[channel] - seated
        own = int(lowered.own_per_radio and channel in old.tuning.values())
        floating = profiles.floating.recounted(
            lambda load: max(own, load + lowered.own_load - elsewhere)
        )
        room = instance.frame.usable_slots * may_use
        self._in_grants = combine([floating, *self._stations.values()], room)
        self.profile: RewardProfile = self._in_grants.recounted(instance.in_colours)

    def packing(self, point: int) -> Packing:
        """The cell's packing if it takes this point of `profile`."""
        instance, old, cell = self._instance, self._old, self._cell
        point = self._in_grants.best_within(self.profile.loads[point] * instance.pairs_per_colour)
        kept = {s: channel for s, channel in old.tuning.items() if s not in self._stations}
        flows = [flow for flow in old.flows if instance.flows[flow].station in kept]
        flows += self._in_grants.flows(point)
        sending = {
            d.queue.station for d in instance.demands(cell, [*instance.required_in[cell], *flows])
        }
        tuning = kept | {station: self._channel for station in self._stations if station in sending}
        counts = list(old.counts)
        counts[self._channel] = self._in_grants.loads[point]
        return Packing(flows, tuning, counts)
