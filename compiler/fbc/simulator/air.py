"""Finds what goes wrong on the air, given where each vehicle is.

A vehicle runs its one table, which is what its first cell lists. A base station runs its own, and
is silent in the grants of a vehicle that is elsewhere.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fbc.simulator.journeys import Stay
from fbc.verify.grant_index import GrantIndex

_Use = tuple[int, int, str | None]
"""A slot, a channel and a flow."""


class Sender(NamedTuple):
    """A vehicle where it is now, or without one all that stays in a cell."""

    cell: int
    vehicle: int | None = None


class Loss(NamedTuple):
    """A frame to or from a vehicle that did not arrive."""

    vehicle: int
    cell: int
    slot: int
    channel: int
    rival: Sender | None
    """What it collided with. None if only one end of the link was on that slot and channel."""


class Air:
    """The tables of a plant's devices, ready to be run."""

    def __init__(self, index: GrantIndex) -> None:
        self._plant = index.plant
        self._earshot = [{n, *cell.neighbours} for n, cell in enumerate(index.plant.cells)]
        self._staying: dict[tuple[int, int], set[int]] = defaultdict(set)
        self._listed: dict[tuple[int, int], dict[_Use, None]] = defaultdict(dict)
        for cell, table in enumerate(index.tables):
            owners = {at: each for each, places in index.vehicles[cell].items() for at in places}
            for place in index.on_air[cell]:
                grant = table.grants[place]
                if place in owners:
                    self._listed[owners[place], cell][grant[:3]] = None
                else:
                    self._staying[grant[:2]].add(cell)

    def losses(self, stays: Iterable[Stay]) -> Iterator[Loss]:
        """Runs one superframe in which every grant is used."""
        sending: dict[tuple[int, int], list[Sender]] = defaultdict(list)
        for vehicle, cell, slots in stays:
            own = self._listed[vehicle, self._plant.stations[vehicle].cell]
            served = self._listed[vehicle, cell]
            for use in own | served:
                slot, channel, _ = use
                if slot not in slots:
                    continue
                if use not in own or use not in served:
                    yield Loss(vehicle, cell, slot, channel, None)
                others = sending[slot, channel]
                for rival in self._heard(cell, (slot, channel), others):
                    if rival.vehicle != vehicle:
                        yield Loss(vehicle, cell, slot, channel, rival)
                others.append(Sender(cell, vehicle))

    def _heard(self, cell: int, pair: tuple[int, int], vehicles: list[Sender]) -> list[Sender]:
        """Lists all that is on a slot and channel within earshot of a cell."""
        earshot = self._earshot[cell]
        staying = map(Sender, sorted(earshot.intersection(self._staying[pair])))
        return [*staying, *(each for each in vehicles if each.cell in earshot)]
