"""Finds changes that make the required traffic fit, and tries each before it is offered."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from fbc.model.plant import Flow
from fbc.planner.infeasibility.copies import written_with
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.counting import counting_conflicts
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowering import widened
from fbc.planner.instance.variants import considering, requiring
from fbc.planner.parameters import Parameters
from fbc.planner.search.driver import solve
from fbc.planner.search.result import Result
from fbc.planner.search.strategies.construction import CONSTRUCTION
from fbc.planner.search.trace import Trace

# More tries find a mend more often, and slow down every refusal that has none.
_SHEDDING_ROUNDS = 10
_CHANNEL_TRIES = 4


@dataclass
class Shedding:
    """Flows to make optional, and a lower `load` for some cells."""

    flows: set[int] = field(default_factory=set)
    loads: dict[int, int] = field(default_factory=dict)

    def applied_to(self, instance: Instance) -> Instance:
        """The instance with these changes."""
        required = {n for n, flow in enumerate(instance.flows) if flow.required} - self.flows
        cells = enumerate(instance.cells)
        lighter = tuple(replace(c, own_load=self.loads.get(n, c.own_load)) for n, c in cells)
        return requiring(instance, required).varied(cells=lighter)


def conflicts_in(instance: Instance) -> list[Conflict]:
    """What a quick try finds in the way of the required traffic. Empty only if that fits."""
    found = counting_conflicts(instance)
    if found or (instance.only_counts_matter and instance.topology.chordal):
        return found
    meter = instance.meter().scaled(Parameters.trial_effort)
    conflict = CONSTRUCTION.run(considering(instance, ()), Result(bound=0), meter).conflict
    stuck = conflict.cells if conflict else ()
    return [Conflict("undecided", [cell, *instance.graph[cell]]) for cell in stuck]


def hidden_conflict(instance: Instance) -> Conflict | None:
    """What a search finds in the way of a part in which counting finds nothing."""
    return solve(considering(instance, ()), Trace()).conflict if conflicts_in(instance) else None


def channels_to_add(
    instances: Sequence[Instance], conflicts: Sequence[Conflict], most: int
) -> int | None:
    """So many more channels, up to `most` in all, make all of these parts fit."""
    if any(conflict.cause in ("station", "pins") for conflict in conflicts):
        return None
    frame = instances[0].frame
    heaviest = max((one.load for one in conflicts if one.cause in ("clique", "c1-row")), default=0)
    least = max(1, -(-heaviest // max(1, frame.usable_slots)) - len(frame.channels))
    for more in range(least, min(least + _CHANNEL_TRIES, most - len(frame.channels) + 1)):
        if not any(conflicts_in(widened(instance, more)) for instance in instances):
            return more
    return None


def shedding_for(instance: Instance, conflicts: Sequence[Conflict]) -> Shedding | None:
    """Traffic to take out so that the rest fits, found by shedding and trying again."""
    shedding, lighter = Shedding(), instance
    for attempt in range(_SHEDDING_ROUNDS):
        blame = Counter(cell for conflict in conflicts for cell in conflict.cells)
        shed: Counter[int] = Counter()
        for conflict in conflicts:
            excess = _excess(lighter, conflict, attempt) - sum(shed[n] for n in conflict.cells)
            _shed(lighter, conflict, excess, blame, shedding, shed)
        if not shed:
            return None
        lighter = shedding.applied_to(instance)
        if not (conflicts := conflicts_in(lighter)):
            return shedding
    return None


def _excess(instance: Instance, conflict: Conflict, attempt: int) -> int:
    """The grants to take out; where no count is known, a guess that grows with each attempt."""
    counted_in_grants = conflict.cause in ("clique", "c1-row", "station") or (
        conflict.cause in ("ring", "pins") and instance.synchronised
    )
    if counted_in_grants:
        return conflict.load - conflict.capacity
    return max(1, sum(instance.required_loads[cell] for cell in conflict.cells) * attempt**2 // 60)


def _shed(
    instance: Instance,
    conflict: Conflict,
    excess: int,
    blame: Counter[int],
    shedding: Shedding,
    shed: Counter[int],
) -> None:
    """Takes out few flows, from the cells that are in most overloaded groups; then own load."""
    suspects = (flow for flow in _suspect_flows(instance, conflict) if flow not in shedding.flows)
    cell_of = {flow: instance.flows[flow].cell for flow in suspects}
    for level in sorted({blame[cell] for cell in cell_of.values()}, reverse=True):
        sized = sorted(
            (instance.demand((f,)).count, f) for f in cell_of if blame[cell_of[f]] == level
        )
        while excess > 0 and sized:
            count, flow = sized.pop(min(len(sized) - 1, bisect_left(sized, (excess, 0))))
            copies = written_with(instance, flow) - shedding.flows
            shedding.flows |= copies
            shed[cell_of[flow]] += count * len(copies)
            excess -= count * len(copies)
    own = {cell: shedding.loads.get(cell, instance.cells[cell].own_load) for cell in conflict.cells}
    for cell in sorted(own, key=lambda cell: (-blame[cell], -own[cell])):
        if not conflict.flows and (less := min(excess, own[cell])) > 0:
            shedding.loads[cell] = own[cell] - less
            shed[cell] += less
            excess -= less


def _suspect_flows(instance: Instance, conflict: Conflict) -> Sequence[int]:
    flows = conflict.flows or [f for cell in conflict.cells for f in instance.required_in[cell]]
    in_loops = {flow for loop in instance.open_loops for flow in loop.flows}
    flows = [flow for flow in flows if flow not in in_loops]  # Those cannot be optional.
    if conflict.channel is None:
        return flows
    pinned = {n for n, station in enumerate(instance.stations) if station.pin == conflict.channel}
    return [flow for flow in flows if instance.flows[flow].station in pinned]


def later_deadlines(instance: Instance, conflicts: Sequence[Conflict]) -> dict[int, int]:
    """New deadlines for some flows, where nothing but deadlines out of reach is in the way."""
    if any(conflict.cause != "deadline" for conflict in conflicts):
        return {}
    flows = instance.flows
    soonest = {
        flow: instance.least_delay(instance.demand(tuple(conflict.flows)))
        for conflict in conflicts
        for flow in conflict.flows
    }
    for slack in (0, *(1 << power for power in range(instance.frame.slots.bit_length() + 1))):
        later = {
            flow: delay + slack
            for flow, delay in soonest.items()
            if (deadline := flows[flow].deadline) is not None and deadline < delay + slack
        }
        relaxed = (f._replace(deadline=later.get(n, f.deadline)) for n, f in enumerate(flows))
        if not conflicts_in(instance.varied(flows=tuple(relaxed))):
            return later
    return {}


def with_deadline(flow: Flow, deadline: int) -> Flow:
    """The flow with a later deadline, and a watchdog that allows it."""
    watchdog = flow.watchdog and max(flow.watchdog, Fraction(math.ceil(deadline + flow.period)))
    return replace(flow, deadline=deadline, watchdog=watchdog)
