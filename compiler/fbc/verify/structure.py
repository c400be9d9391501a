"""Checks that a schedule is for this plant at all: the same superframe, and the same cells."""

from collections.abc import Iterator

from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Plant, Superframe
from fbc.model.schedule import Schedule, ScheduledCell
from fbc.model.wording import duration_text
from fbc.verify.omissions import left_out

_SPEC_KEYS = {
    "slots": "superframe.slots",
    "channels": "channels",
    "reserved": "superframe.reserved",
    "slot_time_ns": "superframe.slot_time",
    "fragment_bytes": "superframe.fragment_size",
}


def check_superframe(plant: Plant, schedule: Schedule) -> Iterator[Diagnostic]:
    """Reports each way in which the schedule's superframe is not the spec's."""
    hops = plant.rules.hopping_sequence is not None
    wanted, stated = _described(plant.superframe, hops), _described(schedule.superframe, hops)
    for key, spec_key in _SPEC_KEYS.items():
        if stated[key] != wanted[key] and not left_out(schedule.origin, key):
            yield Diagnostic(
                codes.SUPERFRAME_MISMATCH,
                f"the schedule has `{key}` {stated[key]}, but the spec has {wanted[key]}",
                schedule.origin.of(key),
                hint="check that the two files belong together, or compile the spec again",
                related=other_party("the spec's value", plant.origin.values.get(spec_key)),
                data={"field": key},
            )


def _described(superframe: Superframe, hops: bool) -> dict[str, str]:
    """Words a superframe for comparison. Unless grants hop, the channels' order means nothing."""
    slot_time, fragment = superframe.slot_time_ns, superframe.fragment_bytes
    return {
        "slots": str(superframe.slots),
        "channels": str(list(superframe.channels) if hops else sorted(superframe.channels)),
        "reserved": str(sorted(superframe.reserved)),
        "slot_time_ns": "none" if slot_time is None else duration_text(slot_time),
        "fragment_bytes": "none" if fragment is None else f"{fragment}B",
    }


def check_cells(plant: Plant, schedule: Schedule) -> Iterator[Diagnostic]:
    """Reports cells that the schedule repeats, invents or lacks."""
    wanted = {cell.name for cell in plant.cells}
    seen: dict[str, ScheduledCell] = {}
    for table in schedule.cells:
        if table.name in seen:
            yield Diagnostic(
                codes.CELL_MISMATCH,
                f"the schedule lists cell {table.name} twice",
                table.origin.entry,
                hint="gather the cell's grants in one entry",
                related=other_party("first listed here", seen[table.name].origin.entry),
                data={"cells": [table.name]},
            )
        elif table.name not in wanted:
            yield Diagnostic(
                codes.CELL_MISMATCH,
                f"the spec has no cell {table.name}, so nobody knows whom it would disturb",
                table.origin.entry,
                hint="add the cell to the spec, or remove it from the schedule",
                data={"cells": [table.name]},
            )
        seen.setdefault(table.name, table)
    for cell in plant.cells:
        if cell.name not in seen:
            yield Diagnostic(
                codes.CELL_MISMATCH,
                f"the schedule has no table for cell {cell.name}",
                cell.origin.entry,
                hint="compile the spec again, with this schedule as the baseline",
                data={"cells": [cell.name]},
            )
