"""The rows by which an integer program holds a cell and its routes to the cell's radios."""

from collections.abc import Mapping, Sequence

from fbc.planner.instance.instance import Instance
from fbc.planner.solvers.program import Program


def share_radios(program: Program, instance: Instance, used: Mapping[int, Sequence[int]]) -> None:
    """`used` has, for each cell in the program, a variable for its use of each channel."""
    for host, cells in instance.shared_radios.items():
        if sharing := [used[cell] for cell in cells if cell in used]:
            tuned = [program.variable() for _ in instance.grid.channels]
            program.require(((radio, 1) for radio in tuned), most=instance.cells[host].radios)
            for variables in sharing:
                for variable, radio in zip(variables, tuned, strict=True):
                    program.require([(variable, 1), (radio, -1)], most=0)
