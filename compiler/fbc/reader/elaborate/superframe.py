"""Reads `superframe` and `channels`."""

from dataclasses import replace

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Superframe
from fbc.model.source import Origin
from fbc.model.wording import counted
from fbc.platforms import Platform
from fbc.platforms.limits import can_run, superframe_faults
from fbc.reader.literals import units
from fbc.reader.schema.records import Record, ValueList
from fbc.reader.source import limits
from fbc.reader.source.findings import BadValueError, Findings, clipped


def read_superframe(
    spec: Record, platform: Platform, origin: Origin, findings: Findings
) -> Superframe:
    """Builds the superframe, with a stand-in for any value that was refused."""
    section = spec.section("superframe")
    superframe = Superframe(
        slots=section.values.get("slots", 1),
        channels=_channels(spec.values.get("channels"), findings),
        slot_time_ns=whole_amount(section, "slot_time", findings),
        fragment_bytes=whole_amount(section, "fragment_size", findings),
    )
    if "slots" not in section.values:
        return superframe
    slot_time_is_lost = section.states("slot_time") or "slot_time" in findings.excused
    if superframe.slot_time_ns or not slot_time_is_lost:
        refusals = superframe_faults(platform, superframe, origin)
        findings.extend(refusals)
        if refusals:
            findings.excused.add("slot_time")
    reserved = _reserved(section.values.get("reserved"), superframe.slots, findings)
    if can_run(platform, superframe):
        reserved.update(platform.reserved_slots(superframe.slots, superframe.slot_time_ns))
    if len(reserved) == superframe.slots:
        message = "every slot is reserved, so nothing can be granted"
        hint = "`reserved` lists the slots that nobody may use; leave some out"
        findings.add(Diagnostic(codes.CONTRADICTION, message, section.position("reserved"), hint))
    return replace(superframe, reserved=tuple(sorted(reserved)))


def whole_amount(section: Record, key: str, findings: Findings) -> int | None:
    """A time in nanoseconds, or a size in bytes. None if it is absent or refused."""
    quantity = section.values.get(key)
    if quantity is None:
        return None
    scales, noun, most, limit = (
        (units.NANOSECONDS, "nanoseconds", limits.SLOT_TIME_NS, "3600s")
        if quantity.unit in units.NANOSECONDS
        else (units.BYTES, "bytes", limits.FRAGMENT_BYTES, "1,000,000kB")
    )
    try:
        amount = quantity.amount * scales.get(quantity.unit, 1)
        if amount > most:
            complaint = f"is {clipped(str(quantity))}, over the limit of {limit}"
            raise BadValueError(codes.LIMIT_EXCEEDED, complaint, "check its unit")
        if amount % 1:
            complaint = f"must be a whole number of {noun}, not {clipped(str(quantity))}"
            raise BadValueError(codes.INVALID_VALUE, complaint, "check its unit, or round it")
    except BadValueError as error:
        findings.add(error.at(f"`{key}`", section.position(key)))
        return None
    return int(amount)


def _channels(series: ValueList | None, findings: Findings) -> tuple[int, ...]:
    """Returns the channels and reports repeats. Empty if any was refused."""
    if series is None:
        return ()
    ranks: dict[int, int] = {}
    for rank, channel in series.accepted():
        if ranks.setdefault(channel, rank) != rank:
            findings.add(
                Diagnostic(
                    codes.DUPLICATE_VALUE,
                    f"channel {channel} is listed twice",
                    series.node.value_position(rank),
                    "list each channel once",
                    other_party("first listed here", series.node.value_position(ranks[channel])),
                )
            )
    return tuple(ranks) if len(ranks) == len(series.values) else ()


def _reserved(series: ValueList | None, slots: int, findings: Findings) -> set[int]:
    """Returns the spec's reserved slots, and reports those beyond the superframe."""
    if series is None:
        return set()
    findings.extend(
        Diagnostic(
            codes.INVALID_VALUE,
            f"slot {slot} cannot be reserved: the superframe has {counted(slots, 'slot')}",
            series.node.value_position(rank),
            f"slots count from 0, so the last is {slots - 1}",
        )
        for rank, slot in series.accepted()
        if slot >= slots
    )
    return {slot for _, slot in series.accepted() if slot < slots}
