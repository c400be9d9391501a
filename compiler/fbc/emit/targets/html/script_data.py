"""What the report's script draws from: the grants, the flows and the loops, as compact JSON."""

import json

from jinja2.utils import htmlsafe_json_dumps

from fbc.emit.targets.html.data import ReportData


def script_data(subject: ReportData, first: int) -> str:
    """Packs the data that script/plant.js unpacks. `first` is the cell that is shown at first."""
    frame = subject.superframe
    column = {channel: index for index, channel in enumerate(frame.channels)}
    # A grant's holder is a flow's index, a station's name for its upkeep, or null for the cell.
    holders = {flow.name: index for index, flow in enumerate(subject.flows)}
    notes = {note: index for index, note in enumerate({flow.note: 0 for flow in subject.flows})}
    data = {
        "slots": frame.slots,
        "slotTimeNs": frame.slot_time_ns,
        "channels": frame.channels,
        "reserved": frame.reserved,
        "capacity": frame.capacity,
        "synchronised": subject.synchronised,
        "first": first,
        "cells": [
            {
                "name": cell.name,
                "description": cell.description,
                "neighbours": cell.neighbours,
                "load": cell.crowding.load,
                "groupLoad": cell.crowding.group_load,
                "pairs": [
                    grant.slot * len(column) + column[grant.channel] for grant in cell.grants
                ],
                "holders": [holders[g.flow] if g.flow else g.station for g in cell.grants],
            }
            for cell in subject.cells
        ],
        "flows": [
            (*flow[:-2], notes[flow.note], *filter(None, [flow.extras])) for flow in subject.flows
        ],
        "notes": list(notes),
        "vehicles": [(name, *vehicle) for name, vehicle in subject.vehicles.items()],
        "loops": [[holders[name] for name in loop] for loop in subject.loops],
    }
    return htmlsafe_json_dumps(data, json.dumps, separators=(",", ":"), ensure_ascii=False)
