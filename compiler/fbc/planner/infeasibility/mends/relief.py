"""Takes grants out of overloads, by the least harmful steps, without planning anything."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from fbc.model.plant import Flow
from fbc.planner.infeasibility.mends.ledger import Ledger, Versions
from fbc.planner.infeasibility.mends.overloads import Overload
from fbc.planner.instance.instance import Instance


class Step(NamedTuple):
    """One change to the spec. Lower `harm` goes first."""

    harm: tuple[float, ...]
    flows: Versions


Steps = Callable[["Relief", int], Step | None]
"""The next step that a flow can take."""


class Relief(Ledger):
    """One part's overloads, and the steps taken against them so far."""

    def __init__(self, part: Instance, overloads: Sequence[Overload]) -> None:
        super().__init__(part)
        self._overloads = overloads
        self.lowered: Counter[int] = Counter()
        """What has been taken from each cell's own `load`."""
        self._left = [overload.excess + overload.slack for overload in overloads]
        self._taken: list[tuple[Versions, Versions]] = []
        self._around: dict[int, list[int]] = {}
        for number, overload in enumerate(overloads):
            for cell in overload.cells:
                self._around.setdefault(cell, []).append(number)

    @property
    def falls_short(self) -> bool:
        """Whether an overload that is no guess remains."""
        return any(one.sure and self._remains(n) for n, one in enumerate(self._overloads))

    def forgo_slack(self) -> None:
        """Is content with what has been reached, in each overload that fits."""
        self._left = [n if self._remains(k) else min(0, n) for k, n in enumerate(self._left)]

    def take(self, steps: Steps, *, or_give_up: bool = False) -> None:
        """Takes steps in each overload until that is gone, or no step is left."""
        ranks: dict[int, tuple[tuple[float, ...], int, int, int] | None] = {}

        def rank(flow: int) -> tuple[tuple[float, ...], int, int, int] | None:
            # Within one harm, a cell in many overloads goes first, and then the largest saving.
            step, blame = steps(self, flow), len(self._around[self.part.flows[flow].cell])
            return step and (step.harm, -blame, -sum(self.savings(step.flows).values()), flow)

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
                costs = self._by_overload(self.savings(before))
                if all(self._left[number] <= cost for number, cost in costs.items()):
                    self._apply(before)
        for cell, less in self.lowered.items():
            spares = (-self._left[n] for n in self._around[cell] if not self._overloads[n].flows)
            self._lower(cell, -max(0, min(less, *spares)))

    def _remains(self, number: int) -> bool:
        return self._left[number] > self._overloads[number].slack

    def _suspects(self, overload: Overload) -> list[int]:
        required = (flow for cell in overload.cells for flow in self.part.required_in[cell])
        return sorted(overload.flows) or [f for f in required if self.copies(f)[0] == f]

    def _counting(self, flow: int) -> Iterable[int]:
        """The overloads that the flow's grants count in."""
        around = self._around.get(self.part.flows[flow].cell, ())
        return (n for n in around if not (only := self._overloads[n].flows) or flow in only)

    def _by_overload(self, savings: Mapping[int, int]) -> Counter[int]:
        found: Counter[int] = Counter()
        for flow, saved in savings.items():
            for number in self._counting(flow):
                found[number] += saved
        return found

    def _apply(self, changes: Versions) -> Versions:
        """Makes the changes, and returns those that would undo them."""
        before = {flow: self.version(flow) for flow in changes}
        for number, saved in self._by_overload(self.rewrite(changes)).items():
            self._left[number] -= saved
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
