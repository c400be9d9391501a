"""`fbc simulate`: traffic replayed through the grants, beside the bounds."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from fbc.api.documents import with_route
from fbc.api.run import open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.api.stages import plan_verified, read_baseline
from fbc.api.verification import read_verified
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Superframe
from fbc.model.wording import counted, slots_text, table
from fbc.simulator import (
    Drive,
    SimulatedFlow,
    check_drive,
    check_observations,
    drive_vehicles,
    simulate_flows,
)

_MOST_ROWS = 100


@dataclass(frozen=True, slots=True)
class Simulation:
    """What the simulator saw."""

    diagnostics: tuple[Diagnostic, ...]
    """The warnings and notes that were not ignored, and an error for each bound that was passed and
    each vehicle that lost a frame."""
    flows: tuple[SimulatedFlow, ...]
    seed: int
    _superframe: Superframe = field(repr=False)
    _drive: Drive | None = field(default=None, repr=False)

    @property
    def within_bounds(self) -> bool:
        """Whether no bound was exceeded, and no vehicle lost a frame."""
        lost = self._drive is not None and bool(self._drive.losses)
        return not lost and not any(flow.exceeded for flow in self.flows)

    def document(self) -> dict[str, Any]:
        """The result as JSON values, as `--format json` prints it beside the diagnostics."""
        document: dict[str, Any] = {
            "within_bounds": self.within_bounds,
            "seed": self.seed,
            "slots": self._superframe.slots,
            "slot_time_ns": self._superframe.slot_time_ns,
            "flows": [with_route(asdict(flow)) for flow in self.flows],
        }
        if drive := self._drive:
            document["drive"] = {
                "vehicles": drive.vehicles,
                "handovers": drive.handovers,
                "gatherings": drive.gatherings,
            }
        return document

    def summary(self) -> list[str]:
        """A table for people. Its layout may change."""
        if not self.flows:
            return ["No flow is admitted, so there is nothing to simulate."]
        shown = list(self.flows)
        if len(shown) > _MOST_ROWS:
            shown = sorted(shown, key=_urgency, reverse=True)[:_MOST_ROWS]
        head = (
            "",
            "flow",
            "delay seen",
            "worst_delay",
            "deadline",
            "backlog seen",
            "worst_backlog",
        )
        lines = table([head, *map(self._row, shown)], left=2)
        if len(shown) < len(self.flows):
            rest = counted(len(self.flows) - len(shown), "more flow")
            lines.append(f"and {rest}, less pressed; --format json lists them all")
        return [*lines, "", *self._verdict()]

    def _row(self, flow: SimulatedFlow) -> tuple[str, ...]:
        times = (flow.observed_delay, flow.worst_delay, flow.deadline)
        return (
            "OVER" if flow.exceeded else "ok",
            flow.name,
            *("-" if time is None else slots_text(time, self._superframe) for time in times),
            f"{flow.observed_backlog:,}",
            "-" if flow.worst_backlog is None else f"{flow.worst_backlog:,}",
        )

    def _verdict(self) -> list[str]:
        slots, fewest = self._superframe.slots, min(flow.phases for flow in self.flows)
        phases = "every phase"
        if fewest < slots:
            phases = f"the hardest phases (at least {fewest:,} of {slots:,})"
        over = sum(bool(flow.exceeded) for flow in self.flows)
        return [
            f"Simulated {counted(len(self.flows), 'flow')}: greedy sources at {phases}, "
            f"and random ones from seed {self.seed}.",
            *([_drive_text(self._drive)] if self._drive else []),
            f"{counted(over, 'flow')} exceeded a bound." if over else "No bound was exceeded.",
        ]


def simulate(
    spec: StrPath,
    schedule: StrPath | None = None,
    *,
    seed: int = 0,
    settings: Settings = NO_SETTINGS,
    progress: Progress | None = None,
) -> Simulation:
    """Replays traffic through `schedule`, or through the one that `compile_spec` would write.

    Raises `RefusedError` if the schedule breaks a rule. An exceeded bound is a result, not an
    exception: see `Simulation.within_bounds`.
    """
    with open_spec(spec, settings, progress) as run:
        if schedule is None:
            verified = plan_verified(run, read_baseline(run))
        else:
            verified = read_verified(run, Path(schedule))
        run.progress("simulating")
        flows = simulate_flows(run.plant, verified, seed)
        drive = drive_vehicles(run.plant, verified, seed)
    errors = (*check_observations(verified, flows), *check_drive(run.plant, drive))
    return Simulation((*run.warnings, *errors), tuple(flows), seed, verified.superframe, drive)


def _drive_text(drive: Drive) -> str:
    return (
        f"Drove {counted(drive.vehicles, 'vehicle')} through "
        f"{counted(drive.handovers, 'handover')}, and to a gathering in each of "
        f"{counted(drive.gatherings, 'cell')}: {len(drive.losses) or 'none'} lost a frame."
    )


def _urgency(flow: SimulatedFlow) -> tuple[bool, float, int]:
    """Ranks a flow for a table that cannot show all: exceeded bounds, then thin margins."""
    share_of_deadline = flow.observed_delay / flow.deadline if flow.deadline else 0
    return bool(flow.exceeded), share_of_deadline, flow.observed_delay
