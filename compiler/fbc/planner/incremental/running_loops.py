"""Holds running loops to their releases, and to the delays that they have now."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from fbc.model.schedule import ScheduledFlow
from fbc.planner.bitsets import mask_of
from fbc.planner.incremental.baseline import Baseline
from fbc.planner.incremental.kept_grants import running_pairs
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.lowered import Queue
from fbc.planner.instance.timing import Timetable, keeps_time, retimed, settled
from fbc.planner.meter import Budget
from fbc.planner.result.timings import timings_by_name
from fbc.planner.slots.insertion import regranted
from fbc.planner.slots.negotiation import Homes, negotiate
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.refill import refill
from fbc.planner.slots.shortening import shortened, timetable_of
from fbc.planner.slots.sweep import Allocation


def with_releases_held(instance: Instance, baseline: Baseline) -> Instance:
    """The instance in which each release that fbc chose for the baseline is fixed."""
    return _holding(instance, _chosen_releases(instance, baseline))


def with_delays_held(instance: Instance, baseline: Baseline) -> Iterator[Instance]:
    """The instance in which no untouched flow gets slower or less steady, if any could.

    Then the one in which only the loops that are untouched as a whole are held to that.
    """
    running = (baseline.untouched.get(flow.source.name) for flow in instance.flows)
    untouched = {index: old for index, old in enumerate(running) if old}
    whole = [loop for loop in instance.loops if all(flow in untouched for flow in loop.flows)]
    in_whole = {flow: untouched[flow] for loop in whole for flow in loop.flows}
    for some in [untouched] if in_whole == untouched else [untouched, in_whole]:
        if (held := _no_slower(instance, some)) is not instance:
            yield held


def negotiated_around(
    instance: Instance, baseline: Baseline, flows: Collection[int], budget: Budget
) -> PartialSchedule:
    """Negotiates for these flows from their running grants. With no budget, only newcomers move."""
    pairs = [running_pairs(instance, cell, baseline, flows) for cell in instance.vertices]
    allocations = [
        Allocation(
            [flow for flow in instance.flows_in[cell] if flow in flows],
            _tuning(instance, cell, queues),
            mask_of(pair for some in queues.values() for pair in some),
        )
        for cell, queues in enumerate(pairs)
    ]
    timetables = {}
    for loop in instance.loops:
        held = [pairs[instance.flows[f].cell].get(instance.queues[f], []) for f in loop.flows]
        for release in _running_release(instance, loop, baseline):
            timetables[loop] = Timetable(release, held)
    return negotiate(instance, allocations, budget, 0, Homes(pairs, timetables))


def tidied(schedule: PartialSchedule, baseline: Baseline) -> PartialSchedule:
    """Gives loops their running releases where those work, and shortens the new and the slower."""
    instance, carried = schedule.instance, set(schedule.flows())
    chosen = {
        loop: Timetable(release, timetable_of(schedule, loop).pairs)
        for loop, release in _chosen_releases(instance, baseline).items()
        if loop.flows[0] in carried
    }
    if kept := {loop.flows: one for loop, one in chosen.items() if keeps_time(loop, one)}:
        instance = _holding(instance, {n: kept[n.flows].release for n in chosen if n.flows in kept})
        timetables = {loop: kept[loop.flows] for loop in instance.loops if loop.flows in kept}
        schedule = regranted(schedule, settled(instance, timetables))
    timings, movable = timings_by_name(schedule), set[int]()
    for loop in instance.loops:
        names = [instance.flows[flow].source.name for flow in loop.flows]
        delays = [timings[name]["worst_delay"] for name in names if name in timings]
        before = [baseline.timed[name].worst_delay or 0 for name in names if name in baseline.timed]
        if max(delays, default=0) > max(before, default=0):
            movable.update(loop.flows)
    return shortened(schedule, instance.meter(), movable)


def with_dropped_retimed(schedule: PartialSchedule, instance: Instance) -> PartialSchedule:
    """Lets optional flows that their running timing has kept out try any that `instance` allows."""
    if not instance.loops:
        return schedule
    carried, flows = set(schedule.flows()), list(schedule.instance.flows)
    left_out = (flow for loop in instance.loops for flow in loop.flows if flow not in carried)
    if dropped := [flow for flow in left_out if flows[flow] != instance.flows[flow]]:
        for flow in dropped:
            flows[flow] = instance.flows[flow]
        schedule = regranted(schedule, schedule.instance.varied(flows=tuple(flows)))
        refill(schedule, dropped)
    return schedule


def _no_slower(instance: Instance, running: Mapping[int, ScheduledFlow]) -> Instance:
    flows = list(instance.flows)
    for index, old in running.items():
        flow, timing = flows[index], instance.timing(index)
        deadline = min(filter(None, (flow.deadline, old.worst_delay)), default=0)
        jitter = min((n for n in (timing.jitter, old.jitter) if n is not None), default=None)
        flows[index] = flow._replace(deadline=deadline, timing=timing._replace(jitter=jitter))
    return instance if flows == list(instance.flows) else instance.varied(flows=tuple(flows))


def _tuning(
    instance: Instance, cell: int, running: Mapping[Queue, Sequence[int]]
) -> dict[int, int]:
    """The channel that each of the cell's stations is pinned to, or else runs on."""
    tuned = {queue.station: pairs[0] // instance.frame.slots for queue, pairs in running.items()}
    pins = {station: instance.stations[station].pin for station in instance.stations_in[cell]}
    channels = {
        station: tuned.get(station) if pin is None else pin for station, pin in pins.items()
    }
    return {station: channel for station, channel in channels.items() if channel is not None}


def _holding(instance: Instance, releases: Mapping[Loop, int]) -> Instance:
    return retimed(
        instance, {f: {"release": n} for loop, n in releases.items() for f in loop.flows}
    )


def _chosen_releases(instance: Instance, baseline: Baseline) -> dict[Loop, int]:
    free = (loop for loop in instance.loops if loop.release is None)
    return {loop: n for loop in free for n in _running_release(instance, loop, baseline)}


def _running_release(instance: Instance, loop: Loop, baseline: Baseline) -> Iterator[int]:
    """The release of the loop's first flow that is running, if that has one within the period."""
    for old in _running(instance, loop, baseline)[:1]:
        if old.release is not None and old.release < loop.period:
            yield old.release


def _running(instance: Instance, loop: Loop, baseline: Baseline) -> Sequence[ScheduledFlow]:
    names = (instance.flows[flow].source.name for flow in loop.flows)
    return [baseline.timed[name] for name in names if name in baseline.timed]
