"""Refuses a plant whose tables would be empty, or larger than the limits."""

from collections.abc import Iterator, Mapping

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import MOST_TABLE_ENTRIES, Plant
from fbc.reader.elaborate.counts import count_of
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record
from fbc.reader.schema.rules import ALL
from fbc.reader.source import limits


def check_table_size(plant: Plant, cells: EntryList) -> Iterator[Diagnostic]:
    """Reports a plant with no cells. Raises `InputError` if it has too many table entries."""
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
        raise InputError([limits.exceeded(message, origin.of("superframe.slots"), hint)])


def check_route_sizes(lists: Mapping[str, EntryList]) -> None:
    """Raises `InputError` if the routes pass a limit, before any `count` is spelt out."""
    routes = dict(_routes(lists["stations"].records, lists["cells"].records))
    if sum(map(count_of, routes)) > limits.LIST_ENTRIES:
        return  # A `count` is the mistake, and gets its own error.
    by_name = {station.values.get("name"): station for station in routes}
    total = sum(count_of(station) * len(route) for station, route in routes.items())
    for flow in lists["flows"].records if routes else ():
        name = flow.values.get("station", "")
        if station := by_name.get(name):
            total += count_of(station) * len(routes[station])
        elif (fleet := by_name.get(name.rpartition("-")[0])) and _has_member(fleet, name):
            total += len(routes[fleet])
    if total > limits.ROUTE_CELLS:
        message = (
            f"the routes of all stations and flows add up to {total:,} cells, "
            f"over the limit of {limits.ROUTE_CELLS:,}"
        )
        longest = max(routes, key=lambda station: len(routes[station]))
        hint = "list only the cells that each station visits, or split the plant"
        raise InputError([limits.exceeded(message, longest.position("cells"), hint)])
    if len(owners := {route: station for station, route in routes.items()}) > limits.ROUTES:
        message = f"there are {len(owners):,} different routes, over the limit of {limits.ROUTES:,}"
        hint = "give vehicles that work the same area the same `cells`, or split the plant"
        position = list(owners.values())[-1].position("cells")
        raise InputError([limits.exceeded(message, position, hint)])


def _routes(stations: list[Record], cells: list[Record]) -> Iterator[tuple[Record, frozenset[str]]]:
    """Yields each station that moves, with the names of its cells."""
    every = frozenset(cell.values["name"] for cell in cells if "name" in cell.values)
    for station in stations:
        if stated := station.values.get("cells"):
            route = every if stated == ALL else every.intersection(stated.values)
            if len(route) > 1:
                yield station, route


def _has_member(fleet: Record, name: str) -> bool:
    number = name.rpartition("-")[2]
    return "count" in fleet.values and number.isdecimal() and 0 < int(number) <= count_of(fleet)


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
