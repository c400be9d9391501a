"""Takes grants out of overloads, by the least harmful steps, without planning anything."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from fbc.model.plant import Flow
from fbc.planner.infeasibility.copies import entry_of
from fbc.planner.infeasibility.mends.overloads import Overload
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Queue
from fbc.planner.instance.lowering import rate_grants
from fbc.planner.service.delay import Bucket
from fbc.planner.service.token_bucket import token_bucket

Versions = Mapping[int, Flow | None]
"""Some flows as they would be rewritten. None is a flow that is no longer required."""


class Step(NamedTuple):
    """One change to the spec. Lower `harm` goes first."""

    harm: tuple[float, ...]
    flows: Versions


Steps = Callable[["Relief", int], Step | None]
"""The next step that a flow can take."""


def bucket_of(flows: Sequence[Flow]) -> Bucket:
    """The traffic of flows that share a queue."""
    rates = [Fraction(f.tries * f.period.denominator, f.period.numerator) for f in flows]
    return Bucket.of(sum(flow.tries for flow in flows), sum(rates[1:], rates[0]))


class Relief:
    """One part's overloads, and the steps taken against them so far."""

    def __init__(self, part: Instance, overloads: Sequence[Overload]) -> None:
        self.part, self._overloads = part, overloads
        self.flows: dict[int, Flow | None] = {}
        self.lowered: Counter[int] = Counter()
        """What has been taken from each cell's own `load`."""
        self._left = [overload.excess + overload.slack for overload in overloads]
        self._taken: list[tuple[Versions, Versions]] = []
        self._counts: dict[Queue, int] = {}
        self._around: dict[int, list[int]] = {}
        for number, overload in enumerate(overloads):
            for cell in overload.cells:
                self._around.setdefault(cell, []).append(number)
        self._queues: dict[Queue, list[int]] = {}
        for flow in (flow for cell in part.vertices for flow in part.required_in[cell]):
            self._queues.setdefault(part.queues[flow], []).append(flow)

    @property
    def falls_short(self) -> bool:
        """Whether an overload that is no guess remains."""
        return any(one.sure and self._remains(n) for n, one in enumerate(self._overloads))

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
            return flows[0].tries * slots // flows[0].cycle(slots)
        least = sum(rate_grants(one, slots) for one in flows)
        if not (deadlines := [one.deadline for one in flows if one.deadline is not None]):
            return least
        width = part.width(flow)
        return token_bucket(bucket_of(flows), min(deadlines), least, width, part.frame).count

    def count(self, flow: int) -> int:
        """What the flow's queue needs now."""
        if (queue := self.part.queues[flow]) not in self._counts:
            self._counts[queue] = self.part.demand(tuple(self._queues[queue])).count
        return self._counts[queue]

    def forgo_slack(self) -> None:
        """Is content with what has been reached, in each overload that fits."""
        self._left = [n if self._remains(k) else min(0, n) for k, n in enumerate(self._left)]

    def take(self, steps: Steps, *, or_give_up: bool = False) -> None:
        """Takes steps in each overload until that is gone, or no step is left."""
        ranks: dict[int, tuple[tuple[float, ...], int, int, int] | None] = {}

        def rank(flow: int) -> tuple[tuple[float, ...], int, int, int] | None:
            # Within one harm, a cell in many overloads goes first, and then the largest saving.
            step, blame = steps(self, flow), len(self._around[self.part.flows[flow].cell])
            return step and (step.harm, -blame, -sum(self._savings(step.flows).values()), flow)

        for number, overload in enumerate(self._overloads):
            flows = self._suspects(overload) if self._left[number] > 0 else []
            ranks.update((flow, rank(flow)) for flow in flows if flow not in ranks)
            offers = sorted(filter(None, map(ranks.get, flows)))
            while offers and (left := self._left[number]) > 0:
                if -offers[0][2] > left:
                    # One step will finish it, so the smallest such step is enough.
                    enough = (o for o in offers if o[:2] == offers[0][:2] and -o[2] >= left)
                    offers.remove(best := min(enough, key=lambda offer: (-offer[2], offer[3])))
                    heapq.heapify(offers)
                else:
                    best = heapq.heappop(offers)
                if step := steps(self, flow := best[3]):
                    self._taken.append((self._apply(step.flows), step.flows))
                ranks[flow] = rank(flow)
                if again := ranks[flow]:
                    heapq.heappush(offers, again)
            if or_give_up and overload.sure and self._remains(number):
                return

    def lower_loads(self) -> None:
        """Takes what is left of each overload from its cells' own `load`."""
        cells = self.part.cells
        for number, overload in enumerate(self._overloads):
            loaded = (n for n in overload.cells if cells[n].own_load and not overload.flows)
            for n in sorted(loaded, key=lambda n: (-len(self._around[n]), -cells[n].own_load)):
                self._lower(n, max(0, min(self._left[number], cells[n].own_load - self.lowered[n])))

    def give_back(self) -> None:
        """Undoes each step that later ones have made needless, the most harmful first."""
        for before, after in reversed(self._taken):
            spare = all(self._left[n] <= 0 for flow in after for n in self._counting(flow))
            if spare and all(self.version(flow) is after[flow] for flow in after):
                costs = self._by_overload(self._savings(before))
                if all(self._left[number] <= cost for number, cost in costs.items()):
                    self._apply(before)
        for cell, less in self.lowered.items():
            spares = (-self._left[n] for n in self._around[cell] if not self._overloads[n].flows)
            self._lower(cell, -max(0, min(less, *spares)))

    @cached_property
    def _entries(self) -> dict[object, list[int]]:
        found: dict[object, list[int]] = {}
        for number, flow in enumerate(self.part.flows):
            found.setdefault(entry_of(flow.source), []).append(number)
        return found

    @cached_property
    def _loops(self) -> dict[int, Sequence[int]]:
        return {flow: loop.flows for loop in self.part.loops for flow in loop.flows}

    def _remains(self, number: int) -> bool:
        return self._left[number] > self._overloads[number].slack

    def _suspects(self, overload: Overload) -> list[int]:
        required = (flow for cell in overload.cells for flow in self.part.required_in[cell])
        return sorted(overload.flows) or [f for f in required if self.copies(f)[0] == f]

    def _counting(self, flow: int) -> Iterable[int]:
        """The overloads that the flow's grants count in."""
        around = self._around.get(self.part.flows[flow].cell, ())
        return (n for n in around if not (only := self._overloads[n].flows) or flow in only)

    def _savings(self, changes: Versions) -> dict[int, int]:
        """The grants that each queue would give up, by one of its flows."""
        queues = {
            self.part.queues[flow]: flow for flow in changes if self.part.flows[flow].required
        }
        return {flow: self.count(flow) - self.grants(flow, changes) for flow in queues.values()}

    def _by_overload(self, savings: Mapping[int, int]) -> Counter[int]:
        found: Counter[int] = Counter()
        for flow, saved in savings.items():
            for number in self._counting(flow):
                found[number] += saved
        return found

    def _apply(self, changes: Versions) -> Versions:
        """Makes the changes, and returns those that would undo them."""
        before, savings = {flow: self.version(flow) for flow in changes}, self._savings(changes)
        for flow, saved in savings.items():
            self._counts[self.part.queues[flow]] -= saved
        for number, saved in self._by_overload(savings).items():
            self._left[number] -= saved
        for flow, version in changes.items():
            self.flows[flow] = version
            if version is self.part.flows[flow].source:
                del self.flows[flow]
        return before

    def _lower(self, cell: int, less: int) -> None:
        self.lowered[cell] += less
        for number in self._around[cell]:
            self._left[number] -= 0 if self._overloads[number].flows else less


def relieved(overloads: Mapping[Instance, Sequence[Overload]], steps: Steps) -> list[Relief] | None:
    """Each part's relief by these steps alone; None if that is sure not to be enough."""
    reliefs = [Relief(part, some) for part, some in overloads.items()]
    for relief in reliefs:
        relief.take(steps, or_give_up=True)
        if relief.falls_short:
            return None
        relief.give_back()
    return reliefs


def rewritten(reliefs: Iterable[Relief]) -> list[Flow]:
    """The flows that the steps have changed, in the plant's order."""
    return [flow for relief in reliefs for n in sorted(relief.flows) if (flow := relief.flows[n])]
