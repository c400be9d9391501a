"""Holds each timed flow's period and release to the superframe, on whose clock it runs."""

from collections.abc import Sequence
from functools import cached_property
from math import ceil, floor

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import MOST_SLOTS, Flow, Plant
from fbc.model.spelling import either
from fbc.model.wording import counted, slots_text, time_text
from fbc.platforms import Platform
from fbc.reader.elaborate.rates import period_key
from fbc.reader.schema.records import Record
from fbc.reader.source.findings import Findings


class PeriodChecker:
    """Refuses periods that do not suit the superframe, and releases beyond the period."""

    def __init__(self, plant: Plant, records: Sequence[Record], platform: Platform) -> None:
        self._frame = plant.superframe
        self._origin = plant.origin
        self._platform = platform
        self._timed = [
            (flow, key)
            for flow, record in zip(plant.flows, records, strict=True)
            if flow.timed and (key := period_key(record))
        ]

    def check(self, findings: Findings) -> None:
        slots = self._frame.slots
        for flow, key in self._timed:
            if not flow.suits(slots):
                if not findings.skips(codes.UNSUITED_PERIOD):
                    findings.add(self._unsuited(flow, key))
            elif isinstance(flow.release_asked, int) and flow.release_asked >= flow.cycle(slots):
                findings.add(self._too_late(flow, flow.release_asked))

    def _unsuited(self, flow: Flow, key: str) -> Diagnostic:
        frame, periods = self._frame, self._nearest_periods(flow)
        subject = "a timed flow's period" + (", which `rate` gives here," if key == "rate" else "")
        mends = [either([f"`period: {time_text(period, frame)}`" for period in periods])]
        if key == "rate" and "size" in flow.origin.values:
            mends[0] += " in place of `rate`"
        lengths = self._nearest_lengths if flow.period.denominator == 1 else []
        if lengths:
            mends.append(either([f"`slots: {length}`" for length in lengths]))
        if flow.period.denominator == 1:
            message = (
                f"{subject} must divide the superframe of {slots_text(frame.slots, frame)}, "
                f"or be a multiple of it, and this is {slots_text(int(flow.period), frame)}"
            )
        else:
            whole = floor(flow.period)
            message = f"{subject} must be whole slots, and this is between {whole} and {whole + 1}"
        return Diagnostic(
            codes.UNSUITED_PERIOD,
            message,
            flow.origin.of(key),
            "write " + "; or, under `superframe`, ".join(mends),
            other_party("the superframe is set here", self._origin.of("superframe.slots")),
            data={"periods": periods, "nearest": lengths},
        )

    def _nearest_periods(self, flow: Flow) -> list[int]:
        """The periods that would do, next below and next above the flow's."""
        slots = self._frame.slots
        if flow.period > slots:
            return [floor(flow.period / slots) * slots, ceil(flow.period / slots) * slots]
        shorter = [period for period in self._divisors if period < flow.period]
        return self._divisors[max(len(shorter) - 1, 0) : len(shorter) + 1]

    @cached_property
    def _divisors(self) -> list[int]:
        return [n for n in range(1, self._frame.slots + 1) if self._frame.slots % n == 0]

    @cached_property
    def _nearest_lengths(self) -> list[int]:
        """The superframes next below and above that every refused period divides.

        They suit the other timed flows too, and the platform can run them.
        """
        slots, slot_time = self._frame.slots, self._frame.slot_time_ns
        whole = {flow.period: flow for flow, _ in self._timed if flow.period.denominator == 1}
        refused = [int(period) for period, flow in whole.items() if not flow.suits(slots)]
        step = max(refused)
        lengths = [
            length
            for length in range(step, MOST_SLOTS + 1, step)
            if all(length % period == 0 for period in refused)
            and all(flow.suits(length) for flow in whole.values())
            and self._platform.allows_slots(length, slot_time)
        ]
        shorter = sum(length < slots for length in lengths)
        return lengths[max(shorter - 1, 0) : shorter + 1]

    def _too_late(self, flow: Flow, release: int) -> Diagnostic:
        frame = self._frame
        cycle = flow.cycle(frame.slots)
        bound = "the period" if cycle == flow.period else "the superframe, where that is shorter"
        return Diagnostic(
            codes.INVALID_VALUE,
            f"`release` is {counted(release, 'slot')}, but must be below {bound}: "
            f"{slots_text(cycle, frame)}",
            flow.origin.of("release"),
            f"write `{time_text(release % cycle, frame)}`, which gives the same slots, "
            "or `auto` to have fbc choose",
        )
