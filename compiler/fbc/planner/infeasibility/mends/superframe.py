"""The mend that changes the superframe's length, so that fewer grants are lost to rounding."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fbc.model.plant import MOST_SLOTS, Flow
from fbc.model.wording import time_text
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import Kind, Mend, Round
from fbc.planner.infeasibility.mends.overloads import Overload, overloads
from fbc.planner.instance.instance import Instance

_FURTHEST = 4
"""It is at most so many times longer or shorter."""
_NEAREST = 200
"""Beyond so many slots either way, only multiples and fractions of the length are looked at."""


class _Terms(NamedTuple):
    """All of a flow that bears on how many grants it needs, with its period as a ratio."""

    tries: int
    period: tuple[int, int]
    spare: int
    deadline: int | None
    timed: bool

    @classmethod
    def of(cls, flow: Flow) -> "_Terms":
        period = flow.period.as_integer_ratio()
        return cls(flow.tries, period, flow.spare, flow.deadline, flow.timed)

    def grants(self, slots: int) -> int:
        """No schedule of this length gives it fewer."""
        period, parts = self.period
        if self.timed:
            return -(-self.tries * slots // min(period, slots))
        for_deadline = -(-self.tries * slots // max(1, self.deadline - 1)) if self.deadline else 0
        return max(-(-self.tries * slots * parts // period) + self.spare, for_deadline)


class _Group:
    """An overload, and an estimate of what it needs in a superframe of any length."""

    def __init__(self, part: Instance, overload: Overload) -> None:
        cells, frame = overload.cells, part.frame
        flows = overload.flows or [flow for cell in cells for flow in part.required_in[cell]]
        self._terms = Counter(_Terms.of(part.flows[flow].source) for flow in flows)
        self._own = 0 if overload.flows else sum(part.cells[cell].own_load for cell in cells)
        # What the estimate misses at this length is taken to be the same at any other.
        self._room = (self._estimate(frame.slots) - overload.excess) / max(1, frame.usable_slots)

    def fits(self, slots: int, usable: int) -> bool:
        return self._estimate(slots) <= round(self._room * usable, 6)

    def _estimate(self, slots: int) -> int:
        return self._own + sum(count * terms.grants(slots) for terms, count in self._terms.items())


def _resized(now: Round) -> Edit | None:
    """The nearest length, beyond those tried, at which every overload seems to fit."""
    if any(spot.conflict.too_late for spot in now.spots):
        return None
    present, found = now.edit.superframe, overloads(now)
    beacons = present.usable_slots - now.spots[0].part.frame.usable_slots
    waiting = ((part, overload) for part, some in found.items() for overload in some)
    groups: list[_Group] = []

    def every_group() -> Iterator[_Group]:
        yield from groups
        for part, overload in waiting:
            groups.append(_Group(part, overload))
            yield groups[-1]

    lengths = _lengths(now.edit)
    for slots in lengths[lengths.index(present.slots) + 1 :]:
        if next(every_group()).fits(slots, slots - beacons) and (
            frame := now.leeway.resized(slots)
        ):
            usable = frame.usable_slots - beacons
            if usable > 0 and all(group.fits(slots, usable) for group in every_group()):
                return replace(now.edit, superframe=frame)
    return None


def _lengths(edit: Edit) -> Sequence[int]:
    """Today's length, and then others by their distance from it."""
    plant, today = edit.plant, edit.plant.superframe.slots
    # A `load` or a `spare` is so many grants a superframe, which a longer one would thin out.
    counted = any(cell.load for cell in plant.cells) or any(flow.spare for flow in plant.flows)
    longest = min(MOST_SLOTS, today if counted else today * _FURTHEST)
    lengths = {*range(today - _NEAREST, today + _NEAREST + 1)}
    lengths.update(today * a // b for a in range(1, _FURTHEST + 1) for b in range(1, _FURTHEST + 1))
    allowed = (slots for slots in lengths if max(1, today // _FURTHEST) <= slots <= longest)
    return sorted(allowed, key=lambda slots: (abs(slots - today), slots))


def _text(mend: Mend) -> str:
    frame = mend.edit.superframe
    time = f" ({time_text(frame.slots, frame)})" if frame.slot_time_ns else ""
    text = f"under `superframe`, write `slots: {frame.slots}`{time}"
    longer = frame.slots > mend.edit.plant.superframe.slots
    if longer and any(flow.deadline is None for flow in mend.before.values()):
        text += "; flows without a deadline may then wait longer"
    return text


RESIZE_SUPERFRAME = Kind(
    "resize-superframe", _resized, lambda mend: {"slots": mend.edit.superframe.slots}, _text
)
