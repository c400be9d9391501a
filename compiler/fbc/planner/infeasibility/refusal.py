"""The report for required traffic that does not fit: where, how sure, and what to do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from fbc.model.diagnostics import Diagnostic, FbcError, RefusedError, UndecidedError
from fbc.model.plant import MOST_CHANNELS
from fbc.model.schedule import Schedulability
from fbc.planner.infeasibility.copies import by_entry, with_copies
from fbc.planner.infeasibility.load_table import cell_facts, load_table, vehicle_facts
from fbc.planner.infeasibility.mend_texts import Mend, mend_text, rewriting
from fbc.planner.infeasibility.mends import (
    Shedding,
    channels_to_add,
    hidden_conflict,
    later_deadlines,
    shedding_for,
    with_deadline,
)
from fbc.planner.infeasibility.statements import statement
from fbc.planner.infeasibility.stretches import Spot, overlapping, stretch_of, worst_first
from fbc.planner.infeasibility.timing_mends import Edit, loops_in, timing_mends
from fbc.planner.infeasibility.verdict import verdict
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.result.groups import where
from fbc.planner.result.schedulability import schedulability


@dataclass(frozen=True)
class Failure:
    """A plant's parts, and the conflicts in those for which there is no schedule."""

    instances: Sequence[Instance]
    blocked: Mapping[Instance, Sequence[Conflict]]
    unplanned: Sequence[Instance] = ()
    """Parts that counting finds no conflict in, and that were not looked at further."""
    most_channels: int = MOST_CHANNELS

    @property
    def undecided(self) -> bool:
        """Whether the search merely gave up."""
        return all(found.cause == "undecided" for some in self.blocked.values() for found in some)


def refusal(failure: Failure) -> FbcError:
    """The error to raise: a diagnostic for each conflict, with mends that were tried."""
    # A mend works only if the other parts fit, so theirs are reported too.
    hidden = [(part, [one]) for part in failure.unplanned if (one := hidden_conflict(part))]
    instances, blocked = failure.instances, [*failure.blocked.items(), *hidden]
    every = [conflict for _, conflicts in blocked for conflict in conflicts]
    claims = schedulability(instances, [instance.required_loads for instance in instances])
    channels = channels_to_add([instance for instance, _ in blocked], every, failure.most_channels)
    widening = [{"kind": "add-channels", "channels": channels}] if channels else []
    diagnostics = {}
    for instance, found in blocked:
        conflicts = [_at_tightest_spot(instance, conflict) for conflict in found]
        shedding = shedding_for(instance, conflicts)
        deadlines = later_deadlines(instance, conflicts)
        edits = timing_mends(instance, conflicts)
        covered = {cell for conflict in conflicts for cell in conflict.cells}
        for first, *copies in by_entry(instance, conflicts):
            # Whatever must go outside all the groups is listed with the first.
            beyond = set(instance.vertices) - covered if first is conflicts[0] else set()
            mends = [
                *_relaxing(instance, [first, *copies], deadlines),
                *_retiming(instance, first, edits),
                *_shedding(instance, beyond.union(first.cells), shedding),
                *widening,
            ]
            said = _diagnostic(instance, first, mends, len(every) > 1 + len(copies), claims)
            message = with_copies(said.message, len(copies))
            diagnostics[id(first)] = Spot(instance, first), replace(said, message=message)
    spots = worst_first(spot for spot, _ in diagnostics.values())
    ranked = _with_verdict(spots, [diagnostics[id(spot.conflict)][1] for spot in spots])
    return UndecidedError(ranked) if failure.undecided else RefusedError(ranked)


def _with_verdict(spots: Sequence[Spot], found: list[Diagnostic]) -> list[Diagnostic]:
    joined = overlapping(spots)
    for stretch, numbers in enumerate(joined):
        for n in numbers:
            found[n] = replace(found[n], data={**found[n].data, "stretch": stretch})
    stretches = [stretch_of([spots[n] for n in numbers]) for numbers in joined]
    mends = [
        mend | {"text": mend_text(mend, spots[0].part, bool(spots[1:]))}
        for mend in found[0].data["mends"]
        if mend["kind"] == "add-channels" or not spots[1:]
    ]
    whole = verdict(spots[0], found[0].message, stretches, [], mends)
    return [replace(found[0], data={**found[0].data, "verdict": whole}), *found[1:]]


