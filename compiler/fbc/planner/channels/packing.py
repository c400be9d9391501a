"""Packs one cell's fixed stations into channels: bin packing with a convex cost for each bin."""

import random
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, pairwise

from fbc.planner.bitsets import first_n, smallest
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import OWN

Cost = Callable[[int, int], float]
"""What it costs a cell to have so many grants, the second argument, on a channel."""
TuningCost = Callable[[Sequence[int]], float]
"""What it costs a cell to use this set of channels at all."""

_CHANNELS_IN_SETS_OF_A_SIZE = 8
"""More sets of channels compared find a cheaper one where channels are many, and take longer."""
_COST_OF_A_CHANNEL_LEFT_OUT = 10
"""For optional traffic that is pinned to a channel which the cell does not take."""
_NOISE = 0.05
"""Costs within this share of each other count as equal, which keeps a search from cycling."""


@dataclass(frozen=True, slots=True)
class Packing:
    """What one cell carries, and on which channels."""

    flows: Sequence[int]
    """The optional flows admitted."""
    tuning: Mapping[int, int]
    """The channel of each fixed station that has grants."""
    counts: Sequence[int]
    """The cell's grants on each channel."""


class CellPacker:
    """Packs a cell's required traffic and these optional flows, as often as costs change."""

    def __init__(self, instance: Instance, cell: int, flows: Sequence[int]) -> None:
        self._senders = {flow: instance.flows[flow].station for flow in flows}
        self._cell, self._needed = instance.cells[cell], list(instance.pinned_loads[cell])
        self._channels, self._slots = instance.grid.channels, instance.frame.usable_slots
        loads: dict[int, int] = {}
        self._floating = 0
        for demand in instance.demands(cell, [*instance.required_in[cell], *flows]):
            if (station := demand.queue.station) is not None and instance.is_fixed(station):
                loads[station] = loads.get(station, 0) + demand.count
            else:
                self._floating += self._cell.own_load if demand.queue == OWN else demand.count
        self._loads = dict(sorted(loads.items(), key=lambda item: -item[1]))
        self._pins = {s: pin for s in loads if (pin := instance.stations[s].pin) is not None}
        self._seats = self._cell.stations_per_radio or len(loads) or 1

    def pack(
        self,
        cost: Cost,
        tuning_cost: TuningCost,
        chance: random.Random | None = None,
        frugal: bool = False,
    ) -> Packing:
        """The cheapest packing found. It may overfill a channel, or leave out pinned flows.

        A `frugal` one takes no more channels than its grants need.
        """

        def of_set(channels: Sequence[int]) -> float:
            return self._left_out(channels) + tuning_cost(channels)

        def total(packing: Packing) -> float:
            spent = of_set([n for n, count in enumerate(packing.counts) if count])
            for channel, count in enumerate(packing.counts):
                spent += cost(channel, count)
            return spent * (1 + _NOISE * chance.random()) if chance else spent

        sets = self._channel_sets(cost, of_set, frugal)
        return min((self._pack_into(channels, cost) for channels in sets), key=total)

    def _channel_sets(self, cost: Cost, of_set: TuningCost, frugal: bool) -> Iterator[list[int]]:
        """The required pins with the cheapest others: as few as will do, one more, and all."""
        total, radios = sum(self._loads.values()) + self._floating, self._cell.radios
        pinned, seats = self._needed, -(-len(self._loads) // self._seats)
        needed = max(1, len(pinned), -(-total // self._slots), seats)
        most = min(radios, max(1, len(self._loads) + self._floating))
        sizes = sorted({min(needed, most), min(needed + 1, most), most})
        for size in sizes[:1] if frugal else sizes:
            others = [channel for channel in self._channels if channel not in pinned]
            others.sort(key=lambda n: cost(n, -(-total // size)) + of_set([n]))
            sets = max(1, _CHANNELS_IN_SETS_OF_A_SIZE // max(2, size))
            for more in islice(combinations(others, size - len(pinned)), sets):
                yield [*pinned, *more]

    def _left_out(self, channels: Sequence[int]) -> float:
        """The cost of the stations that are pinned to other channels than these."""
        load = sum(self._loads[s] for s, pin in self._pins.items() if pin not in channels)
        return _COST_OF_A_CHANNEL_LEFT_OUT * load / self._slots

    def _pack_into(self, channels: Sequence[int], cost: Cost) -> Packing:
        """Seats the heaviest station first, each where it adds least; then pours in the rest."""
        counts, seated = [0] * len(self._channels), dict.fromkeys(channels, 0)
        own, tuning = int(self._cell.own_per_radio), {}

        def added(channel: int, grants: int) -> float:
            held = max(1, counts[channel])  # Opening a channel was paid for in choosing the set.
            return cost(channel, held + grants) - cost(channel, held)

        for station in sorted(self._loads, key=lambda station: station not in self._pins):
            load, channel = self._loads[station], self._pins.get(station)
            if channel is None:
                free = [n for n in channels if seated[n] < self._seats] or channels
                channel = min(free, key=lambda n: (added(n, load), counts[n]))
            elif channel not in channels:
                continue
            counts[channel] += load + (0 if seated[channel] else own)
            seated[channel] += 1
            tuning[station] = channel
        used = [channel for channel in channels if seated[channel]]
        if len(self._loads) <= self._seats:
            for first, second in pairwise(used):
                self._split_exactly(first, second, tuning, counts, cost)
        left = max(0, self._floating - own * len(used))
        while left:
            poured = -(-left // (2 * len(channels)))
            counts[min(used if own else channels, key=lambda n: added(n, poured))] += poured
            left -= poured
        flows = [f for f, s in self._senders.items() if s in tuning or s not in self._loads]
        return Packing(flows, tuning, counts)

    def _split_exactly(
        self, first: int, second: int, tuning: dict[int, int], counts: list[int], cost: Cost
    ) -> None:
        """Shares out two channels' unpinned stations at the least cost, by subset sums."""
        loose = [s for s, n in tuning.items() if n in (first, second) and s not in self._pins]
        sums = [1]
        for station in loose:
            sums.append(sums[-1] | sums[-1] << self._loads[station])
        both = counts[first] + counts[second]
        now = sum(self._loads[station] for station in loose if tuning[station] == first)
        kept = counts[first] - now

        def spent(moved: int) -> float:
            return cost(first, kept + moved) + cost(second, both - kept - moved)

        # Neither channel is emptied: that would be another set of channels.
        inner = sums[-1] & first_n(sums[-1].bit_length() - 1) & ~1
        ideal = bisect_left(
            range(1, inner.bit_length()), True, key=lambda n: spent(n + 1) >= spent(n)
        )
        below, above = inner & first_n(ideal + 1), inner & ~first_n(ideal + 1)
        near = [n for n in (below.bit_length() - 1, smallest(above)) if n > 0]
        if (moved := min([now, *near], key=spent)) == now:
            return
        counts[first], counts[second] = kept + moved, both - kept - moved
        for index, station in reversed(list(enumerate(loose))):
            tuning[station] = second if sums[index] >> moved & 1 else first
            moved -= self._loads[station] * (tuning[station] == first)
