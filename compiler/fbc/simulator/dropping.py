"""Drops frames at random, and in the worst pattern that `retries` allows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import merge
from itertools import islice, repeat
from random import Random

from fbc.model.loops import upstream_of
from fbc.model.plant import Flow, Plant
from fbc.model.schedule import Schedule
from fbc.simulator.links import random_link
from fbc.simulator.loops import SteppedLoop, step_loops
from fbc.simulator.loss_results import FlowLosses, Promise, promise_of
from fbc.simulator.messages import Path, send_around_loop, send_through_queue
from fbc.simulator.receiver import Receiver
from fbc.simulator.sources import hardest_phases, prompt_messages, random_messages
from fbc.verify.grant_index import GrantIndex, index_grants

_WORST_BUDGET = 200_000
"""Roughly how many messages meet the worst pattern in all, shared evenly among the queues."""
_WORST_SUPERFRAMES = 2


@dataclass(frozen=True, slots=True)
class Losses:
    """What lost frames did to each flow that has grants, in the spec's order."""

    flows: tuple[FlowLosses, ...]
    rate: Fraction | None
    """The loss that stood in for the spec's, if one did."""
    plant: Plant
    """As it was simulated: with that loss."""


def drop_frames(
    plant: Plant, schedule: Schedule, seed: int, messages: int, rate: Fraction | None = None
) -> Losses:
    """Shares at least so many messages among the queues and loops that have a loss."""
    if rate is not None:
        plant = replace(plant, flows=tuple(replace(flow, loss=rate) for flow in plant.flows))
    index, random = index_grants(plant, schedule), Random(seed)
    queues = [[plant.flows[number] for number in queue] for queue in index.queues()]
    queues = [flows for flows in queues if not flows[0].timed]
    loops = list(step_loops(index))
    groups = [*queues, *([leg.flow for leg in loop.legs] for loop in loops)]
    share = -(-messages // max(1, sum(len(flows) for flows in groups if _lossy(flows))))

    results = {}
    for flows, loop in zip(groups, [*repeat(None, len(queues)), *loops], strict=True):
        upstream = upstream_of(flows)
        promises = [promise_of(index, flow, upstream[flow.name], rate) for flow in flows]
        chance, worst = _paths(flows, promises, random)
        rounds = share if _lossy(flows) else 0
        if loop is None:
            _random_queue(index, chance, rounds * len(flows), random)
            _worst_queue(index, worst, _WORST_BUDGET // len(queues))
        else:
            _run_loop(loop, chance, worst, rounds)
        for promise, one, other in zip(promises, chance, worst, strict=True):
            results[one.flow.name] = FlowLosses(one.flow, promise, one.receiver, other.receiver)
    return Losses(tuple(results[f.name] for f in plant.flows if f.name in results), rate, plant)


def _lossy(flows: Sequence[Flow]) -> bool:
    return any(flow.loss is not None for flow in flows)


def _paths(
    flows: Sequence[Flow], promises: Sequence[Promise], random: Random
) -> tuple[list[Path], list[Path]]:
    """Paths that lose frames at random, and paths on which every message needs every try."""
    chance, worst = [], []
    for flow, promise in zip(flows, promises, strict=True):
        chance.append(Path(flow, random_link(flow, random), Receiver(flow, promise.limit)))
        # Each phase starts time afresh, which no watchdog could follow.
        unwatched = replace(flow, watchdog=None)
        worst.append(Path(flow, repeat(flow.retries), Receiver(unwatched, promise.limit)))
    return chance, worst


def _run_loop(loop: SteppedLoop, chance: list[Path], worst: list[Path], rounds: int) -> None:
    send_around_loop(loop, chance, rounds)
    send_around_loop(loop, worst, len(loop.legs[0].delays))


def _random_queue(index: GrantIndex, paths: list[Path], messages: int, random: Random) -> None:
    length = index.plant.superframe.slots
    sources = [random_messages(path.flow, length, random) for path in paths]
    _send(index, paths, _granted(index, paths), islice(_merged(sources), messages))


def _worst_queue(index: GrantIndex, paths: list[Path], budget: int) -> None:
    """Starts all the queue's flows at once, in each phase. They take turns to be the last in."""
    length, granted = index.plant.superframe.slots, _granted(index, paths)
    sources = [prompt_messages(path.flow, _WORST_SUPERFRAMES * length) for path in paths]
    messages = list(_merged(list(map(iter, sources))))
    phases = hardest_phases(granted, length)
    runs = ((phase, last) for phase in phases for last in range(len(paths)))
    for phase, last in islice(runs, max(1, budget // len(messages))):
        order = sorted((slot, place == last, place) for slot, place in messages)
        _send(index, paths, granted, ((phase + slot, place) for slot, _, place in order))


def _merged(sources: list[Iterator[int]]) -> Iterator[tuple[int, int]]:
    return merge(*(zip(slots, repeat(place)) for place, slots in enumerate(sources)))


def _granted(index: GrantIndex, paths: list[Path]) -> list[int]:
    return index.slots_of([index.flow_numbers[path.flow.name] for path in paths])


def _send(
    index: GrantIndex, paths: list[Path], granted: list[int], messages: Iterator[tuple[int, int]]
) -> None:
    length, blind = index.plant.superframe.slots, index.plant.rules.blind_copies
    send_through_queue(messages, paths, granted, length, blind=blind)
