"""Refuses a plant whose tables would be empty, or larger than the limits."""

from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import MOST_TABLE_ENTRIES, Plant
from fbc.reader.includes import EntryList
from fbc.reader.source import limits


def check_table_size(plant: Plant, cells: EntryList) -> Iterator[Diagnostic]:
    """Reports a plant with no cells, or with too many table entries."""
    superframe, origin = plant.superframe, plant.origin
    count, slots, channels = len(cells.records), superframe.slots, len(superframe.channels)
    if count == 0 and cells.is_whole:
        message, hint = "the plant has no cells", "the included files list none; add one"
        yield Diagnostic(codes.INVALID_VALUE, message, origin.of("cells"), hint)
    if count * slots * channels > MOST_TABLE_ENTRIES:
        message = (
            f"cells x slots x channels is {count:,} x {slots:,} x {channels:,}, "
            f"over the limit of {MOST_TABLE_ENTRIES:,}"
        )
        hint = "use a shorter superframe or fewer channels, or split the plant"
        yield limits.exceeded(message, origin.of("superframe.slots"), hint)


def check_grants(plant: Plant) -> Iterator[Diagnostic]:
    """Reports flows whose tries need too many grants."""
    most = limits.GRANTS_PER_FLOW
    message = f"this flow needs more than the limit of {most:,} grants per superframe"
    for flow in plant.flows:
        period = flow.period
        if flow.tries * plant.superframe.slots * period.denominator // period.numerator > most:
            key = "rate" if "rate" in flow.origin.values else "size"
            hint = f"check the units of `period` and `{key}`"
            hint += "; each retry is a grant too" if flow.retries else ""
            yield limits.exceeded(message, flow.origin.of(key), hint)
