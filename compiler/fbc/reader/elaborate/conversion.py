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
from fbc.reader.schema.hint_context import gives_airtime
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import BadValueError, Findings, clipped

_EXAMPLES = {"slot_time": "512us", "fragment_size": "200B"}


class _NoScaleError(Exception):
    """The quantity needs `slot_time` or `fragment_size`, and the spec has no usable one."""


class UnitConverter:
    """Converts flows' quantities by the superframe's slot time and fragment size."""

    def __init__(self, spec: Record, superframe: Superframe, findings: Findings) -> None:
        self.superframe = superframe
        self._findings = findings
        section = spec.section("superframe")
        self._explained = findings.asked_for
        """The keys of `superframe` whose absence needs no further report."""
        self._explained |= {
            key
            for key in _EXAMPLES
            if section.states(key) or key in findings.excused or "superframe" not in spec.values
        }
        if "radio" in spec.broken or gives_airtime(spec.section("radio").node):
            self._explained |= _EXAMPLES.keys()
        self._readers: dict[str, Callable[[Quantity], Any]] = {
            "period": self._period,
            "deadline": self._slots_down,
            "release": self._slots,
            "processing": self._slots_up,
            "jitter": self._slots_down,
            "watchdog": self._period,
            "size": self._size,
        }
        self._known: dict[tuple[str, Quantity], Any] = {}

    def of(self, flow: Record, key: str) -> Any:
        """Converts a flow's time or size. None if it is absent, or refused and now `broken`."""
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
            self._ask_for_scale(flow, key, "fragment_size" if key == "size" else "slot_time")
        if known is None:
            flow.broken |= {key}
        return known

    def has_scales(self, flow: Record, key: str) -> bool:
        """Whether both `slot_time` and `fragment_size` are known. Asks for them if not."""
        frame = self.superframe
        scales = {"slot_time": frame.slot_time_ns, "fragment_size": frame.fragment_bytes}
        for scale, value in scales.items():
            if value is None:
                self._ask_for_scale(flow, key, scale)
        return None not in scales.values()

    def fragments_per_slot(self, bytes_per_second: Fraction) -> Fraction:
        """Converts a rate, given both scales."""
        slot_time, fragment_bytes = self.superframe.slot_time_ns, self.superframe.fragment_bytes
        assert slot_time and fragment_bytes
        return bytes_per_second * slot_time / (units.NANOSECONDS["s"] * fragment_bytes)

    def _ask_for_scale(self, flow: Record, key: str, scale: str) -> None:
        """Reports, once, that `slot_time` or `fragment_size` is needed."""
        unit = "fragments" if key == "size" else "slots"
        other_way = "give `period` and `size` instead" if key == "rate" else f"count in {unit}"
        if scale not in self._explained:
            self._explained.add(scale)
            stated = clipped(str(flow.values[key]))
            self._findings.add(
                Diagnostic(
                    codes.MISSING_KEY,
                    f"`{key}` is {stated}, which needs `superframe.{scale}`",
                    flow.position(key),
                    f"under `superframe`, add a line such as `{scale}: {_EXAMPLES[scale]}`; "
                    f"or {other_way}",
                )
            )

    def _period(self, quantity: Quantity) -> Fraction:
        slots = self._slots(quantity)
        if slots < limits.SHORTEST_PERIOD:
            raise beyond(quantity, "under the limit of a millionth of a slot")
        check_digits(quantity)
        return slots

    def _slots_down(self, quantity: Quantity) -> int:
        return floor(self._slots(quantity))

    def _slots_up(self, quantity: Quantity) -> int:
        return ceil(self._slots(quantity))

    def _slots(self, quantity: Quantity) -> Fraction:
        slot_time, slots = self.superframe.slot_time_ns, Fraction(quantity.amount)
        if not slots:
            return slots  # Zero is the same in every unit.
        if quantity.unit in units.NANOSECONDS:
            if slot_time is None:
                raise _NoScaleError
            slots *= Fraction(units.NANOSECONDS[quantity.unit], slot_time)
        elif slot_time and not quantity.unit:
            raise _ambiguous(quantity, "slot_time", "ms", units.SLOTS)
        if slots > limits.LONGEST_TIME:
            raise beyond(quantity, f"over the limit of {limits.LONGEST_TIME:,} slots")
        return slots

    def _size(self, quantity: Quantity) -> int:
        return ceil(self.fragments(quantity))

    def fragments(self, quantity: Quantity) -> Fraction:
        """Converts a size that `of` accepts, without rounding it."""
        fragment_bytes, fragments = self.superframe.fragment_bytes, Fraction(quantity.amount)
        if quantity.unit in units.BYTES:
            if fragment_bytes is None:
                raise _NoScaleError
            fragments *= Fraction(units.BYTES[quantity.unit], fragment_bytes)
        elif fragment_bytes and not quantity.unit:
            raise _ambiguous(quantity, "fragment_size", "B", units.FRAGMENTS)
        if fragments > limits.FRAGMENTS:
            raise beyond(quantity, f"over the limit of {limits.FRAGMENTS:,} fragments")
        return fragments


def check_digits(quantity: Quantity) -> None:
    """Raises `BadValueError` if a number that sets a period is too precise."""
    digits = quantity.digits.lower().partition("e")[0].replace(".", "").replace("_", "")
    if len(digits.strip("0")) > limits.PERIOD_DIGITS:
        raise beyond(quantity, f"over the limit of {limits.PERIOD_DIGITS} significant digits")


def beyond(quantity: Quantity, limit: str) -> BadValueError:
    """Makes the error for a quantity that passes a limit."""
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
