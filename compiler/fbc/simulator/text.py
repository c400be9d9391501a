"""Words what the simulator saw beside the bounds."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from fbc.model.plant import Superframe
from fbc.model.wording import counted, figure_text, slots_text, table
from fbc.simulator.driving import Drive
from fbc.simulator.simulation import SimulatedFlow

_Entry = TypeVar("_Entry")

_MOST_ROWS = 100
_DELAYS = ("delay seen", "worst_delay", "deadline")
_BUCKET_HEAD = ("", "flow", *_DELAYS, "backlog seen", "worst_backlog")
_LOOP_HEAD = ("", "loop", "flow", "release", *_DELAYS, "jitter seen", "jitter", "limit")


def flow_tables(flows: Sequence[SimulatedFlow], superframe: Superframe) -> list[str]:
    """A table of the token buckets and one of the loops, each followed by an empty line."""
    lines = []
    if buckets := [flow for flow in flows if flow.loop is None]:
        shown, rest = most_pressed(buckets, _urgency)
        rows = [_bucket_row(flow, superframe) for flow in shown]
        lines += [*table([_BUCKET_HEAD, *rows], left=2), *rest, ""]
    if timed := [flow for flow in flows if flow.loop is not None]:
        shown, rest = most_pressed(timed, _urgency)
        shown.sort(key=lambda flow: (flow.loop, flow.observed_delay))
        rows = [_loop_row(flow, superframe) for flow in shown]
        lines += [*table([_LOOP_HEAD, *rows], left=3), *rest, ""]
    return lines


def work_done(flows: Sequence[SimulatedFlow], slots: int, seed: int) -> list[str]:
    """Says how the token buckets and the loops were run."""
    lines = []
    if buckets := [flow for flow in flows if flow.loop is None]:
        phases, fewest = "every phase", min(flow.phases for flow in buckets)
        if fewest < slots:
            phases = f"the hardest phases (at least {fewest:,} of {slots:,})"
        lines.append(
            f"Simulated {counted(len(buckets), 'flow')}: greedy sources at {phases}, "
            f"and random ones from seed {seed}."
        )
    if loops := [flow.loop for flow in flows if flow.loop is not None]:
        lines.append(
            f"Stepped {counted(len(set(loops)), 'loop')} from release to arrival: "
            f"{counted(len(loops), 'timed flow')}. Releases and jitter are in slots."
        )
    return lines


def drive_text(drive: Drive) -> str:
    """Says how far the vehicles were driven."""
    return (
        f"Drove {counted(drive.vehicles, 'vehicle')} through "
        f"{counted(drive.handovers, 'handover')}, and to a gathering in each of "
        f"{counted(drive.gatherings, 'cell')}: {len(drive.losses) or 'none'} lost a frame."
    )


def most_pressed(
    entries: list[_Entry], urgency: Callable[[_Entry], Any]
) -> tuple[list[_Entry], list[str]]:
    """The flows that a table has room for, and a line about the rest if there are any."""
    if len(entries) <= _MOST_ROWS:
        return list(entries), []
    rest = counted(len(entries) - _MOST_ROWS, "more flow")
    shown = sorted(entries, key=urgency, reverse=True)[:_MOST_ROWS]
    return shown, [f"and {rest}, less pressed; --format json lists them all"]


def figure(number: float | None) -> str:
    """Writes a count or a large figure whole, and any other to three digits."""
    if number is None:
        return "-"
    return f"{number:,}" if isinstance(number, int) else figure_text(number)


def _bucket_row(flow: SimulatedFlow, superframe: Superframe) -> tuple[str, ...]:
    backlogs = map(figure, (flow.observed_backlog, flow.worst_backlog))
    return _mark(flow), flow.name, *_delays(flow, superframe), *backlogs


def _loop_row(flow: SimulatedFlow, superframe: Superframe) -> tuple[str, ...]:
    jitters = map(figure, (flow.observed_jitter, flow.jitter, flow.jitter_limit))
    names = flow.loop or "", flow.name
    return _mark(flow), *names, figure(flow.release), *_delays(flow, superframe), *jitters


def _mark(flow: SimulatedFlow) -> str:
    return "OVER" if flow.exceeded else "ok"


def _delays(flow: SimulatedFlow, superframe: Superframe) -> list[str]:
    times = (flow.observed_delay, flow.worst_delay, flow.deadline)
    return ["-" if time is None else slots_text(time, superframe) for time in times]


def _urgency(flow: SimulatedFlow) -> tuple[bool, float, int]:
    """Ranks a flow for a table that cannot show all: exceeded bounds, then thin margins."""
    share_of_deadline = flow.observed_delay / flow.deadline if flow.deadline else 0
    return bool(flow.exceeded), share_of_deadline, flow.observed_delay
