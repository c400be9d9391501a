"""Holds a spec to `Rules.clock_hops`: every device must get the time, and neighbours the same."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from fbc.clocks import beacon_count, needs_settling
from fbc.clocks.tree import Forest, Tree
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Plant
from fbc.model.wording import counted, listed


def check_clock_keys(plant: Plant) -> Iterator[Diagnostic]:
    """Refuses `clock_from` where there is no tree, and `synchronised: false` where there is."""
    return _check_common_clock(plant) if plant.rules.clock_hops else _refuse_clock_from(plant)


def check_clocks(plant: Plant) -> list[Diagnostic]:
    """Reports why a plant that has no other error can have no tree of clocks, or no beacons."""
    if not needs_settling(plant):
        return []
    if faults := list(_check_sources(plant)) or _check_cycles(plant):
        return faults
    forest = Forest(plant)
    pieces = forest.pieces()
    trees = [forest.tree(piece) for piece in pieces]
    faults = [found for each in zip(pieces, trees, strict=True) for found in _check(plant, *each)]
    return faults or [
        *_check_loops(plant, trees),
        *_check_room(plant),
        *_note_pieces(plant, pieces),
    ]


def _refuse_clock_from(plant: Plant) -> Iterator[Diagnostic]:
    if cell := next((cell for cell in plant.cells if cell.clock_from), None):
        yield Diagnostic(
            codes.PLATFORM_RULE,
            f"`clock_from` would do nothing: on {plant.platform}, "
            "no base station takes its time from another's beacons",
            cell.origin.of("clock_from"),
            "remove it from every cell, or write `platform: tsch`",
        )


def _check_common_clock(plant: Plant) -> Iterator[Diagnostic]:
    if not plant.synchronised:
        yield Diagnostic(
            codes.PLATFORM_RULE,
            f"{plant.platform} needs a common clock: its links hop, so neighbours "
            "that count their own slots would meet on every channel",
            plant.origin.of("interference.synchronised"),
            "remove `synchronised`; fbc plans the beacons that keep the clocks in step",
        )


def _check_sources(plant: Plant) -> Iterator[Diagnostic]:
    """Demands that each `clock_from` name a neighbour."""
    for cell in plant.cells:
        source, where = cell.clock_from, cell.origin.of("clock_from")
        if source == cell.name:
            message = f"cell '{source}' cannot take its time from itself"
            hint = "to make it the coordinator, remove this, and name it in a neighbour's instead"
            yield Diagnostic(codes.CONTRADICTION, message, where, hint)
        elif source and all(plant.cells[other].name != source for other in cell.neighbours):
            yield Diagnostic(
                codes.CONTRADICTION,
                f"cell '{cell.name}' takes its time from '{source}', which is not its neighbour",
                where,
                f"a cell that can decode another is also disturbed by it: add '{source}' "
                "to its `neighbours`, or name a neighbour here",
            )


def _check_cycles(plant: Plant) -> list[Diagnostic]:
    cells = {cell.name: cell for cell in plant.cells}
    try:
        TopologicalSorter({c.name: [c.clock_from] for c in plant.cells if c.clock_from}).prepare()
    except CycleError as error:
        cycle = error.args[1][:-1]
        message = f"{listed(cycle)} take their time from each other, so none of them has it"
        hint = "remove `clock_from` from one of them"
        where = cells[cycle[0]].origin.of("clock_from")
        return [Diagnostic(codes.CONTRADICTION, message, where, hint, data={"cells": cycle})]
    return []


def _check(plant: Plant, piece: list[int], tree: Tree) -> Iterator[Diagnostic]:
    """Reports a piece's best tree if it lacks cells or is too deep."""
    cells, most = plant.cells, plant.rules.clock_hops or 0
    if len(tree.parents) < len(piece):
        inside, outside = next(
            (cells[one], cells[other])
            for one in tree.parents
            for other in cells[one].neighbours
            if other not in tree.parents
        )
        yield Diagnostic(
            codes.CONTRADICTION,
            f"'{inside.name}' and '{outside.name}' are neighbours and need one clock, "
            "but `clock_from` leaves no cell whose time can reach the whole of their area",
            outside.origin.of("clock_from"),
            f"write `clock_from: {inside.name}` here, or remove it",
            other_party("the other cell", inside.origin.of("clock_from")),
        )
    elif tree.hops > most:
        far = cells[tree.deepest]
        stated = any(cells[cell].clock_from for cell in piece)
        yield Diagnostic(
            codes.PLATFORM_RULE,
            f"the time of '{cells[tree.root].name}' needs {tree.hops:,} beacons in a row to reach "
            f"all of cell '{far.name}', and no coordinator does with {plant.platform}'s {most}",
            far.origin.of("clock_from"),
            "remove some `clock_from`, so that a cell nearer the middle can be the coordinator"
            if stated
            else "split the plant into two specs that have no channel in common",
            data={"cells": [far.name], "limit": most},
        )


def _check_loops(plant: Plant, trees: list[Tree]) -> Iterator[Diagnostic]:
    """Refuses a flow that waits for one under another coordinator."""
    roots = {cell: tree.root for tree in trees for cell in tree.parents}
    homes = {flow.name: flow.cell for flow in plant.flows}
    for flow in plant.flows:
        if other := next((n for n in flow.after if roots[homes[n]] != roots[flow.cell]), None):
            here, there = plant.cells[flow.cell].name, plant.cells[homes[other]].name
            yield Diagnostic(
                codes.CONTRADICTION,
                f"flow '{flow.name}' waits for '{other}', but cells '{here}' and '{there}' "
                "have no common clock: no chain of neighbours joins them",
                flow.origin.of("after"),
                "keep the loop among cells that hear each other, or add cells between them",
            )


def _check_room(plant: Plant) -> Iterator[Diagnostic]:
    frame = plant.superframe
    if (needed := beacon_count(plant)) >= frame.usable_slots:
        yield Diagnostic(
            codes.PLATFORM_RULE,
            f"the beacons take {counted(needed, 'slot')}, and the superframe has only "
            f"{frame.usable_slots:,} to use, so nothing can be granted",
            plant.origin.of("superframe.slots"),
            f"write `slots: {needed + len(frame.reserved) + 1}` or more",
        )


def _note_pieces(plant: Plant, pieces: list[list[int]]) -> Iterator[Diagnostic]:
    if len(pieces) > 1:
        cell = plant.cells[min(reversed(pieces), key=len)[0]]
        other = plant.cells[max(pieces, key=len)[0]]
        yield Diagnostic(
            codes.SEPARATE_CLOCKS,
            f"no chain of neighbours joins '{cell.name}' to '{other.name}', so the plant gets "
            f"{len(pieces):,} coordinators, each with its own count of slots",
            cell.origin.of("name"),
            "if the pieces can hear each other at all, make them neighbours",
            data={"coordinators": len(pieces)},
        )
