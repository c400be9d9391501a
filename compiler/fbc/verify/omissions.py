"""What a schedule file leaves out. It need hold only the grants; the spec supplies the rest."""

from dataclasses import replace
from typing import Any

from fbc.model.plant import Plant
from fbc.model.schedule import Grant, Schedule, ScheduledCell
from fbc.model.source import Origin


def left_out(origin: Origin, key: str) -> bool:
    """Whether a schedule's file omits this key.

    Never true of a planner's schedule, which comes from no file and must state everything.
    """
    return origin.entry is not None and key not in origin.values


def with_full_grants(plant: Plant, schedule: Schedule) -> Schedule:
    """Gives a grant that names only its flow that flow's station and direction."""
    if schedule.origin.entry is None:
        return schedule
    labels = {
        flow.name: {
            "station": None if flow.station is None else plant.stations[flow.station].name,
            "direction": flow.direction,
        }
        for flow in plant.flows
    }

    def filled(table: ScheduledCell, place: int, grant: Grant) -> Grant:
        missing: dict[str, Any] = {
            key: label
            for key, label in labels.get(grant.flow or "", {}).items()
            if label and not getattr(grant, key) and left_out(table.origin, f"grants.{place}.{key}")
        }
        return grant._replace(**missing) if missing else grant

    tables = (
        replace(table, grants=tuple(filled(table, *each) for each in enumerate(table.grants)))
        for table in schedule.cells
    )
    return replace(schedule, cells=tuple(tables))
