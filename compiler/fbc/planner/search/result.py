"""What a search knows about an instance. Every strategy takes one of these, and returns one."""

from dataclasses import dataclass, replace
from typing import Literal

from fbc.planner.instance.conflicts import Conflict
from fbc.planner.parameters import Parameters
from fbc.planner.slots.c1_limit import shed_to_c1
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.placement import Draft
from fbc.planner.slots.refill import refill
from fbc.planner.topology.c1 import c1_rows

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Result:
    """The best schedule so far, or else why there is none; and a reward that none can pass."""

    bound: int
    incumbent: PartialSchedule | None = None
    """It serves every required demand. To change it, change a copy."""
    reward: int = 0
    conflict: Conflict | None = None

    @property
    def status(self) -> Status:
        """Only "optimal" and "infeasible" are claims, and both are proved."""
        if self.incumbent is not None:
            return "optimal" if self.reward >= self.bound else "feasible"
        return "infeasible" if self.conflict and self.conflict.proven else "unknown"

    @property
    def close_enough(self) -> bool:
        """Whether so little reward is left to gain that the costly methods are not worth it."""
        return self.incumbent is not None and self.reward >= self.bound * Parameters.close_enough

    @property
    def to_beat(self) -> int | None:
        """The incumbent's reward, if there is one."""
        return None if self.incumbent is None else self.reward

    def with_bound(self, bound: int | None) -> "Result":
        """The result with this proved bound, if that is tighter. One below the reward is none."""
        if bound is None or not self.reward <= bound < self.bound:
            return self
        return replace(self, bound=bound)

    def with_conflict(self, conflict: Conflict) -> "Result":
        """The result with this reason for having no schedule, if that says more."""
        if self.incumbent is not None or (self.conflict and not conflict.proven):
            return self
        return replace(self, conflict=conflict)

    def with_schedule(self, schedule: PartialSchedule) -> "Result":
        """The result with this schedule, topped up with flows that still fit, if it is better."""
        instance, schedule = schedule.instance, schedule.copy()
        if not shed_to_c1(schedule):
            loads = schedule.loads()
            row = max(c1_rows(instance.graph), key=lambda cells: sum(loads[n] for n in cells))
            return self.with_conflict(Conflict("undecided", row))
        if schedule.reward() < self.bound:
            refill(schedule, instance.candidates)
        if self.incumbent is not None and schedule.reward() <= self.reward:
            return self
        return Result(self.bound, schedule, schedule.reward())

    def with_draft(self, draft: Draft) -> "Result":
        """The result with the draft's schedule if that is complete, or else where it got stuck."""
        if stuck := sorted({demand.cell for demand in draft.unplaced}):
            return self.with_conflict(Conflict("undecided", stuck))
        return self.with_schedule(draft.schedule)
