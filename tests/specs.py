"""Writes a generic plant that was built in code as a spec."""

from fbc.model.wording import reward_text


def spec_text(plant):
    frame = plant.superframe
    lines = ["superframe:", f"  slots: {frame.slots}"]
    lines += [f"  slot_time: {frame.slot_time_ns}ns"] if frame.slot_time_ns else []
    lines += [f"  reserved: {list(frame.reserved)}"] if frame.reserved else []
    lines += [f"channels: {list(frame.channels)}"]
    lines += [] if plant.synchronised else ["interference: {synchronised: false}"]
    for key, entries in {
        "cells": [_cell(plant, cell) for cell in plant.cells],
        "stations": [_station(plant, station) for station in plant.stations],
        "flows": [_flow(plant, flow) for flow in plant.flows],
    }.items():
        lines += [f"{key}:"] if entries else []
        for entry in entries:
            given = [f"{name}: {value}" for name, value in entry.items() if value is not None]
            lines.append("  - " + "\n    ".join(given))
    return "\n".join(lines) + "\n"


def _cell(plant, cell):
    neighbours = ", ".join(plant.cells[other].name for other in cell.neighbours)
    return {
        "name": cell.name,
        "neighbours": f"[{neighbours}]" if neighbours else None,
        "load": cell.load or None,
        "radios": cell.radios,
    }


def _station(plant, station):
    route = ", ".join(plant.cells[cell].name for cell in station.cells)
    return {
        "name": station.name,
        "cell": None if route else plant.cells[station.cell].name,
        "cells": f"[{route}]" if route else None,
        "tuning": station.tuning,
        "channel": station.channel,
    }


def _flow(plant, flow):
    slot_ns = plant.superframe.slot_time_ns

    def time(slots):
        return f"{slots * slot_ns}ns" if slot_ns else f"{float(slots):.12g}"

    return {
        "name": flow.name,
        "cell": plant.cells[flow.cell].name if flow.station is None else None,
        "station": None if flow.station is None else plant.stations[flow.station].name,
        "direction": None if flow.direction == "uplink" else flow.direction,
        "period": time(flow.period),
        "size": flow.size,
        "spare": flow.spare or None,
        "deadline": None if flow.deadline is None else time(flow.deadline),
        "reward": None if flow.required else reward_text(flow.reward),
    }
