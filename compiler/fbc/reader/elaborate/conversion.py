"""Turns a flow's times into slots and its size into fragments, exactly."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor
from typing import Any

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Superframe
from fbc.reader.literals import units
from fbc.reader.literals.units import Quantity
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import BadValueError, Findings, clipped

_EXAMPLES = {"slot_time": "512us", "fragment_size": "200B"}


class _NoScaleError(Exception):
    """The quantity needs `slot_time` or `fragment_size`, and the spec has no usable one."""


class UnitConverter:
    """Converts flows' quantities by the superframe's slot time and fragment size."""

    def __init__(self, spec: Record, superframe: Superframe, findings: Findings) -> None:
        self._superframe = superframe
        self._findings = findings
        section = spec.section("superframe")
        self._explained = {
            key
            for key in _EXAMPLES
            if section.states(key) or key in findings.excused or "superframe" not in spec.values
        }
        """The keys of `superframe` whose absence needs no further report."""
        if spec.states("radio") and (spec.section("radio").node.values or "radio" in spec.broken):
            self._explained |= _EXAMPLES.keys()
        self._readers: dict[str, Callable[[Quantity], Any]] = {
            "period": self._period,
            "deadline": self._deadline,
            "size": self._size,
        }
        self._known: dict[tuple[str, Quantity], Any] = {}

    def of(self, flow: Record, key: str) -> Any:
        """Converts a flow's `period`, `deadline` or `size`. None if it is absent or refused."""
        quantity = flow.values.get(key)
        if quantity is None:
            return None
        if (known := self._known.get((key, quantity))) is not None:
            return known
        try:
            known = self._known[key, quantity] = self._readers[key](quantity)
        except BadValueError as error:
            if not self._findings.skips(error.kind):
                self._findings.add(error.at(f"`{key}`", flow.position(key)))
        except _NoScaleError:
            self._ask_for_scale(flow, key, quantity)
        return known

    def _ask_for_scale(self, flow: Record, key: str, quantity: Quantity) -> None:
        """Reports, once, that `slot_time` or `fragment_size` is needed."""
        scale, unit = ("fragment_size", "fragments") if key == "size" else ("slot_time", "slots")
        if scale not in self._explained:
            self._explained.add(scale)
            self._findings.add(
                Diagnostic(
                    codes.MISSING_KEY,
                    f"`{key}` is {clipped(str(quantity))}, which needs `superframe.{scale}`",
                    flow.position(key),
                    f"under `superframe`, add a line such as `{scale}: {_EXAMPLES[scale]}`; "
                    f"or count in {unit}",
                )
            )

    def _period(self, quantity: Quantity) -> Fraction:
        slots = self._slots(quantity)
        if slots < limits.SHORTEST_PERIOD:
            raise _beyond(quantity, "under the limit of a millionth of a slot")
        digits = quantity.digits.lower().partition("e")[0].replace(".", "").replace("_", "")
        if len(digits.strip("0")) > limits.PERIOD_DIGITS:
            raise _beyond(quantity, f"over the limit of {limits.PERIOD_DIGITS} significant digits")
        return slots

    def _deadline(self, quantity: Quantity) -> int:
        return floor(self._slots(quantity))

    def _slots(self, quantity: Quantity) -> Fraction:
        slot_time, slots = self._superframe.slot_time_ns, Fraction(quantity.amount)
        if quantity.unit in units.NANOSECONDS:
            if slot_time is None:
                raise _NoScaleError
            slots *= Fraction(units.NANOSECONDS[quantity.unit], slot_time)
        elif slot_time and not quantity.unit:
            raise _ambiguous(quantity, "slot_time", "ms", units.SLOTS)
        if slots > limits.LONGEST_TIME:
            raise _beyond(quantity, f"over the limit of {limits.LONGEST_TIME:,} slots")
        return slots

    def _size(self, quantity: Quantity) -> int:
        fragment_bytes, fragments = self._superframe.fragment_bytes, Fraction(quantity.amount)
        if quantity.unit in units.BYTES:
            if fragment_bytes is None:
                raise _NoScaleError
            fragments *= Fraction(units.BYTES[quantity.unit], fragment_bytes)
        elif fragment_bytes and not quantity.unit:
            raise _ambiguous(quantity, "fragment_size", "B", units.FRAGMENTS)
        if fragments > limits.FRAGMENTS:
            raise _beyond(quantity, f"over the limit of {limits.FRAGMENTS:,} fragments")
        return ceil(fragments)


def _beyond(quantity: Quantity, limit: str) -> BadValueError:
    complaint = f"is {clipped(str(quantity))}, {limit}"
    return BadValueError(codes.LIMIT_EXCEEDED, complaint, "check the number and its unit")


def _ambiguous(quantity: Quantity, scale: str, unit: str, count: str) -> BadValueError:
    digits = quantity.digits
    if unit == "B" and quantity.amount % 1:
        unit = "kB"
    return BadValueError(
        codes.AMBIGUOUS_VALUE,
        f"needs a unit: where `{scale}` is known, a bare {digits} is ambiguous",
        f"write `{digits}{unit}` or `{digits} {count}`",
    )
