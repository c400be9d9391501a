"""Writes and reads a flow's terms, both from one table."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from fbc.model.plant import FLOW_TERMS
from fbc.model.schedule import ScheduledFlow
from fbc.schedule_json import kinds
from fbc.schedule_json.numbers import exact_unless_edited, json_number, reward_number
from fbc.schedule_json.syntax.fields import JsonObject, Kind


class TermFormat(NamedTuple):
    """How schedule.json holds one term."""

    kind: Kind[Any]
    encode: Callable[[Any], Any] | None = None
    """Converts a value that JSON cannot hold as it is."""
    for_devices: bool = True
    """Whether a cell's own file has it too. `diff` reports changes to those."""
    used: Callable[[ScheduledFlow], object] | None = None
    """Which entries have it, if not all. Specs without the newer keys keep their bytes."""


TERM_FORMATS: Mapping[str, TermFormat] = {
    "cell": TermFormat(kinds.NAME),
    "cells": TermFormat(kinds.ROUTE, list, for_devices=False, used=lambda flow: flow.cells),
    "station": TermFormat(kinds.NAME),
    "direction": TermFormat(kinds.DIRECTION),
    "period": TermFormat(kinds.PERIOD, json_number),
    "size": TermFormat(kinds.POSITIVE),
    "spare": TermFormat(kinds.COUNT),
    "deadline": TermFormat(kinds.COUNT),
    "reward": TermFormat(kinds.REWARD, reward_number, for_devices=False),
    "release_asked": TermFormat(
        kinds.RELEASE, for_devices=False, used=lambda flow: flow.release_asked is not None
    ),
    "after": TermFormat(kinds.NAMES, list, used=lambda flow: flow.after),
    "processing": TermFormat(kinds.COUNT, used=lambda flow: flow.after),
    "jitter_limit": TermFormat(kinds.COUNT, used=lambda flow: flow.jitter_limit is not None),
    "retries": TermFormat(
        kinds.COUNT, used=lambda flow: flow.retries or flow.timed or flow.reliability is not None
    ),
    "reliability": TermFormat(
        kinds.CHANCE, json_number, for_devices=False, used=lambda flow: flow.reliability is not None
    ),
    "loss": TermFormat(
        kinds.CHANCE, json_number, for_devices=False, used=lambda flow: flow.loss is not None
    ),
    "watchdog": TermFormat(kinds.PERIOD, json_number, used=lambda flow: flow.watchdog),
}
"""In the file's order."""

assert TERM_FORMATS.keys() == set(FLOW_TERMS), "every term of a flow needs a format"

_WRITTEN = {
    told: [(term, f.encode, f.used) for term, f in TERM_FORMATS.items() if f.for_devices == told]
    for told in (True, False)
}


def write_terms(flow: ScheduledFlow, *, for_devices: bool) -> dict[str, Any]:
    """Returns the terms that devices are told, or else the others, as JSON values.

    A fraction is rounded, and has its exact value beside it in `TERM_exact`.
    """
    entry = {}
    for term, encode, used in _WRITTEN[for_devices]:
        if used is None or used(flow):
            entry[term] = value = getattr(flow, term)
            if encode is not None and value is not None:
                entry[term] = encode(value)
                if type(value) is Fraction and value.denominator != 1:
                    entry[f"{term}_exact"] = str(value)
    return entry


def read_terms(entry: JsonObject) -> dict[str, Any]:
    """Returns the terms that a flow's entry states. One that is null counts as left out."""
    terms = {}
    for term, stored in TERM_FORMATS.items():
        if term not in entry.raw:
            continue
        value = entry.get(term, stored.kind, None)
        if type(value) is Fraction:
            value = exact_unless_edited(value, entry.get(f"{term}_exact", kinds.FRACTION, value))
        if value is not None:
            terms[term] = value
    return terms
