"""Notes on headers that ask more of a C compiler than the standard promises."""

from collections.abc import Iterator

from fbc.emit.templating.tables import CELL_FLOW_PREFIX, STATION_FLOW_PREFIX, flow_symbols
from fbc.model.codes import output, usual_hint
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.tables.views import cell_views, station_views

_SIGNIFICANT = 63
"""C99 lets a compiler ignore the rest of a macro's name."""


def alike_macros(plant: Plant, schedule: Schedule) -> list[Diagnostic]:
    """A note for each flow whose macro starts like another's in the same header."""
    origins = {flow.name: flow.origin for flow in plant.flows}
    notes: dict[str, Diagnostic] = {}
    for prefix, flows in _headers(schedule):
        first_with: dict[str, str] = {}
        for flow, symbol in zip(flows, flow_symbols(flows, prefix), strict=True):
            start = symbol[:_SIGNIFICANT]
            other = first_with.setdefault(start, flow.name)
            if other != flow.name and flow.name not in notes:
                notes[flow.name] = Diagnostic(
                    output.MACROS_ALIKE,
                    f"the macros of {other} and {flow.name} both start with {start}, "
                    f"and a C compiler need not read beyond those {_SIGNIFICANT} characters",
                    origins[flow.name].of("name"),
                    usual_hint(output.MACROS_ALIKE),
                    other_party("the other flow is here", origins[other].of("name")),
                    data={"flows": [other, flow.name]},
                )
    return list(notes.values())


def _headers(schedule: Schedule) -> Iterator[tuple[str, list[ScheduledFlow]]]:
    for view in cell_views(schedule):
        yield CELL_FLOW_PREFIX, view.flows
        for station in station_views(view):
            yield STATION_FLOW_PREFIX, station.flows
