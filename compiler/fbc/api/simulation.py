"""`fbc simulate`: traffic replayed through the grants, beside the bounds."""

from dataclasses import asdict, dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from fbc.api.documents import with_route
from fbc.api.run import open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.api.stages import plan_verified, read_baseline
from fbc.api.verification import read_verified
from fbc.model.codes.commands import BAD_USAGE
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Superframe
from fbc.model.wording import counted
from fbc.reader.literals.units import parse_chance
from fbc.reader.source.findings import BadValueError, quoted
from fbc.simulator import (
    Drive,
    Losses,
    SimulatedFlow,
    check_drive,
    check_losses,
    check_observations,
    drive_vehicles,
    drop_frames,
    simulate_flows,
)
from fbc.simulator.loss_text import advice, assumptions, loss_lines
from fbc.simulator.text import drive_text, flow_tables, work_done

_MESSAGES = 1_000_000
_MOST_MESSAGES = 10**9
_TIMED_KEYS = ("loop", "release", "observed_jitter", "jitter", "jitter_limit")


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
    _losses: Losses | None = field(default=None, repr=False)

    @property
    def within_bounds(self) -> bool:
        """Whether no bound was exceeded, and no vehicle lost a frame."""
        lost = self._drive is not None and bool(self._drive.losses)
        return not (lost or self._over_under_loss() or any(flow.exceeded for flow in self.flows))

    def document(self) -> dict[str, Any]:
        """The result as JSON values, as `--format json` prints it beside the diagnostics."""
        document: dict[str, Any] = {
            "within_bounds": self.within_bounds,
            "seed": self.seed,
            "slots": self._superframe.slots,
            "slot_time_ns": self._superframe.slot_time_ns,
            "flows": list(map(_flow_entry, self.flows)),
        }
        if drive := self._drive:
            document["drive"] = {
                "vehicles": drive.vehicles,
                "handovers": drive.handovers,
                "gatherings": drive.gatherings,
            }
        if self._losses:
            document["loss"] = _loss_document(self._losses)
        return document

    def summary(self) -> list[str]:
        """A table for people. Its layout may change."""
        if not self.flows:
            return ["No flow is admitted, so there is nothing to simulate."]
        over = {flow.name for flow in self.flows if flow.exceeded} | self._over_under_loss()
        return [
            *flow_tables(self.flows, self._superframe),
            *work_done(self.flows, self._superframe.slots, self.seed),
            *([drive_text(self._drive)] if self._drive else []),
            *(["", *loss_lines(self._losses, self.seed)] if self._losses else []),
            f"{counted(len(over), 'flow')} exceeded a bound." if over else "No bound was exceeded.",
        ]

    def _over_under_loss(self) -> set[str]:
        flows = self._losses.flows if self._losses else ()
        return {each.flow.name for each in flows if each.exceeded}


def simulate(
    spec: StrPath,
    schedule: StrPath | None = None,
    *,
    seed: int = 0,
    loss: bool = False,
    loss_rate: float | str | None = None,
    messages: int | None = None,
    settings: Settings = NO_SETTINGS,
    progress: Progress | None = None,
) -> Simulation:
    """Replays traffic through `schedule`, or through the one that `compile_spec` would write.

    With `loss` it also drops frames. A `loss_rate` in place of the spec's, or a number of
    `messages` to send, implies that.

    Raises `RefusedError` if the schedule breaks a rule. An exceeded bound is a result, not an
    exception: see `Simulation.within_bounds`.
    """
    rate = None if loss_rate is None else _chance(loss_rate)
    if messages is not None and not 1 <= messages <= _MOST_MESSAGES:
        message = f"--messages is {messages:,}, but must be from 1 to {_MOST_MESSAGES:,}"
        raise InputError([Diagnostic(BAD_USAGE, message, hint=f"the default is {_MESSAGES}")])
    with open_spec(spec, settings, progress) as run:
        if schedule is None:
            verified = plan_verified(run, read_baseline(run))
        else:
            verified = read_verified(run, Path(schedule))
        run.progress("simulating")
        flows = simulate_flows(run.plant, verified, seed)
        drive = drive_vehicles(run.plant, verified, seed)
        errors = [*check_observations(verified, flows), *check_drive(run.plant, drive)]
        losses = None
        if loss or rate is not None or messages is not None:
            run.progress("dropping frames")
            losses = drop_frames(run.plant, verified, seed, messages or _MESSAGES, rate)
            errors += check_losses(losses.flows, verified.superframe)
    diagnostics = (*run.warnings, *errors)
    return Simulation(diagnostics, tuple(flows), seed, verified.superframe, drive, losses)


def _chance(rate: float | str) -> Fraction:
    """Reads a rate of loss as a spec would spell it."""
    try:
        if (chance := parse_chance(str(rate).strip())) is not None and 0 <= chance < 1:
            return chance
    except BadValueError:
        pass
    message = f"--loss-rate is {quoted(str(rate))}, but must be at least 0 and below 1"
    raise InputError([Diagnostic(BAD_USAGE, message, hint="write it as `5%` or `0.05`")])


def _flow_entry(flow: SimulatedFlow) -> dict[str, Any]:
    entry = with_route(asdict(flow))
    return entry if flow.loop else {key: entry[key] for key in entry if key not in _TIMED_KEYS}


def _loss_document(losses: Losses) -> dict[str, Any]:
    flows = [each.document(losses.plant.superframe) for each in losses.flows]
    totals = ("messages", "missed", "late", "trips")
    return {
        "rate": None if losses.rate is None else float(losses.rate),
        **{key: sum(entry.get(key, 0) for entry in flows) for key in totals},
        "assumptions": assumptions(losses),
        "advice": advice(losses),
        "flows": flows,
    }
