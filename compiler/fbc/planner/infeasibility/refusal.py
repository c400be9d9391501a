"""The report for required traffic that does not fit: where, how sure, and what to do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fbc.model.diagnostics import Diagnostic, FbcError, RefusedError, UndecidedError
from fbc.model.plant import Superframe
from fbc.model.schedule import Schedulability
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.infeasibility.load_table import cell_facts, load_table
from fbc.planner.infeasibility.mends import (
    Shedding,
    channels_to_add,
    hidden_obstacle,
    later_deadlines,
    shedding_for,
)
from fbc.planner.infeasibility.statements import statement
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.result.schedulability import schedulability

_MOST_NAMES = 12

Mend = dict[str, Any]


@dataclass(frozen=True)
class Impasse:
    problems: Sequence[Instance]
    """All the plant's parts."""
    blocked: Sequence[tuple[Instance, Sequence[Conflict]]]

    unplanned: Sequence[Instance] = ()
    """Parts that have no evident obstacle, and were not looked at further."""

    @property
    def undecided(self) -> bool:
        return all(found.cause == "undecided" for _, some in self.blocked for found in some)


def refusal(impasse: Impasse) -> FbcError:
    # A mend works only if the other parts fit, so theirs are reported too.
    hidden = [(part, [one]) for part in impasse.unplanned if (one := hidden_obstacle(part))]
    problems, blocked = impasse.problems, [*impasse.blocked, *hidden]
    every = [obstacle for _, obstacles in blocked for obstacle in obstacles]
    claims = schedulability(problems, [problem.traffic.required_loads for problem in problems])
    channels = channels_to_add([problem for problem, _ in blocked], every)
    widening = [{"kind": "add-channels", "channels": channels}] if channels else []
    diagnostics = []
    for problem, found in blocked:
        obstacles = [_at_tightest_spot(problem, obstacle) for obstacle in found]
        shedding = shedding_for(problem, obstacles)
        deadlines = later_deadlines(problem, obstacles)
        covered = {cell for obstacle in obstacles for cell in obstacle.cells}
        for obstacle in obstacles:
            # Whatever must go outside all the groups is listed with the first.
            beyond = set(problem.cells) - covered if obstacle is obstacles[0] else set()
            mends = [
                *_relaxing(problem, obstacle, deadlines),
                *_shedding(problem, beyond.union(obstacle.cells), shedding),
                *widening,
            ]
            diagnostics.append(_diagnostic(problem, obstacle, mends, len(every) > 1, claims))
    return UndecidedError(diagnostics) if impasse.undecided else RefusedError(diagnostics)


def _at_tightest_spot(problem: Instance, obstacle: Conflict) -> Conflict:
    """Gives counts to an obstacle that a search found, and narrows an undecided one down."""
    if obstacle.capacity or obstacle.load:
        return obstacle
    loads = problem.traffic.required_loads
    cells: Sequence[int] = [cell for cell in obstacle.cells if loads[cell]]
    if obstacle.cause == "undecided":
        cliques = (clique for cell in obstacle.cells for clique in problem.cliques_of[cell])
        cells = max(cliques, key=lambda clique: sum(loads[cell] for cell in clique))
    load = sum(loads[cell] for cell in cells)
    return replace(obstacle, cells=cells, load=load, capacity=problem.plant.superframe.capacity)


def _relaxing(problem: Instance, obstacle: Conflict, deadlines: dict[int, int]) -> Iterator[Mend]:
    later = {problem.plant.flows[f].name: deadlines[f] for f in obstacle.flows if f in deadlines}
    if later:
        yield {"kind": "relax-deadlines", "deadlines": later}


def _shedding(problem: Instance, cells: set[int], shedding: Shedding | None) -> Iterator[Mend]:
    plant, traffic = problem.plant, problem.traffic
    if shedding:
        in_cells = (flow for cell in sorted(cells) for flow in traffic.required_in[cell])
        flows = [flow for flow in in_cells if flow in shedding.flows]
        loads = {cell: shedding.loads[cell] for cell in sorted(cells) if cell in shedding.loads}
        freed = sum(plant.cells[cell].load - load for cell, load in loads.items())
        for cell in {plant.flows[flow].cell for flow in flows}:
            staying = [flow for flow in traffic.required_in[cell] if flow not in shedding.flows]
            freed += traffic.required_loads[cell] - traffic.load(cell, staying)
        if flows or loads:
            yield {
                "kind": "shed",
                "grants": freed,
                "flows": [plant.flows[flow].name for flow in flows],
                "loads": {plant.cells[cell].name: load for cell, load in loads.items()},
            }


def _mend_text(mend: Mend, frame: Superframe, one_of_many: bool) -> str:
    if mend["kind"] == "relax-deadlines":
        later = [f"{flow} to {slots_text(n, frame)}" for flow, n in mend["deadlines"].items()]
        return f"relax the deadline of {listed(later, _MOST_NAMES)}"
    if mend["kind"] == "add-channels":
        return f"add {counted(mend['channels'], 'channel')}" + ", for the whole plant" * one_of_many
    steps = (
        [f"make {listed(mend['flows'], _MOST_NAMES)} optional with a `reward`"]
        if mend["flows"]
        else []
    )
    lowered = [f"{cell} to {load:,}" for cell, load in mend["loads"].items()]
    steps += [f"lower the `load` of {listed(lowered, _MOST_NAMES)}"] if lowered else []
    cut_short = max(len(mend["flows"]), len(lowered)) > _MOST_NAMES
    where = " (--format json lists them all)" if cut_short else ""
    return f"shed {counted(mend['grants'], 'grant')}: {', and '.join(steps)}{where}"


def _diagnostic(
    problem: Instance,
    obstacle: Conflict,
    mends: list[Mend],
    one_of_many: bool,
    claims: Schedulability,
) -> Diagnostic:
    said = statement(problem, obstacle)
    facts = cell_facts(problem, obstacle.cells)
    details = [] if obstacle.flows else [*load_table(facts, said.capacity), ""]
    details.append(said.grounds)
    if mends:
        details.append("Any one of these mends it:" if len(mends) > 1 else "This mends it:")
        details += [
            f"  - {_mend_text(mend, problem.plant.superframe, one_of_many)}" for mend in mends
        ]
    heaviest = max(obstacle.cells, key=problem.traffic.required_loads.__getitem__)
    return Diagnostic(
        said.code,
        said.message,
        said.position or problem.plant.cells[heaviest].origin.of("name"),
        said.hint,
        details=tuple(details),
        data={
            "cells": [fact["cell"] for fact in facts],
            "load": obstacle.load,
            "capacity": obstacle.capacity,
            "proven": obstacle.proven,
            **said.data,
            "c1": claims.c1,
            "c2": claims.c2,
            "loads": facts,
            "mends": mends,
        },
    )
