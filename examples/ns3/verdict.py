"""Reads what network.cc printed, and holds it against the schedule's promises."""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

from scenery import flow_id

MOST_SHOWN = 10


class Try(NamedTuple):
    """One frame that was sent."""

    fate: str
    slot: int
    flow: int
    message: int
    device: int
    channel: int
    place: list[float]


class Verdict:
    """The figures of one run, and its `faults`."""

    def __init__(self, scenery, log):
        self._scenery, self._tries, self._arrivals = scenery, [], {}
        busy_ns, *lines = log.splitlines()
        for fate, *words in map(str.split, lines):
            numbers = list(map(int, words[:5]))
            if fate == "arrived":
                slot, flow, message = numbers
                self._arrivals[flow, message] = slot + 1
            else:
                self._tries.append(Try(fate, *numbers, list(map(float, words[5:]))))
        self._failures = Counter((t.flow, t.message) for t in self._tries if t.fate != "through")
        self._overrun_ns = int(busy_ns) - scenery.plant["slot_time_ns"]
        self.faults = list(self._lost_frames())
        self._rows = [self._judge(flow) for flow in scenery.flows]

    def lines(self):
        """Yields the report."""
        width = max((len(row[0]) for row in self._rows), default=4)
        for name, *figures in [("flow", "messages", "missed", "delay", "bound"), *self._rows]:
            yield f"{name:{width}}" + "".join(f"{figure:>10}" for figure in figures)
        fates = Counter(each.fate for each in self._tries)
        yield (
            f"{len(self._tries):,} frames in {self._scenery.slots:,} slots, with a reach of "
            f"{self._length(self._scenery.reach)}: {fates['lost']:,} lost, "
            f"{fates['dropped']:,} dropped on purpose"
        )
        yield from self.faults[:MOST_SHOWN]
        if len(self.faults) > MOST_SHOWN:
            yield f"and {len(self.faults) - MOST_SHOWN:,} more"
        yield "FAILED" if self.faults else "No frame was lost, and no message was late."

    def _judge(self, flow):
        """Returns a flow's row. A message that lost more than its retries is missed, not late."""
        name, bound, delays, missed, late = flow["name"], flow["worst_delay"], [], 0, []
        for number, release in enumerate(self._scenery.releases[name]):
            key, inputs = (flow_id(name), number), map(flow_id, flow.get("after", ()))
            if key in self._arrivals:
                delays.append(self._arrivals[key] - release)
                if delays[-1] > bound:
                    late.append(f"slot {release} took {delays[-1]} slots")
            elif release + bound > self._scenery.slots:
                continue  # The run ended first.
            elif self._failures[key] > flow.get("retries", 0) or any(
                (other, number) not in self._arrivals for other in inputs
            ):
                missed += 1
            else:
                late.append(f"slot {release} never arrived")
        if late:
            self.faults.append(
                f"late: {len(late):,} of {name}, whose bound is {bound}; the one from {late[0]}"
            )
        return name, len(delays), missed, max(delays, default="-"), bound

    def _lost_frames(self):
        """Yields a line for each grant that lost frames."""
        at_once, by_grant = defaultdict(list), defaultdict(list)
        for each in self._tries:
            at_once[each.slot, each.channel].append(each)
            if each.fate == "lost":
                slot = each.slot % self._scenery.plant["slots"]
                by_grant[slot, each.channel, each.device].append(each)
        for (slot, channel, device), (first, *more) in by_grant.items():
            cause = self._cause(first, at_once[first.slot, channel])
            yield (
                f"lost: {1 + len(more):,} from {self._name(device)} "
                f"in slot {slot} on channel {channel}: {cause}"
            )

    def _cause(self, lost, at_once):
        if self._overrun_ns > 0:
            return f"frame and acknowledgement overrun the slot by {self._overrun_ns / 1000:g}us"
        others = ((math.dist(t.place, lost.place), t.device) for t in at_once if t is not lost)
        distance, device = min(others, default=(math.inf, None))
        # The other end of each exchange may be a radius nearer.
        if distance <= self._scenery.reach + 2 * max(self._scenery.site["radii"].values()):
            return f"{self._name(device)} sent too, {self._length(distance)} away"
        return "its receiver is out of reach, is not listening, or hears a cell on another clock"

    def _name(self, index):
        device = self._scenery.devices[index]
        return device["name"] or f"a station of {device['cell']}"

    def _length(self, length):
        return f"{length:.4g}{self._scenery.plant['length_unit'] or ''}"
