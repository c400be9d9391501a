"""The pieces from which the verifier's messages are made."""

from fbc.model.schedule import ScheduledCell
from fbc.model.source import Position


def grant_position(table: ScheduledCell, place: int) -> Position | None:
    """Locates a grant in the schedule's file."""
    return table.origin.of(f"grants.{place}")


def grant_holder(table: ScheduledCell, place: int) -> str:
    """Whom a grant serves, in words."""
    grant = table.grants[place]
    if grant.flow is not None:
        return f"flow {grant.flow}"
    if grant.station is not None:
        return f"the upkeep of station {grant.station}"
    return "the cell's own use"
