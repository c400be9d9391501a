"""Reads `release`, `after`, `processing` and `jitter`, and checks what one flow can get wrong."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor
from typing import Literal

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Flow
from fbc.model.wording import time_text
from fbc.reader.elaborate.conversion import UnitConverter
from fbc.reader.elaborate.names import SymbolTable
from fbc.reader.schema.records import Record
from fbc.reader.schema.rules import AUTO
from fbc.reader.source.findings import Findings, clipped

_KEYS = frozenset(("release", "after", "processing", "jitter"))


class TimingReader:
    """Gives flows their timing. One whose `release` was refused has `auto` as a stand-in."""

    def __init__(self, names: SymbolTable, converter: UnitConverter, findings: Findings) -> None:
        self._names = names
        self._converter = converter
        self._findings = findings

    def timed(self, flow: Flow, record: Record) -> Flow:
        """Returns the flow with the timing that its record states, if any."""
        if _KEYS.isdisjoint(record.values):
            return flow
        waits = list(record.items("after"))
        for name, parent, key in waits:
            self._names.find(name, parent, key)
        flow = replace(
            flow,
            release_asked=self._release(record),
            after=tuple(dict.fromkeys(name for name, _, _ in waits)),
            processing=self._converter.of(record, "processing") or 0,
            jitter_limit=self._converter.of(record, "jitter"),
        )
        self._findings.extend(_contradictions(flow, record))
        return flow

    def _release(self, record: Record) -> int | Literal["auto"] | None:
        if "release" not in record.values:
            return None
        slots = None if record.values["release"] == AUTO else self._converter.of(record, "release")
        if slots is None:
            return "auto"
        if slots.denominator == 1:
            return int(slots)
        frame = self._converter.superframe
        earlier, later = (time_text(whole, frame) for whole in (floor(slots), ceil(slots)))
        self._findings.add(
            Diagnostic(
                codes.INVALID_VALUE,
                f"`release` must be whole slots, and {clipped(str(record.values['release']))} "
                f"is within slot {floor(slots)}",
                record.position("release"),
                f"write `{earlier}` or `{later}`, or `auto` to have fbc choose",
            )
        )
        record.broken |= {"release"}
        return "auto"


def has_timing_mistake(record: Record) -> bool:
    """Whether a flow may be meant to be timed otherwise than it was read."""
    after = record.values.get("after", "")
    is_whole = isinstance(after, str) or after.is_whole
    return not (is_whole and record.broken.isdisjoint(("release", "after")))


def _contradictions(flow: Flow, record: Record) -> Iterator[Diagnostic]:
    """Reports the keys that do not go with the flow's timing, or with its having none."""
    at = record.position
    if flow.after and flow.release_asked is not None:
        yield Diagnostic(
            codes.CONTRADICTION,
            "this flow has both `release` and `after`",
            at("release"),
            "remove `release`: a loop takes it from the flows that start it",
            other_party("it waits for these", at("after")),
        )
    if flow.timed and flow.spare:
        yield Diagnostic(
            codes.CONTRADICTION,
            "a timed flow cannot have `spare`: each of its grants belongs to one message",
            at("spare"),
            "remove `spare`; for a message to survive a lost frame, write `retries: 1`",
            other_party("it is timed because of this", at("after" if flow.after else "release")),
        )
    if has_timing_mistake(record):
        return
    if "processing" in record.values and not flow.after:
        yield Diagnostic(
            codes.MISSING_KEY,
            "`processing` needs `after`, since it counts from the arrival of other flows",
            at("processing"),
            "name those flows in `after`, or remove `processing`",
        )
    if "jitter" in record.values and not flow.timed:
        yield Diagnostic(
            codes.MISSING_KEY,
            "`jitter` needs a timed flow, and this one may start at any instant",
            at("jitter"),
            "add `release: auto` if its application runs on the superframe's clock; "
            "otherwise remove `jitter`",
        )
