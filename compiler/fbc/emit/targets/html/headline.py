"""The report's first lines: the plant's facts, and a tile for each figure that matters to it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple

from fbc.emit.targets.html.data import ReportData
from fbc.emit.targets.html.gauges import GroupBar
from fbc.model.margins import due, margin, thinnest, weakest
from fbc.model.plant import Superframe
from fbc.model.schedule import Admission, Schedule, ScheduledFlow
from fbc.model.wording import counted, duration_text, listed, reward_text

_ROUGHLY = Context(prec=2, rounding=ROUND_DOWN)
"""Rounding down never makes a flow look more reliable than it is."""
_LARGE_NUMBERS = ((10**12, "trillion"), (10**9, "billion"), (10**6, "million"))
_DAYS_IN_A_YEAR = Decimal("365.25")


class Tile(NamedTuple):
    """One figure of the headline. A figure that would be nothing gets no tile."""

    title: str
    figure: str
    caption: str
    flow: str | None = None
    """The flow that it is about, whose name stands between `lead` and `caption`."""
    lead: str = ""
    rejected: str | None = None
    """The words of a link to the rejected flows."""


def facts(subject: ReportData) -> list[str]:
    """Words the line of facts under the title."""
    frame = subject.superframe
    slots = counted(frame.slots, "slot")
    if frame.slot_time_ns:
        slots += f" of {time_shown(1, frame)}"
    if frame.reserved:
        slots += f", {len(frame.reserved):,} reserved"
    channels = listed([str(channel) for channel in frame.channels], most=8)
    return [
        counted(len(subject.cells), "cell"),
        *([counted(len(subject.vehicles), "vehicle")] if subject.vehicles else []),
        slots,
        f"channel{'s' * (len(frame.channels) > 1)} {channels}",
        f"capacity {counted(frame.capacity, 'grant')}",
        subject.platform if subject.synchronised else f"{subject.platform}, no common clock",
    ]


def time_shown(slots: int, frame: Superframe) -> str:
    """A time as the report's script writes it: `250 µs`, or `3 slots`."""
    if frame.slot_time_ns is None:
        return counted(slots, "slot")
    text = duration_text(slots * frame.slot_time_ns)
    number = text.rstrip("nums")
    return f"{number} {text[len(number) :].replace('u', 'µ')}"


def headline(statuses: Counter[str]) -> str:
    """Says in a line what became of a schedule's flows."""
    if statuses["rejected"]:
        return f"Scheduled, with {counted(statuses['rejected'], 'optional flow')} left out"
    return "Every flow is scheduled" if statuses else "Scheduled, with no flows"


def tiles(schedule: Schedule, groups: Sequence[GroupBar]) -> Iterator[Tile]:
    """Yields a schedule's tiles, those that bear on safety first."""
    frame, running = schedule.superframe, [flow for flow in schedule.flows if flow.admitted]
    if urgent := [flow for flow in running if flow.timed or flow.deadline is not None]:
        yield _margin(thinnest(urgent, frame.slots), frame)
    if frail := weakest(running):
        yield _reliability(frail)
    if groups:
        yield Tile("Tightest group", groups[0].percent, groups[0].names)
    if running:
        rejected = len(schedule.flows) - len(running)
        whole = f"of {counted(len(schedule.flows), 'flow')}"
        link = f"see the {rejected:,} rejected" if rejected else None
        yield Tile("Admitted", f"{len(running):,}", whole + ":" * bool(link), rejected=link)
    if schedule.admission.reward:
        yield _reward(schedule.admission)


def _margin(flow: ScheduledFlow, frame: Superframe) -> Tile:
    spare, limit = margin(flow, frame.slots), time_shown(due(flow, frame.slots), frame)
    caption = f" takes up to {time_shown(flow.worst_delay or 0, frame)} of its {limit}"
    if not spare:
        return Tile("Thinnest margin", "Just in time", f" may take all of its {limit}", flow.name)
    return Tile("Thinnest margin", time_shown(spare, frame), caption, flow.name)


def _reliability(flow: ScheduledFlow) -> Tile:
    title = "Weakest reliability"
    if flow.miss_probability:
        figure = f"1 in {_rough(1 / Decimal(repr(flow.miss_probability)))}"
        caption = " is missed, if losses are independent"
        if flow.trips_per_day:
            caption += f"; its watchdog trips at most every {_interval(flow.trips_per_day)}"
        return Tile(title, figure, caption, flow.name, "messages of ")
    if flow.retries:
        figure = counted(flow.retries, "lost frame")
        return Tile(title, figure, " survives", flow.name, "is the most that a message of ")
    if flow.misses_survived:
        figure = counted(flow.misses_survived, "lost message")
        return Tile(title, figure, " allows", flow.name, "in a row is all that the watchdog of ")
    return Tile(title, "No retries", " misses a message if one frame is lost", flow.name)


def _interval(per_day: float) -> str:
    days = 1 / Decimal(repr(per_day))
    spans = {"years": days / _DAYS_IN_A_YEAR, "days": days, "hours": days * 24}
    spans["minutes"] = days * 24 * 60
    fitting = (f"{_rough(span)} {unit}" for unit, span in spans.items() if span >= 2)
    return next(fitting, f"{_rough(days * 24 * 60 * 60)} seconds")


def _rough(number: Decimal) -> str:
    number = _ROUGHLY.normalize(number)
    if number >= 1000 * _LARGE_NUMBERS[0][0]:
        return f"{number:e}".replace("+", "")
    for size, word in _LARGE_NUMBERS:
        if number >= size:
            return f"{(number / size).normalize():f} {word}"
    return f"{number:,f}"


def _reward(admission: Admission) -> Tile:
    reward, bound = (f"{Decimal(reward_text(n)):,}" for n in (admission.reward, admission.bound))
    if admission.optimal:
        return Tile("Reward", reward, "proved optimal")
    percent = admission.reward * 1000 // admission.bound / 10
    return Tile("Reward", reward, f"{percent}% of the bound, {bound}")
