"""The independent-set program: decides how many colours each set of non-neighbours shares.

Every colouring has that form, so the program is exact on any graph, and its bound holds.
"""

from collections.abc import Sequence

from fbc.planner.admission.load_program import PointVariables
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.bitsets import first_n, lowest
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.solvers.program import Outcome, Program
from fbc.planner.topology.cliques import independent_sets
from fbc.planner.topology.graph import Graph

_MOST_CELLS = 60
"""Beyond this, even finding out that there are too many sets takes long."""


def solve_over_sets(
    graph: Graph, profiles: Sequence[RewardProfile], colours: int, meter: Meter
) -> tuple[Outcome, list[int] | None]:
    """The search's outcome and its best shares. A graph that is too large gets an empty one."""
    most = meter.limit(Parameters.independent_set_program_size)
    small = len(graph) <= _MOST_CELLS and sum(len(one.loads) for one in profiles) <= 2 * most
    if not small or (sets := independent_sets(graph, most)) is None:
        return Outcome(None, None), None
    program = Program()
    cells = [PointVariables.add(program, profile) for profile in profiles]
    counts = [program.variable(most=colours) for _ in sets]
    program.require(((count, 1) for count in counts), most=colours)
    for cell, variables in enumerate(cells):
        held = [(count, 1) for count, members in zip(counts, sets, strict=True) if cell in members]
        program.require([*held, (variables.load, -1)], least=0)
    nodes = meter.budget(Parameters.independent_set_program)
    outcome = program.solve_integer(nodes).loosened(sum(profile.error for profile in profiles))
    if (values := outcome.values) is None:
        return outcome, None
    shares, start = [0] * len(graph), 0
    for count, members in zip(counts, sets, strict=True):
        for cell in members:
            shares[cell] |= first_n(values[count]) << start
        start += values[count]
    return outcome, [lowest(shares[n], values[cell.load]) for n, cell in enumerate(cells)]
