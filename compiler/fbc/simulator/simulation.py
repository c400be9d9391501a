"""Replays traffic through a valid schedule's grants. It uses none of the bounds' formulas."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from random import Random

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Flow, Plant
from fbc.model.schedule import Schedule
from fbc.model.wording import counted, slots_text
from fbc.simulator.loops import step_loops
from fbc.simulator.replay import Observed, replay
from fbc.simulator.sources import greedy_releases, hardest_phases, random_releases
from fbc.verify.grant_index import GrantIndex, index_grants

_RELEASE_BUDGET = 2_000_000
"""Roughly how many releases are replayed in all, shared evenly among the queues."""
_GREEDY_SUPERFRAMES = 2
_RANDOM_SUPERFRAMES = 4
_RANDOM_RUNS = 20
_RANDOM_RUN_COST = 16
"""In greedy runs."""


@dataclass(frozen=True, slots=True)
class SimulatedFlow:
    """What a flow's queue went through, beside what the schedule promises. Times are in slots."""

    name: str
    cell: str
    observed_delay: int
    worst_delay: int | None
    observed_backlog: int
    worst_backlog: int | None
    deadline: int | None
    phases: int
    """How many of the superframe's slots a greedy source started in; 0 if it is timed."""
    cells: tuple[str, ...] = ()
    """Its route, if its station moves. Then `cell` is the first of these."""
    loop: str | None = None
    """If it is timed: the first flow of its loop. Only then does it have the fields below."""
    release: int | None = None
    observed_jitter: int | None = None
    jitter: int | None = None
    jitter_limit: int | None = None

    @property
    def exceeded(self) -> tuple[str, ...]:
        """Which of `worst_delay`, `worst_backlog` and `jitter` the simulation passed."""
        return tuple(key for key, _, _ in _excesses(self))


def simulate_flows(plant: Plant, schedule: Schedule, seed: int) -> list[SimulatedFlow]:
    """Simulates every flow that has grants, and lists them in the spec's order."""
    index = index_grants(plant, schedule)
    results = {flow.name: flow for flow in chain(_buckets(index, Random(seed)), _loops(index))}
    return [results[flow.name] for flow in plant.flows if flow.name in results]


def _buckets(index: GrantIndex, random: Random) -> Iterator[SimulatedFlow]:
    plant = index.plant
    queues = [queue for queue in index.queues() if not plant.flows[queue[0]].timed]
    for queue in queues:
        flows = [plant.flows[number] for number in queue]
        budget = _RELEASE_BUDGET // len(queues)
        seen, phases = _stress(flows, index.slots_of(queue), plant.superframe.slots, budget, random)
        for flow in flows:
            yield _beside_bounds(index, flow, seen, phases)


def _loops(index: GrantIndex) -> Iterator[SimulatedFlow]:
    for release, legs in step_loops(index):
        for flow, delays, backlog in legs:
            entries = index.entries.get(flow.name)
            yield replace(
                _beside_bounds(index, flow, Observed(max(delays), backlog), phases=0),
                loop=legs[0].flow.name,
                release=release,
                observed_jitter=max(delays) - min(delays),
                jitter=entries[-1].jitter if entries else None,
                jitter_limit=flow.jitter_limit,
            )


def _beside_bounds(index: GrantIndex, flow: Flow, seen: Observed, phases: int) -> SimulatedFlow:
    cells, entries = index.plant.cells, index.entries.get(flow.name)
    return SimulatedFlow(
        name=flow.name,
        cell=cells[flow.cell].name,
        observed_delay=seen.delay,
        worst_delay=entries[-1].worst_delay if entries else None,
        observed_backlog=seen.backlog,
        worst_backlog=entries[-1].worst_backlog if entries else None,
        deadline=flow.deadline,
        phases=phases,
        cells=tuple(cells[cell].name for cell in flow.cells),
    )


def _stress(
    flows: list[Flow], granted: list[int], length: int, budget: int, random: Random
) -> tuple[Observed, int]:
    """The worst that greedy and random sources do to one queue, and the phases tried."""
    greedy = greedy_releases(flows, _GREEDY_SUPERFRAMES * length)
    affordable = max(1, budget // (2 * len(greedy)))
    phases = list(islice(hardest_phases(granted, length), affordable))
    runs = [replay(greedy, phase, granted, length) for phase in phases]
    for _ in range(min(_RANDOM_RUNS, 1 + affordable // _RANDOM_RUN_COST)):
        releases = random_releases(flows, _RANDOM_SUPERFRAMES * length, random)
        runs.append(replay(releases, random.randrange(length), granted, length))
    worst = Observed(max(run.delay for run in runs), max(run.backlog for run in runs))
    return worst, len(phases)


def _excesses(flow: SimulatedFlow) -> Iterator[tuple[str, int, int]]:
    """The name of each bound that was passed, with what was seen and what is stated."""
    for key, seen, bound in (
        ("worst_delay", flow.observed_delay, flow.worst_delay),
        ("worst_backlog", flow.observed_backlog, flow.worst_backlog),
        ("jitter", flow.observed_jitter, flow.jitter),
    ):
        if seen is not None and bound is not None and seen > bound:
            yield key, seen, bound


def check_observations(schedule: Schedule, flows: list[SimulatedFlow]) -> Iterator[Diagnostic]:
    """An error for every bound that the simulation passed."""
    origins = {flow.name: flow.origin for flow in schedule.flows}
    for flow in flows:
        for key, observed, bound in _excesses(flow):
            event = {
                "worst_delay": f"took {slots_text(observed, schedule.superframe)}",
                "worst_backlog": f"held {counted(observed, 'fragment')}",
                "jitter": f"had delays {slots_text(observed, schedule.superframe)} apart",
            }[key]
            yield Diagnostic(
                codes.BOUND_EXCEEDED,
                f"flow {flow.name} {event}, but the schedule states a `{key}` of {bound:,}",
                origins[flow.name].of(key),
                hint=usual_hint(codes.BOUND_EXCEEDED),
                data={"flow": flow.name, "field": key, "observed": observed, "bound": bound},
            )
