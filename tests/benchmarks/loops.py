"""Control loops: planted plants, the same beside CP-SAT, and what one more loop disturbs."""

import math
import random
import statistics
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec

from tests import brute_force
from tests.benchmarks.measuring import run, slowest
from tests.loop_plants import planted, tiny

SEEDS = range(20)
_BESIDE_A_RIVAL = range(6)


def tables(_):
    return [
        tiny_plants(),
        planted_plants(),
        edits(),
        *([beside_cp_sat()] if find_spec("ortools") else []),
    ]


def tiny_plants():
    yield "Random plants", "Plants", "Brute force's verdict and reward, proved"
    agreed = 0
    for some in (tiny(random.Random(seed)) for seed in range(500)):
        best, done = brute_force.best_reward(some), run(some)
        found = done.schedule and (done.schedule.admission.reward, done.schedule.admission.bound)
        agreed += (done.exit_code, found) == ((1, None) if best is None else (0, (best, best)))
    yield "up to 3 cells with loops, token buckets and retries", 500, agreed


def planted_plants():
    yield "Planted loops", "Fullness", "Solved", "Median", "Slowest solved"
    for name, reuse, fullness, seeds in (
        ("a station for each flow", 0, 0.8, SEEDS),
        ("a station for each flow", 0, 0.9, SEEDS),
        ("stations shared between loops", 0.7, 0.8, SEEDS[:10]),
    ):
        runs = [run(planted(seed, fullness, reuse)) for seed in seeds]
        solved = [done for done in runs if done.schedule]
        median = f"{statistics.median(done.seconds for done in runs):.2f} s"
        yield name, f"{fullness:.0%}", f"{len(solved)} of {len(runs)}", median, slowest(solved)


def edits():
    yield "One more loop", "Edits", "Other loops moved: median", "Most", "Edits that stretch one"
    for fullness in (0.6, 0.8):
        moved, stretched = [], 0
        for after in (planted(seed, fullness) for seed in SEEDS[:10]):
            flows = tuple(flow for flow in after.flows if not flow.name.startswith("l0-"))
            running = run(replace(after, flows=flows)).schedule
            now = run(after, running).schedule
            both = zip(running.cells, now.cells, strict=True)
            gone = {grant.flow for old, new in both for grant in set(old.grants) - set(new.grants)}
            moved.append(len({name.partition("-")[0] for name in gone}))
            delays = {flow.name: (flow.release, flow.worst_delay) for flow in now.flows}
            stretched += any(
                delays[flow.name][0] != flow.release or delays[flow.name][1] > flow.worst_delay
                for flow in running.flows
            )
        yield f"{fullness:.0%} full", len(moved), statistics.median(moved), max(moved), stretched


def beside_cp_sat():
    yield "Fullness", "Plants", "fbc solves", "CP-SAT solves, in ten times the time"
    for fullness in (0.8, 0.9):
        ours = [run(planted(seed, fullness)) for seed in _BESIDE_A_RIVAL]
        command = [sys.executable, "-m", __name__, str(fullness)]
        theirs = [
            subprocess.run([*command, str(seed), str(10 * done.seconds)], check=False).returncode
            for seed, done in zip(_BESIDE_A_RIVAL, ours, strict=True)
        ]
        yield f"{fullness:.0%}", len(ours), [d.exit_code for d in ours].count(0), theirs.count(0)


def cp_sat_solves(plant, seconds):
    """Each try is a pair, all different within a clique. The solver gets one worker."""
    import networkx
    from ortools.sat.python import cp_model

    model, slots = cp_model.CpModel(), plant.superframe.slots
    channels = len(plant.superframe.channels)
    tuned = [model.new_int_var(0, channels - 1, "") for _ in plant.stations]
    releases, offsets, pairs = {}, {}, [[] for _ in plant.cells]
    for flow in plant.flows:
        period, name = int(flow.period), flow.name.partition("-")[0]
        if name not in releases:
            auto = flow.release_asked == "auto"
            releases[name] = model.new_int_var(0, period - 1, "") if auto else flow.release_asked
        last = min(period, flow.deadline or math.inf) - 1
        offsets[flow.name] = own = [model.new_int_var(0, last, "") for _ in range(slots // period)]
        for k, offset in enumerate(own):
            for before in flow.after:
                model.add(offset > offsets[before][k] + flow.processing)
            if flow.jitter_limit == 0:
                model.add(offset == own[0])
            slot, pair = (
                model.new_int_var(0, slots - 1, ""),
                model.new_int_var(0, slots * channels, ""),
            )
            wraps = model.new_bool_var("") if k == len(own) - 1 else 0
            model.add(slot == releases[name] + k * period + offset - slots * wraps)
            model.add(pair == tuned[flow.station] * slots + slot)
            pairs[flow.cell].append(pair)
    graph = networkx.Graph({n: cell.neighbours for n, cell in enumerate(plant.cells)})
    for clique in networkx.find_cliques(graph):
        model.add_all_different([pair for cell in clique for pair in pairs[cell]])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    status = solver.solve(model)
    assert status != cp_model.INFEASIBLE, "a planted plant has a schedule"
    return status in (cp_model.OPTIMAL, cp_model.FEASIBLE)


if __name__ == "__main__":
    full, seed, limit = sys.argv[1:]
    sys.exit(not cp_sat_solves(planted(int(seed), float(full)), float(limit)))
