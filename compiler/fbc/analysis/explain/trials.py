"""Plans a flow's part of the plant again, with edits that the user could make to the spec."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fbc.analysis.verdicts import verdict_on
from fbc.clocks import needs_settling
from fbc.model.plant import Flow, Plant
from fbc.model.schedule import Schedule
from fbc.model.wording import duration_text
from fbc.planner import Progress, part_with
from fbc.platforms import PLATFORMS

Edits = Mapping[str, Mapping[str, Any]]
"""New terms, by the name of the flow."""


class Trials:
    """The cells that a change to one flow can affect, and what `compile` would make of them."""

    def __init__(
        self, plant: Plant, name: str, baseline: Schedule | None, progress: Progress
    ) -> None:
        cell = next(flow.cell for flow in plant.flows if flow.name == name)
        # Beacons take their slots from the whole plant, so a part cannot choose them.
        self.plant = plant if needs_settling(plant) else part_with(plant, cell)
        self.index = [flow.name for flow in self.plant.flows].index(name)
        self.flow, self.frame = self.plant.flows[self.index], self.plant.superframe
        self.baseline, self._progress = baseline, progress

    def edited(self, edits: Edits) -> Plant:
        """The plant with these flows' entries changed, and so every copy that `count` made."""
        flows = self.plant.flows
        entries = {flow.origin.entry: edits[flow.name] for flow in flows if flow.name in edits}
        entries.pop(None, None)
        terms = (edits.get(flow.name) or entries.get(flow.origin.entry) for flow in flows)
        return replace(self.plant, flows=tuple(map(_with_terms, flows, terms)))

    def changed(self, **terms: Any) -> Plant:
        """The plant with the flow's own entry changed."""
        return self.edited({self.flow.name: terms})

    def admitting(self, plant: Plant) -> Schedule | None:
        """Plans a changed plant, and returns the schedule if it admits the flow."""
        self._progress(f"trying changes for {self.flow.name}")
        platform = PLATFORMS[plant.platform]
        checks = platform.check_entries, platform.check_rules, platform.check_plant
        if any(fault.severity == "error" for check in checks for fault in check(plant)):
            return None
        _, schedule = verdict_on(plant, self.baseline)
        return schedule if schedule and schedule.flows[self.index].admitted else None

    def spelt(self, slots: int) -> str:
        """Writes a time as a value for the spec."""
        slot_time = self.frame.slot_time_ns
        return str(slots) if slot_time is None else duration_text(slots * slot_time)


def _with_terms(flow: Flow, terms: Mapping[str, Any] | None) -> Flow:
    """Changes a flow's terms. As in a spec, its watchdog may then shorten its deadline."""
    if not terms:
        return flow
    flow = replace(flow, **terms)
    deadlines = (each for each in (flow.deadline, flow.watchdog_deadline) if each is not None)
    return replace(flow, deadline=min(deadlines, default=None))
