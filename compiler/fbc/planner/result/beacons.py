"""Shifts access points' clocks by whole superframes, so that neighbours' beacons do not meet."""

from collections.abc import Mapping

from fbc.model.codes.planning import BEACON_CLASH
from fbc.model.diagnostics import Diagnostic
from fbc.model.schedule import Radio, ScheduledCell
from fbc.model.wording import counted, listed
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.partial_schedule import PartialSchedule


def beacon_offsets(
    schedule: PartialSchedule, interval_ns: int | None, running: Mapping[str, ScheduledCell]
) -> tuple[list[tuple[Radio, ...]], list[Diagnostic]]:
    """Each cell's radios, keeping the offsets of the `running` cells where they still serve."""
    instance, frame = schedule.instance, schedule.instance.frame
    if interval_ns is None or frame.slot_time_ns is None:
        return [()] * len(instance.cells), []
    superframe_us = frame.slots * frame.slot_time_ns // 1000
    offsets = range(0, interval_ns // 1000, superframe_us)
    radios = [
        (cell, frame.channels[index])
        for cell in instance.topology.order
        for index in sorted(set(schedule.tuning(cell).values()))
    ]
    before = {
        (cell, radio.channel): radio.tsf_offset_us
        for cell in instance.vertices
        if instance.cells[cell].source.name in running
        for radio in running[instance.cells[cell].source.name].radios
        if radio.tsf_offset_us in offsets
    }
    chosen: dict[tuple[int, int], int] = {}

    def sharing(cell: int, channel: int, offset: int) -> list[int]:
        return [other for other in instance.graph[cell] if chosen.get((other, channel)) == offset]

    for radio in radios:
        if radio in before and not sharing(*radio, before[radio]):
            chosen[radio] = before[radio]
    warnings = []
    for radio in (radio for radio in radios if radio not in chosen):
        first = before.get(radio, 0)
        chosen[radio] = next((n for n in offsets if not sharing(*radio, n)), first)
        if others := sharing(*radio, chosen[radio]):
            warnings.append(_clash(instance, [*others, radio[0]], radio[1], len(offsets)))
    by_cell: list[list[Radio]] = [[] for _ in instance.cells]
    for (cell, channel), offset in sorted(chosen.items()):
        by_cell[cell].append(Radio(channel, offset))
    return [tuple(some) for some in by_cell], warnings


def _clash(instance: Instance, cells: list[int], channel: int, instants: int) -> Diagnostic:
    names = [instance.cells[cell].source.name for cell in cells]
    return Diagnostic(
        BEACON_CLASH,
        f"{listed(names)} would send their beacons on channel {channel} at the same instant: "
        f"the beacon interval holds only {counted(instants, 'superframe')} to shift them by",
        instance.cells[cells[-1]].source.origin.of("name"),
        "use a shorter superframe, or pin these cells' stations to different channels",
        data={"cells": names, "channel": channel},
    )
