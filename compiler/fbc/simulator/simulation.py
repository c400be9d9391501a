"""Replays traffic through a valid schedule's grants. It uses none of the bounds' formulas."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from random import Random

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Flow, Plant
from fbc.model.schedule import Schedule
from fbc.model.wording import counted, slots_text
from fbc.simulator.replay import Observed, replay
from fbc.simulator.sources import greedy_releases, random_releases
from fbc.verify.grant_index import index_grants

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
    """How many of the superframe's slots a greedy source started in."""
    cells: tuple[str, ...] = ()
    """Its route, if its station moves. Then `cell` is the first of these."""

    @property
    def exceeded(self) -> tuple[str, ...]:
        """Which of `worst_delay` and `worst_backlog` the simulation passed."""
        figures = {
            "worst_delay": (self.observed_delay, self.worst_delay),
            "worst_backlog": (self.observed_backlog, self.worst_backlog),
        }
        return tuple(
            key for key, (seen, bound) in figures.items() if bound is not None and seen > bound
        )


def simulate_flows(plant: Plant, schedule: Schedule, seed: int) -> list[SimulatedFlow]:
    """Simulates every flow that has grants, and lists them in the spec's order."""
    index = index_grants(plant, schedule)
    queues = index.queues()
    promised = {flow.name: (flow.worst_delay, flow.worst_backlog) for flow in schedule.flows}
    random = Random(seed)
    results = {}
    for queue in queues:
        flows = [plant.flows[number] for number in queue]
        budget = _RELEASE_BUDGET // len(queues)
        seen, phases = _stress(flows, index.slots_of(queue), plant.superframe.slots, budget, random)
        for number, flow in zip(queue, flows, strict=True):
            worst_delay, worst_backlog = promised.get(flow.name, (None, None))
            results[number] = SimulatedFlow(
                name=flow.name,
                cell=plant.cells[flow.cell].name,
                observed_delay=seen.delay,
                worst_delay=worst_delay,
                observed_backlog=seen.backlog,
                worst_backlog=worst_backlog,
                deadline=flow.deadline,
                phases=phases,
                cells=tuple(plant.cells[cell].name for cell in flow.cells),
            )
    return [results[number] for number in sorted(results)]


def _stress(
    flows: list[Flow], granted: list[int], length: int, budget: int, random: Random
) -> tuple[Observed, int]:
    """The worst that greedy and random sources do to one queue, and the phases tried."""
    greedy = greedy_releases(flows, _GREEDY_SUPERFRAMES * length)
    affordable = max(1, budget // (2 * len(greedy)))
    phases = list(islice(_phases(granted, length), affordable))
    runs = [replay(greedy, phase, granted, length) for phase in phases]
    for _ in range(min(_RANDOM_RUNS, 1 + affordable // _RANDOM_RUN_COST)):
        releases = random_releases(flows, _RANDOM_SUPERFRAMES * length, random)
        runs.append(replay(releases, random.randrange(length), granted, length))
    worst = Observed(max(run.delay for run in runs), max(run.backlog for run in runs))
    return worst, len(phases)


def _phases(granted: list[int], length: int) -> Iterator[int]:
    """Every slot, the hardest first: those that just miss a grant with a long wait after it."""
    following = [*granted[1:], granted[0] + length]
    waits = {slot: after - slot for slot, after in zip(granted, following, strict=True)}
    hardest = sorted(waits, key=waits.__getitem__, reverse=True)
    return chain(hardest, (slot for slot in range(length) if slot not in waits))


def check_observations(schedule: Schedule, flows: list[SimulatedFlow]) -> Iterator[Diagnostic]:
    """An error for every bound that the simulation passed."""
    origins = {flow.name: flow.origin for flow in schedule.flows}
    for flow in flows:
        for key in flow.exceeded:
            if key == "worst_delay":
                observed, bound = flow.observed_delay, flow.worst_delay
                event = f"took {slots_text(observed, schedule.superframe)}"
            else:
                observed, bound = flow.observed_backlog, flow.worst_backlog
                event = f"held {counted(observed, 'fragment')}"
            yield Diagnostic(
                codes.BOUND_EXCEEDED,
                f"flow {flow.name} {event}, but the schedule states a `{key}` of {bound:,}",
                origins[flow.name].of(key),
                hint=usual_hint(codes.BOUND_EXCEEDED),
                data={"flow": flow.name, "field": key, "observed": observed, "bound": bound},
            )
