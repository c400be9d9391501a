"""Works out the period or the size that a flow's `rate` stands for."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from math import ceil

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Flow, Plant
from fbc.reader.elaborate.conversion import UnitConverter, beyond, check_digits
from fbc.reader.literals import units
from fbc.reader.literals.units import Quantity
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import BadValueError, Findings

_BITS_PER_BYTE = 8


def apply_rates(
    plant: Plant, records: Iterable[Record], converter: UnitConverter, findings: Findings
) -> tuple[Flow, ...]:
    """Returns the plant's flows, with what each `rate` gives. `records` has one for each."""
    flows = []
    for flow, record in zip(plant.flows, records, strict=True):
        rated = flow
        if "rate" in record.values and _can_apply(record, converter, findings):
            try:
                rated = _with_rate(flow, record, converter)
            except BadValueError as error:
                if not findings.skips(error.kind):
                    findings.add(error.at("`rate`", record.position("rate")))
        if "rate" in record.values and rated is flow:
            record.broken |= {"rate"}
        flows.append(rated)
    return tuple(flows)


def period_key(flow: Record) -> str | None:
    """The key that has given a flow its period; None if it only has a stand-in."""
    key = "period" if flow.states("period") else "rate"
    return key if key in flow.values and key not in flow.broken else None


def _can_apply(flow: Record, converter: UnitConverter, findings: Findings) -> bool:
    """Whether the rate has something left to decide, and all that it needs for that."""
    if "period" in flow.values and "size" in flow.values:
        findings.add(
            Diagnostic(
                codes.CONTRADICTION,
                "this flow has `rate`, `period` and `size`, but any two give the third",
                flow.position("rate"),
                "remove one of them",
                other_party("the period is here", flow.position("period"))
                + other_party("the size is here", flow.position("size")),
            )
        )
        return False
    stated = [key for key in ("period", "size") if flow.states(key)]
    return converter.has_scales(flow, "rate") and all(converter.of(flow, key) for key in stated)


def _with_rate(flow: Flow, record: Record, converter: UnitConverter) -> Flow:
    """Derives the size from the period, or else the period from the size before rounding."""
    rate: Quantity = record.values["rate"]
    check_digits(rate)
    bits = rate.amount * units.BITS_PER_SECOND[rate.unit]
    per_slot = converter.fragments_per_slot(Fraction(bits, _BITS_PER_BYTE))
    if "period" in record.values:
        size = ceil(per_slot * flow.period)
        if size > limits.FRAGMENTS:
            raise beyond(
                rate, f"which makes a size over the limit of {limits.FRAGMENTS:,} fragments"
            )
        return replace(flow, size=size)
    fragments = converter.fragments(record.values["size"]) if "size" in record.values else 1
    period = fragments / per_slot
    if period < limits.SHORTEST_PERIOD:
        raise beyond(rate, "which makes a period under the limit of a millionth of a slot")
    if period > limits.LONGEST_TIME:
        raise beyond(rate, f"which makes a period over the limit of {limits.LONGEST_TIME:,} slots")
    return replace(flow, period=period)
