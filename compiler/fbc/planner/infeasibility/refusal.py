"""The report for required traffic that does not fit: where, how sure, why, and what to do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from fbc.model.diagnostics import Diagnostic, FbcError, RefusedError, UndecidedError
from fbc.model.plant import Rules
from fbc.model.refusal import Refusal
from fbc.planner.infeasibility.copies import by_entry, with_copies
from fbc.planner.infeasibility.leeway import Leeway
from fbc.planner.infeasibility.load_table import cell_facts, load_table, vehicle_facts
from fbc.planner.infeasibility.mends.kind import Mend
from fbc.planner.infeasibility.mends.search import mends_for
from fbc.planner.infeasibility.mends.trial import hidden_conflict
from fbc.planner.infeasibility.statements import statement
from fbc.planner.infeasibility.stretches import Spot, overlapping, stretch_of, worst_first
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

    @property
    def undecided(self) -> bool:
        """Whether the search merely gave up."""
        return all(found.cause == "undecided" for some in self.blocked.values() for found in some)


def refusal(failure: Failure, leeway: Leeway) -> FbcError:
    """The error to raise: a diagnostic for each group, worst first, with mends that were tried."""
    # A mend works only if the other parts fit, so theirs are reported too.
    hidden = {part: [one] for part in failure.unplanned if (one := hidden_conflict(part))}
    blocked = {
        part: [_at_tightest_spot(part, conflict) for conflict in conflicts]
        for part, conflicts in {**failure.blocked, **hidden}.items()
    }
    mends = mends_for(worst_first(Spot(p, one) for p in blocked for one in blocked[p]), leeway)

    copies = {id(one): rest for p in blocked for one, *rest in by_entry(p, blocked[p])}
    spots = worst_first(Spot(p, one) for p in blocked for one in blocked[p] if id(one) in copies)
    joined = overlapping(spots)
    stretches = [stretch_of([spots[number] for number in numbers]) for numbers in joined]
    stretch = {number: index for index, numbers in enumerate(joined) for number in numbers}
    claims = schedulability(failure.instances, [part.required_loads for part in failure.instances])

    diagnostics = []
    for number, (spot, share) in enumerate(zip(spots, _shares(spots, mends), strict=True)):
        found = _diagnostic(spot, leeway.plant.rules)
        message = with_copies(found.message, len(copies[id(spot.conflict)]))
        data = {**found.data, "c1": claims.c1, "c2": claims.c2, "stretch": stretch[number]}
        data["mends"] = [mend.data for mend in share]
        if number:
            advice = _advice(share, "This group's share of each mend:")
        else:
            data["verdict"] = whole = verdict(spot, message, failure.undecided, stretches, mends)
            advice = [*_context(whole), *_advice(mends, _heading(mends, bool(spots[1:])))]
        details = (*found.details, *advice)
        diagnostics.append(replace(found, message=message, details=details, data=data))
    return UndecidedError(diagnostics) if failure.undecided else RefusedError(diagnostics)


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


def _shares(spots: Sequence[Spot], mends: Sequence[Mend]) -> Iterator[list[Mend]]:
    """Each group's share of each mend. What lies outside all of a part's is in its first."""
    outside = {part: set(part.vertices) for part in {spot.part for spot in spots}}
    for part, conflict in spots:
        outside[part].difference_update(conflict.cells)
    for part, conflict in spots:
        cells = sorted(outside.pop(part, set()).union(conflict.cells))
        shares = (mend.within(part, cells) for mend in mends)
        yield [share for share in shares if not share.edit.is_empty]


def _diagnostic(spot: Spot, rules: Rules) -> Diagnostic:
    """What is said of one group, without its mends."""
    instance, conflict = spot
    said = statement(instance, conflict, rules)
    facts = cell_facts(instance, conflict.cells)
    vehicles = vehicle_facts(instance, conflict.cells)
    table = [] if conflict.flows else [*load_table([*facts, *vehicles], said.capacity), ""]
    heaviest = max(conflict.cells, key=instance.required_loads.__getitem__)
    fleet = {"vehicles": [one["station"] for one in vehicles], "vehicle_loads": vehicles}
    return Diagnostic(
        said.code,
        said.message,
        said.position or instance.cells[heaviest].source.origin.of("name"),
        said.hint,
        details=(*table, said.grounds),
        data={
            "cells": where(instance, conflict.cells),
            "load": conflict.load,
            "capacity": conflict.capacity,
            "proven": conflict.proven,
            **said.data,
            "loads": facts,
            **(fleet if vehicles else {}),
        },
    )


def _context(whole: Refusal) -> Iterator[str]:
    if extent := whole["stretches"][0]["summary"]:
        yield extent
    if whole["why"]:
        total, *examples = whole["why"]
        yield from ("", total, *_bullets(examples))


def _heading(mends: Sequence[Mend], several_groups: bool) -> str:
    what = "the whole plant" if several_groups else "it"
    return (
        f"Any one of these mends {what}, the gentlest first:"
        if mends[1:]
        else f"This mends {what}:"
    )


def _advice(mends: Sequence[Mend], heading: str) -> list[str]:
    return ["", heading, *_bullets([mend.text for mend in mends])] if mends else []


def _bullets(texts: Sequence[str]) -> list[str]:
    return [f"  - {text}" for text in texts]
