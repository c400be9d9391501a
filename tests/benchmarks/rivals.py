"""The paper's integer program, (11) and (12), in a general solver on one thread.

Run as `python -m tests.benchmarks.rivals SOLVER HOPS SECONDS`, so that no solver shares fbc's
process. Prints the reward found and the bound.
"""

import math
import sys

from fbc.planner.topology.c1 import c1_rows
from tests.benchmarks.workloads import large_plant


def program(plant):
    """The flows' rewards, and each row's flows with their grants."""
    by_cell = [[] for _ in plant.cells]
    for index, flow in enumerate(plant.flows):
        by_cell[flow.cell].append((index, flow.least_grants(plant.superframe.slots)))
    rows = [
        [term for cell in row for term in by_cell[cell]]
        for row in c1_rows([cell.neighbours for cell in plant.cells])
    ]
    return [flow.reward // 1000 for flow in plant.flows], rows, plant.superframe.capacity


def highs(rewards, rows, capacity, seconds):
    import highspy

    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": seconds}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    taken = [solver.addBinary(obj=reward) for reward in rewards]
    for row in rows:
        solver.addConstr(solver.qsum(grants * taken[flow] for flow, grants in row) <= capacity)
    solver.maximize()
    return solver.getInfo().objective_function_value, solver.getInfo().mip_dual_bound


def cp_sat(rewards, rows, capacity, seconds):
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [model.new_bool_var("") for _ in rewards]
    for row in rows:
        model.add(sum(grants * taken[flow] for flow, grants in row) <= capacity)
    model.maximize(sum(reward * one for reward, one in zip(rewards, taken, strict=True)))
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    solver.solve(model)
    return solver.objective_value, solver.best_objective_bound


if __name__ == "__main__":
    name, hops, limit = sys.argv[1:]
    solve = {"HiGHS": highs, "CP-SAT": cp_sat}[name]
    reward, bound = solve(*program(large_plant(hops=int(hops))), float(limit))
    print(round(reward), math.floor(bound + 1e-6))
