"""Negotiates the channel of a fixed station that serves several loops.

Each loop may take its flow to another channel, at a price that rises while the station is torn.
So either the others follow, or it comes back.
"""

from collections.abc import Sequence

import numpy as np

from fbc.planner.instance.instance import Instance
from fbc.planner.slots.market import Bid

# For each of the station's bids that is left on another channel. Higher ones settle sooner.
_FIRST_COST = 0.3
_COST_RISE = 0.3


def may_retune(instance: Instance, station: int) -> bool:
    """Whether a fixed station has only timed flows, and is free to go where they find room."""
    lowered = instance.stations[station]
    cell = instance.cells[lowered.cell]
    if lowered.pin is not None or cell.own_per_radio or cell.stations_per_radio:
        return False
    flows = (instance.flows[flow] for flow in instance.flows_in[lowered.cell])
    return bool(instance.loops) and all(flow.timing for flow in flows if flow.station == station)


class Retuning:
    """What it costs each such station to be on several channels."""

    def __init__(self, instance: Instance, bids: Sequence[Bid]) -> None:
        self._slots = instance.grid.slots
        free: dict[int | None, list[Bid]] = {}
        for bid in bids:
            if bid.channels[1:] and instance.is_fixed(bid.demand.queue.station):
                free.setdefault(bid.demand.queue.station, []).append(bid)
        self._bids = {station: some for station, some in free.items() if some[1:]}
        self._costs = dict.fromkeys(self._bids, _FIRST_COST)

    def costs(self, bid: Bid) -> np.ndarray | int:
        """A factor on the prices of each of the bid's channels."""
        if (station := bid.demand.queue.station) not in self._bids:
            return 1
        tuned = self._channels(station)
        elsewhere = [[len(tuned) - tuned.count(channel)] for channel in bid.channels]
        factors: np.ndarray = 1 + self._costs[station] * np.array(elsewhere)
        return factors

    def raise_prices(self) -> list[Bid]:
        """Makes it dearer for the stations that are torn, and returns their bids."""
        torn = [station for station in self._bids if len(set(self._channels(station))) > 1]
        for station in torn:
            self._costs[station] += _COST_RISE
        return [bid for station in torn for bid in self._bids[station] if bid.channels]

    def _channels(self, station: int | None) -> list[int]:
        return [int(bid.pairs[0]) // self._slots for bid in self._bids[station] if len(bid.pairs)]
