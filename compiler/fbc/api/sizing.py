"""`fbc size`: which superframe lengths and channel counts carry the plant."""

from dataclasses import dataclass, field
from typing import Any

from fbc.analysis.sizing import SizeTrial, advice, sizes
from fbc.api.run import open_spec
from fbc.api.settings import NO_SETTINGS, Progress, Settings, StrPath
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Superframe
from fbc.model.wording import counted, duration_text, reward_text, slots_text, table
from fbc.schedule_json import reward_number


@dataclass(frozen=True, slots=True)
class Sizing:
    """The sizes that were tried, each planned afresh."""

    diagnostics: tuple[Diagnostic, ...]
    """The spec's warnings and notes that were not ignored."""
    _today: Superframe = field(repr=False)
    _reserves: bool = field(repr=False)
    """Whether the spec reserves slots itself, which a shorter superframe would have to move."""
    _sizes: tuple[SizeTrial, ...] = field(repr=False)

    def document(self) -> dict[str, Any]:
        """The result as JSON values, as `--format json` prints it beside the diagnostics."""
        best, quickest, for_all = advice(self._sizes, self._today)
        return {
            "sizes": [_facts(size) for size in self._sizes],
            "recommended": best and _facts(best),
            "quickest": quickest and _facts(quickest),
            "for_all_flows": for_all and _facts(for_all),
        }

    def summary(self) -> list[str]:
        """A table for people. Its layout may change."""
        best, quickest, for_all = advice(self._sizes, self._today)
        head = "", "slots", "lasts", "channels", "carries", "reward", "waste", "worst delay"
        rows = [head, *(self._row(size, size is best) for size in self._sizes)]
        filled = [n for n in range(len(head)) if any(row[n] for row in rows[1:])]
        lines = table([tuple(row[n] for n in filled) for row in rows], left=1)
        lines += ["", "Waste is the share of the flows' grants that rounding up adds."]
        if best is None:
            return [*lines, "None of these carries the required traffic: `fbc check` says why."]
        lines.append(f"Recommended: {self._described(best)}.")
        if quickest and quickest.worst_delay != best.worst_delay:
            lines.append(f"As much, at a lower worst delay: {self._described(quickest)}.")
        if for_all and not best.carries_all:
            lines.append(f"To carry every flow: {self._described(for_all)}.")
        return lines

    def _row(self, size: SizeTrial, best: bool) -> tuple[str, ...]:
        frame, schedule = size.superframe, size.schedule
        marks = ["now"] * (frame == self._today) + ["best"] * best
        carries = {"impossible": "does not fit", "undecided": "undecided"}.get(size.verdict, "")
        if schedule:
            carries = "all" if size.carries_all else f"{size.admitted:,} of {len(schedule.flows):,}"
        reward = schedule.admission.reward if schedule else 0
        return (
            ", ".join(marks),
            f"{frame.slots:,}",
            duration_text(frame.slots * frame.slot_time_ns) if frame.slot_time_ns else "",
            str(len(frame.channels)),
            carries,
            reward_text(reward) if reward else "",
            f"{size.waste:.0%}",
            slots_text(size.worst_delay, frame) if size.worst_delay else "",
        )

    def _described(self, size: SizeTrial) -> str:
        frame, today = size.superframe, self._today
        text = f"`slots: {frame.slots}` on {counted(len(frame.channels), 'channel')}"
        if frame == today:
            return f"{text}, as it is now"
        if self._reserves and today.reserved and today.reserved[-1] >= frame.slots:
            return f"{text}, with slots {list(frame.reserved)} reserved"
        return text


def size_plant(
    spec: StrPath, *, settings: Settings = NO_SETTINGS, progress: Progress | None = None
) -> Sizing:
    """Tries other superframe lengths and channel counts.

    Works whether or not the plant fits today. A baseline plays no part.
    """
    with open_spec(spec, settings, progress) as run:
        found = sizes(run.plant, run.progress)
    reserves = "superframe.reserved" in run.plant.origin.values
    return Sizing(tuple(run.warnings), run.plant.superframe, reserves, tuple(found))


def _facts(size: SizeTrial) -> dict[str, Any]:
    schedule = size.schedule
    return {
        "slots": size.superframe.slots,
        "channels": len(size.superframe.channels),
        "reserved": list((schedule or size).superframe.reserved),
        "verdict": size.verdict,
        "admitted": size.admitted if schedule else None,
        "reward": reward_number(schedule.admission.reward) if schedule else None,
        "waste": round(size.waste, 4),
        "worst_delay": size.worst_delay,
    }
