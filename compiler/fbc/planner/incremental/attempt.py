"""One attempt to keep a baseline: the running grants first, and then room for the others."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from fbc.planner.incremental.baseline import Baseline
from fbc.planner.incremental.kept_grants import keep_valid
from fbc.planner.incremental.perturbation import Perturbation, undo_needless_moves
from fbc.planner.incremental.running_loops import (
    negotiated_around,
    tidied,
    with_dropped_retimed,
)
from fbc.planner.instance.counting import counting_conflicts
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand
from fbc.planner.instance.variants import considering, requiring
from fbc.planner.meter import Budget, Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.driver import solve
from fbc.planner.search.trace import Trace
from fbc.planner.slots.c1_limit import shed_to_c1
from fbc.planner.slots.ejection import force_in
from fbc.planner.slots.insertion import transplanted
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.placement import Draft
from fbc.planner.slots.refill import refill


class Rest(NamedTuple):
    """The optional flows that may use any room that is left, and the terms that the spec gives."""

    specified: Instance
    fillers: frozenset[int]


class Attempt:
    """One part of the plant, and which of its flows the baseline runs or has otherwise.

    To plan `gently` is to give up rather than start afresh, or push optional flows aside.
    """

    def __init__(
        self,
        instance: Instance,
        baseline: Baseline,
        meter: Meter,
        gently: bool,
        keep_rerouted: bool = False,
    ) -> None:
        self.instance, self.baseline, self.meter = instance, baseline, meter
        self.gently = gently
        names = [flow.source.name for flow in instance.flows]
        self.running = {index for index, name in enumerate(names) if name in baseline.running}
        self.edited = {index for index, name in enumerate(names) if name in baseline.edited}
        self.rerouted = {
            flow
            for flow in self.running & self.edited
            if instance.cells[instance.flows[flow].cell].route
        }
        self._rank_of_rerouted = -1 if keep_rerouted else 1

    def run(self, rest: Rest) -> PartialSchedule | None:
        """Keeps every running flow if it can, and lets the `rest` into the room that is left."""
        instance, fillers = self.instance, rest.fillers
        wanted = self.running | {n for n, flow in enumerate(instance.flows) if flow.required}
        draft = self._kept(wanted)
        if outgrown := self._outgrown(draft):
            wanted -= outgrown
            draft = self._kept(wanted)
        schedule = self._completed(draft, wanted)
        if not (schedule or self.gently or all(instance.flows[n].required for n in wanted)):
            schedule = self._evicting(draft, wanted)
        if schedule is None or not shed_to_c1(schedule, first=self.edited):
            return None
        if instance.options.admission != "auto" and not self.baseline.devices_changed(schedule):
            # The paper's methods choose differently when the flows are merely listed differently.
            fillers &= self.edited
        schedule = tidied(schedule, self.baseline) if instance.loops else schedule
        refill(schedule, self.running)
        schedule = with_dropped_retimed(schedule, rest.specified)
        refill(schedule, fillers)
        return schedule

    def _kept(self, flows: Collection[int], settled: Instance | None = None) -> Draft:
        """The running grants, with loops as `settled`, or else as near to those as they can be."""

        def rank(demand: Demand) -> int:
            return 0 if self.rerouted.isdisjoint(demand.flows) else self._rank_of_rerouted

        if settled is None and self.instance.open_loops:
            settled = negotiated_around(self.instance, self.baseline, flows, Budget(0)).instance
        return keep_valid(settled or self.instance, self.baseline, flows, rank)

    def _outgrown(self, draft: Draft) -> set[int]:
        """Optional flows whose grants no longer serve. No other cell moves for their sake."""
        perturbation = Perturbation(draft, self.meter)
        cells = {d.cell for d in draft.unplaced if draft.schedule.instance.required_part(d) != d}
        stuck = {cell for cell in sorted(cells) if not perturbation.within_cell(cell)}
        return {
            flow
            for demand in draft.unplaced
            for flow in demand.flows
            if demand.cell in stuck
            and not self.instance.flows[flow].required
            and (flow in self.edited or len(demand.flows) == 1)
        }

    def _completed(
        self, draft: Draft, flows: Collection[int], known: PartialSchedule | None = None
    ) -> PartialSchedule | None:
        """A schedule of all these flows, as like the draft as was found. One may be `known`."""
        if not draft.unplaced:
            return draft.schedule
        strict = requiring(self.instance, flows)
        if known is None and counting_conflicts(strict):
            return None
        if (found := next(filter(None, self._ways(draft, strict, flows, known)), None)) is None:
            return None
        schedule = transplanted(found, draft.schedule.instance).copy()
        if schedule.instance is not draft.schedule.instance:
            draft = self._kept(flows, schedule.instance)  # Its loops were settled otherwise.
        undo_needless_moves(schedule, draft.schedule, {demand.cell for demand in draft.unplaced})
        return schedule

    def _ways(
        self, draft: Draft, strict: Instance, flows: Collection[int], known: PartialSchedule | None
    ) -> Iterator[PartialSchedule | None]:
        """Tries to serve the draft's unplaced demands, by the least disturbing method first."""
        # Ejection moves flows one by one, within spans that may be wrong for the newcomer.
        timed = any(strict.flows[flow].timing for one in draft.unplaced for flow in one.flows)
        if timed:
            yield self._renegotiated(strict, flows)
        yield Perturbation(draft, self.meter).run() or known
        if not timed:
            yield self._renegotiated(strict, flows)
        if not self.gently:
            yield solve(strict, Trace()).incumbent

    def _renegotiated(self, strict: Instance, flows: Collection[int]) -> PartialSchedule | None:
        """Where there are loops, a schedule in which whole ones have made way."""
        if not strict.loops or not (moves := self.meter.budget(Parameters.loop_negotiation)):
            return None
        schedule = negotiated_around(strict, self.baseline, flows, moves)
        wanted = (strict.demands(cell, strict.required_in[cell]) for cell in strict.vertices)
        served = all(d.queue in schedule[d.cell].demands for some in wanted for d in some)
        return schedule if served else None

    def _evicting(self, draft: Draft, wanted: set[int]) -> PartialSchedule | None:
        """Not all that runs can stay: changes the fewest cells, and then loses the least reward."""
        cells = {demand.cell for demand in draft.unplaced}

        def cost(schedule: PartialSchedule) -> tuple[int, int]:
            changed = schedule.cells_unlike(draft.schedule) | cells
            hosts = {host for cell in changed for host in self.instance.hosts(cell)}
            return len(hosts), -schedule.reward()

        found = [*self._forced(draft, cells), self._readmitted(cells, wanted)]
        return min(filter(None, found), key=cost, default=None)

    def _forced(self, draft: Draft, cells: set[int]) -> Iterator[PartialSchedule]:
        """Schedules in which the required demands have simply pushed optional flows aside."""
        settled = draft.schedule.instance  # Only there do a loop's flows keep their order.
        demands = list(filter(None, map(settled.required_part, draft.unplaced)))
        flows = [*draft.schedule.flows(), *(f for demand in draft.unplaced for f in demand.flows)]
        for seed in self.meter.tries(Parameters.baseline_evictions):
            if forced := force_in(draft.schedule, demands, seed):
                undo_needless_moves(forced[0], draft.schedule, cells)
                refill(forced[0], flows)
                yield forced[0]

    def _readmitted(self, cells: set[int], wanted: set[int]) -> PartialSchedule | None:
        """A schedule of the best choice of wanted flows, which spares those far from `cells`."""
        instance = self.instance
        if (best := solve(considering(instance, wanted), Trace()).incumbent) is None:
            return None
        near, chosen = cells.union(*(instance.graph[cell] for cell in cells)), set(best.flows())
        more = chosen | {flow for flow in wanted if instance.flows[flow].cell not in near}
        if more != chosen and (found := self._completed(self._kept(more), more)):
            return found
        return self._completed(self._kept(chosen), chosen, best)
