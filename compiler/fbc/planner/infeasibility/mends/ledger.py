"""Keeps count of what each queue needs while its flows are being rewritten."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from fbc.model.plant import Flow
from fbc.planner.infeasibility.copies import entry_of
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Queue
from fbc.planner.service.delay import Bucket
from fbc.planner.service.token_bucket import token_bucket

Versions = Mapping[int, Flow | None]
"""Some flows as they would be rewritten. None is a flow that is no longer required."""


def bucket_of(flows: Sequence[Flow]) -> Bucket:
    """The traffic of flows that share a queue."""
    rates = [Fraction(f.tries * f.period.denominator, f.period.numerator) for f in flows]
    return Bucket.of(sum(flow.tries for flow in flows), sum(rates[1:], rates[0]))


class Ledger:
    """One part's required flows, some of them rewritten."""

    def __init__(self, part: Instance) -> None:
        self.part = part
        self.flows: dict[int, Flow | None] = {}
        """Those that differ from the part's."""
        self._counts: dict[Queue, int] = {}
        self._queues: dict[Queue, list[int]] = {}
        for flow in (flow for cell in part.vertices for flow in part.required_in[cell]):
            self._queues.setdefault(part.queues[flow], []).append(flow)

    def version(self, flow: int) -> Flow | None:
        """The flow as it now stands."""
        return self.flows.get(flow, self.part.flows[flow].source)

    def sharing(self, flow: int) -> list[int]:
        """The required flows in its queue, itself included."""
        return self._queues[self.part.queues[flow]]

    def copies(self, flow: int) -> list[int]:
        """The flows that are written in the same entry, itself included."""
        return self._entries[entry_of(self.part.flows[flow].source)]

    def loop_with(self, flow: int) -> list[int]:
        """All that can only change with it: its copies, their loops, and so on."""
        found = dict.fromkeys(waiting := [flow])
        while waiting:
            joined = [*self.copies(one := waiting.pop()), *self._loops.get(one, ())]
            waiting += [other for other in joined if other not in found]
            found.update(dict.fromkeys(joined))
        return list(found)

    def grants(self, flow: int, changes: Versions) -> int:
        """What the flow's queue would need after these changes."""
        part, slots = self.part, self.part.frame.slots
        flows = [f for n in self.sharing(flow) if (f := changes.get(n, self.version(n)))]
        if not flows:
            return part.idle_queues[part.flows[flow].cell].get(part.queues[flow], 0)
        if flows[0].timed:
            return flows[0].least_grants(slots)
        least = sum(one.least_grants(slots) for one in flows)
        if not (deadlines := [one.deadline for one in flows if one.deadline is not None]):
            return least
        width = part.width(flow)
        return token_bucket(bucket_of(flows), min(deadlines), least, width, part.frame).count

    def count(self, flow: int) -> int:
        """What the flow's queue needs now."""
        if (queue := self.part.queues[flow]) not in self._counts:
            self._counts[queue] = self.part.demand(tuple(self._queues[queue])).count
        return self._counts[queue]

    def savings(self, changes: Versions) -> dict[int, int]:
        """The grants that each queue would give up, by one of its flows."""
        queues = {
            self.part.queues[flow]: flow for flow in changes if self.part.flows[flow].required
        }
        return {flow: self.count(flow) - self.grants(flow, changes) for flow in queues.values()}

    def rewrite(self, changes: Versions) -> dict[int, int]:
        """Makes the changes, and returns their savings."""
        savings = self.savings(changes)
        for flow, saved in savings.items():
            self._counts[self.part.queues[flow]] -= saved
        for flow, version in changes.items():
            self.flows[flow] = version
            if version is self.part.flows[flow].source:
                del self.flows[flow]
        return savings

    @cached_property
    def _entries(self) -> dict[object, list[int]]:
        found: dict[object, list[int]] = {}
        for number, flow in enumerate(self.part.flows):
            found.setdefault(entry_of(flow.source), []).append(number)
        return found

    @cached_property
    def _loops(self) -> dict[int, Sequence[int]]:
        return {flow: loop.flows for loop in self.part.loops for flow in loop.flows}