def _at_tightest_spot(instance: Instance, conflict: Conflict) -> Conflict:
    """Gives counts to a conflict that a search found, and narrows an undecided one down."""
    if conflict.capacity or conflict.load:
        return conflict
    loads = instance.required_loads
    cells: Sequence[int] = [cell for cell in conflict.cells if loads[cell]]
    if conflict.cause == "undecided":
        cliques = (clique for cell in conflict.cells for clique in instance.cliques_of[cell])
        cells = max(cliques, key=lambda clique: sum(loads[cell] for cell in clique))
    load = sum(loads[cell] for cell in cells)
    return replace(conflict, cells=cells, load=load, capacity=instance.frame.capacity)


def _relaxing(
    instance: Instance, conflicts: Sequence[Conflict], deadlines: dict[int, int]
) -> Iterator[Mend]:
    flows = (flow for conflict in conflicts for flow in conflict.flows)
    later = [with_deadline(instance.flows[f].source, deadlines[f]) for f in flows if f in deadlines]
    if later:
        yield rewriting("relax-deadlines", later, instance)


def _retiming(instance: Instance, conflict: Conflict, edits: Mapping[str, Edit]) -> Iterator[Mend]:
    flows = [flow for loop in loops_in(instance, [conflict]) for flow in loop.flows]
    for kind, edit in edits.items():
        if rewritten := [edit[flow] for flow in flows if flow in edit]:
            yield rewriting(kind, rewritten, instance)


def _shedding(instance: Instance, cells: set[int], shedding: Shedding | None) -> Iterator[Mend]:
    if shedding:
        in_cells = (flow for cell in sorted(cells) for flow in instance.required_in[cell])
        flows = [flow for flow in in_cells if flow in shedding.flows]
        loads = {cell: shedding.loads[cell] for cell in sorted(cells) if cell in shedding.loads}
        freed = sum(instance.cells[cell].own_load - load for cell, load in loads.items())
        for cell in {instance.flows[flow].cell for flow in flows}:
            staying = [flow for flow in instance.required_in[cell] if flow not in shedding.flows]
            freed += instance.required_loads[cell] - instance.load(cell, staying)
        if flows or loads:
            yield {
                "kind": "shed",
                "grants": freed,
                "flows": [instance.flows[flow].source.name for flow in flows],
                "loads": {instance.cells[cell].source.name: load for cell, load in loads.items()},
            }


def _diagnostic(
    instance: Instance,
    conflict: Conflict,
    mends: list[Mend],
    one_of_many: bool,
    claims: Schedulability,
) -> Diagnostic:
    said = statement(instance, conflict)
    facts = cell_facts(instance, conflict.cells)
    vehicles = vehicle_facts(instance, conflict.cells)
    details = [] if conflict.flows else [*load_table([*facts, *vehicles], said.capacity), ""]
    details.append(said.grounds)
    if mends:
        details.append("Any one of these mends it:" if len(mends) > 1 else "This mends it:")
        details += [f"  - {mend_text(mend, instance, one_of_many)}" for mend in mends]
    heaviest = max(conflict.cells, key=instance.required_loads.__getitem__)
    fleet = {"vehicles": [one["station"] for one in vehicles], "vehicle_loads": vehicles}
    return Diagnostic(
        said.code,
        said.message,
        said.position or instance.cells[heaviest].source.origin.of("name"),
        said.hint,
        details=tuple(details),
        data={
            "cells": where(instance, conflict.cells),
            "load": conflict.load,
            "capacity": conflict.capacity,
            "proven": conflict.proven,
            **said.data,
            "c1": claims.c1,
            "c2": claims.c2,
            "loads": facts,
            **(fleet if vehicles else {}),
            "mends": mends,
        },
    )
