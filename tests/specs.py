"""Writes a generic plant that was built in code as a spec."""

from fbc.model.wording import percent_text, reward_text


def spec_text(plant):
    frame = plant.superframe
    lines = ["superframe:", f"  slots: {frame.slots}"]
    lines += [f"  slot_time: {frame.slot_time_ns}ns"] if frame.slot_time_ns else []
    lines += [f"  reserved: {list(frame.reserved)}"] if frame.reserved else []
    lines += [f"channels: {list(frame.channels)}"]
    lines += [] if plant.synchronised else ["interference: {synchronised: false}"]
    of_cells, of_stations = _losses(plant)
    for key, entries in {
        "cells": [_cell(plant, c) | {"loss": of_cells.get(n)} for n, c in enumerate(plant.cells)],
        "stations": [
            _station(plant, station) | {"loss": of_stations.get(n)}
            for n, station in enumerate(plant.stations)
        ],
        "flows": [_flow(plant, flow) for flow in plant.flows],
    }.items():
        lines += [f"{key}:"] if entries else []
        for entry in entries:
            given = [f"{name}: {value}" for name, value in entry.items() if value is not None]
            lines.append("  - " + "\n    ".join(given))
    return "\n".join(lines) + "\n"


def _losses(plant):
    """A flow's loss is written on its station, or on its cell if it has none."""
    of_cells, of_stations = {}, {}
    for flow in plant.flows:
        if flow.loss is not None:
            owners = of_cells if flow.station is None else of_stations
            owners[flow.cell if flow.station is None else flow.station] = percent_text(flow.loss)
    return of_cells, of_stations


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
        if slots in (None, "auto"):
            return slots
        return f"{slots * slot_ns}ns" if slot_ns else f"{float(slots):.12g}"

    return {
        "name": flow.name,
        "cell": plant.cells[flow.cell].name if flow.station is None else None,
        "station": None if flow.station is None else plant.stations[flow.station].name,
        "direction": None if flow.direction == "uplink" else flow.direction,
        "period": time(flow.period),
        "size": flow.size,
        "spare": flow.spare or None,
        "deadline": time(flow.deadline),
        "reward": None if flow.required else reward_text(flow.reward),
        "release": time(flow.release_asked),
        "after": f"[{', '.join(flow.after)}]" if flow.after else None,
        "processing": time(flow.processing or None),
        "jitter": time(flow.jitter_limit),
        "retries": flow.retries or None,
        "reliability": None if flow.reliability is None else percent_text(flow.reliability),
        "watchdog": time(flow.watchdog),
    }
