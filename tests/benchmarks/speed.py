"""The whole command, from process start to the last file, each time beside its yardstick."""

import importlib.util
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

from fbc.emit import render_report
from fbc.model.wording import reward_text
from fbc.planner.admission.cell_profiles import cell_profiles
from fbc.planner.instance.lowering import lower
from fbc.planner.search.strategies.admission import best_loads
from tests import layouts
from tests.benchmarks.measuring import python, run
from tests.benchmarks.workloads import large_plant, oversubscribed, rt_wifi_spec
from tests.plants import with_options
from tests.specs import spec_text

PAPER = Path(__file__).parents[2] / "examples" / "paper.yaml"
SAFE_LOAD = "import sys, yaml; yaml.safe_load(open(sys.argv[1]))"
QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
IMPORTS = "import yaml, jsonschema, jinja2, typer, numpy"


def tables(_):
    return [commands(), opening_the_report(), against_solvers(), against_the_papers_methods()]


def compiling(spec):
    with tempfile.TemporaryDirectory() as folder:
        return python("-m", "fbc", "compile", spec, "-o", Path(folder) / "build")


def unchanged(spec):
    """Checking a folder that is up to date, and its yardstick."""
    folder = spec.with_suffix("")
    python("-m", "fbc", "compile", spec, "-o", folder)
    checking = partial(python, "-m", "fbc", "check", spec, "--against", folder)
    return checking, "compiling it", partial(compiling, spec)


def side_by_side(name, ours, beside, theirs, repeats):
    """Medians of runs that take turns."""
    runs = [(ours(), theirs()) for _ in range(repeats)]
    mine, other = (statistics.median(pair[side].seconds for pair in runs) for side in (0, 1))
    peak = max(pair[0].megabytes for pair in runs)
    return name, f"{mine:.2f} s", f"{peak:.0f} MB", beside, f"{other:.2f} s", f"{mine / other:.2f}"


def commands():
    yield "Command", "Time", "Memory", "Beside", "Time", "Ratio"
    with tempfile.TemporaryDirectory() as folder:

        def saved(name, plant):
            (path := Path(folder) / f"{name}.yaml").write_text(spec_text(plant))
            return path

        def grid(rows, columns):
            graph = layouts.hexagonal(rows, columns)
            return saved(rows, oversubscribed(graph, 40, random.Random(0), tuning="fixed"))

        def scaled(name, bigger, usual):
            both = lambda: compiling(bigger), "the usual size", lambda: compiling(usual)
            return side_by_side(name, *both, repeats=1)

        large = saved("large", large_plant())
        loading = "`yaml.safe_load`", lambda: python("-c", SAFE_LOAD, large)
        yield side_by_side("the large plant", lambda: compiling(large), *loading, repeats=3)
        yield side_by_side("`check --against` of it", *unchanged(large), repeats=3)
        for stations in (10, 25):
            (driver := Path(folder) / "rt-wifi.yaml").write_text(rt_wifi_spec(stations))
            both = partial(compiling, driver), "the large plant", partial(compiling, large)
            yield side_by_side(f"RT-WiFi, {200 * stations:,} stations", *both, repeats=3)
        importing = "importing the libraries", lambda: python("-c", IMPORTS)
        yield side_by_side("the paper's example", lambda: compiling(PAPER), *importing, repeats=9)
        yield scaled("10 x the cells and flows", saved("long", large_plant(cells=2000)), large)
        yield scaled("10 x the grid with fixed stations", grid(25, 40), grid(10, 10))
        yield scaled("10 x the slots", saved("fine", large_plant(slots=1000)), large)


def opening_the_report():
    yield "Report", "Size", "Opens in Chromium in"
    if not (chromium := shutil.which("chromium")):
        return
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        (report := Path(folder) / "report.html").write_bytes(
            render_report(run(large_plant()).schedule)
        )
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET_BROWSER).new_page()
        start = time.perf_counter()
        page.goto(report.as_uri())
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        seconds = time.perf_counter() - start
        yield "the large plant", f"{report.stat().st_size / 1e6:.1f} MB", f"{seconds:.2f} s"


def against_solvers():
    yield "Admission", "Solver", "Time", "Reward", "Bound"
    for hops in (1, 2):
        plant = large_plant(hops)
        start = time.perf_counter()
        instance = lower(plant)
        choice = best_loads(instance, instance.topology.cliques, instance.meter())
        seconds = time.perf_counter() - start
        profiles = zip(cell_profiles(instance), choice.points, strict=True)
        reward = sum(cell.total.rewards[point] for cell, point in profiles)
        name = f"{hops} hop{'s' * (hops > 1)}"
        yield name, "fbc", f"{seconds:.2f} s", reward_text(reward), reward_text(choice.bound)
        for solver, package in {"HiGHS": "highspy", "CP-SAT": "ortools"}.items():
            figures = "not installed", ""
            if importlib.util.find_spec(package):
                rival = ["-m", "tests.benchmarks.rivals", solver, str(hops), str(50 * seconds)]
                figures = subprocess.check_output([sys.executable, *rival], text=True).split()
            yield "", solver, f"{50 * seconds:.0f} s", *figures


def against_the_papers_methods():
    methods = "auto", "exhaustive", "dp", "approx"
    yield "Cells", "Flows", "Slots", *(f"`{method}`" for method in methods)
    for cells, each, slots in ((3, 3, 2), (4, 3, 3), (10, 8, 10), (20, 15, 30), (200, 50, 100)):
        heaviest = 500 // each
        plant = oversubscribed(layouts.chain(cells), each, random.Random(0), slots, None, heaviest)
        runs = [run(with_options(plant, admission=method)) for method in methods]
        texts = [f"{r.earnings[0]} in {r.earnings[3]}" if r.schedule else "refused" for r in runs]
        yield cells, f"{cells * each:,}", slots, *texts
