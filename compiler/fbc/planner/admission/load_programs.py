"""Integer programs over the cells' loads, for plants small enough to search."""

from collections.abc import Sequence
from typing import NamedTuple

from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.solvers.program import Outcome, Program
from fbc.planner.topology.cliques import Group


class Solved(NamedTuple):
    outcome: Outcome
    points: list[int] | None
    territories: list[int] | None = None
    """For each cell, a bit mask over the pairs, numbered from 0."""


def solve_over_rows(
    menus: Sequence[RewardProfile], rows: Sequence[CapacityConstraint], nodes: int
) -> Solved:
    program = Program()
    choices = [choose_one(program, menu) for menu in menus]
    loads = [load for load, _ in choices]
    for row in rows:
        program.require(((loads[cell], 1) for cell in row.cells), most=row.capacity)
    outcome = program.solve_integer(nodes)
    return Solved(outcome, outcome.values and _points(choices, outcome.values))


def solve_over_sets(
    menus: Sequence[RewardProfile], independent_sets: Sequence[Group], capacity: int, nodes: int
) -> Solved:
    """Exact on any graph: decides how many pairs each set of non-neighbours shares."""
    program = Program()
    choices = [choose_one(program, menu) for menu in menus]
    shares = [program.variable(most=capacity) for _ in independent_sets]
    program.require(((share, 1) for share in shares), most=capacity)
    for cell, (load, _) in enumerate(choices):
        held = [(s, 1) for s, cells in zip(shares, independent_sets, strict=True) if cell in cells]
        program.require([*held, (load, -1)], least=0)
    outcome = program.solve_integer(nodes)
    if outcome.values is None:
        return Solved(outcome, None)
    territories, start = [0] * len(menus), 0
    for share, cells in zip(shares, independent_sets, strict=True):
        for cell in cells:
            territories[cell] |= ((1 << outcome.values[share]) - 1) << start
        start += outcome.values[share]
    return Solved(outcome, _points(choices, outcome.values), territories)


def choose_one(program: Program, menu: RewardProfile) -> tuple[int, list[int]]:
    """A variable for the load, and one for each point of which exactly one is taken."""
    load = program.variable(most=menu.loads[-1])
    taken = [program.variable(gain=reward) for reward in menu.rewards]
    program.require(((variable, 1) for variable in taken), 1, 1)
    program.require([*zip(taken, menu.loads, strict=True), (load, -1)], 0, 0)
    return load, taken


def point_taken(taken: Sequence[int], values: Sequence[int]) -> int:
    return [values[variable] for variable in taken].index(1)


def _points(choices: Sequence[tuple[int, list[int]]], values: Sequence[int]) -> list[int]:
    return [point_taken(taken, values) for _, taken in choices]
