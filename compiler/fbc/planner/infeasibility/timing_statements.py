"""Puts the conflicts of timed flows into words."""

from collections.abc import Sequence

from fbc.model.codes import planning as codes
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.infeasibility.copies import as_written
from fbc.planner.infeasibility.statement import Statement, deadline_key
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.instance.timing_proofs import soonest
from fbc.planner.result.groups import group_of

_LIMITS = {
    "deadline": "meet its deadline of",
    "watchdog": "meet its watchdog's deadline of",
    "period": "arrive within its period of",
    "superframe": "arrive within one superframe of",
}


def loop_too_long(instance: Instance, conflict: Conflict) -> Statement:
    """For a loop that fails even alone."""
    loop = next(loop for loop in instance.loops if loop.flows == conflict.flows)
    delays, frame = soonest(instance, loop), instance.frame
    flows = [instance.flows[flow] for flow in loop.flows]
    late = max(range(len(flows)), key=lambda n: (delays[n] - (flows[n].deadline or 0), n))
    flow, deadline = flows[late].source, flows[late].deadline or 0
    if delays[late] <= deadline:
        return _too_much_jitter(instance, loop)
    key, chain = deadline_key(flow, frame.slots), _chain(instance, loop, delays, late)
    limit = _LIMITS["superframe" if key == "period" and flow.period > frame.slots else key]
    return Statement(
        codes.DEADLINE_UNMET,
        f"{flow.name} cannot {limit} {slots_text(deadline, frame)}",
        f"Proved impossible: even with every slot, its delay is {slots_text(delays[late], frame)}"
        + (f": {', '.join(chain)}." if chain[1:] else "."),
        "a delay counts from the release, to the end of the message's last try",
        flow.origin.of(key),
        data={"flow": flow.name, "flows": [flow.name], "least_delay": delays[late]},
    )


def _chain(instance: Instance, loop: Loop, delays: Sequence[int], index: int) -> list[str]:
    """The steps that lead to a flow's least delay, each with its slots."""
    steps: list[str] = []
    while True:
        stage, name = loop.stages[index], instance.flows[loop.flows[index]].source.name
        before = max(stage.after, key=delays.__getitem__, default=None)
        ready = stage.processing + (0 if before is None else delays[before])
        steps.append(f"{delays[index] - ready:,} for {name}")
        steps += [f"{stage.processing:,} for processing"] if stage.processing else []
        if before is None:
            return steps[::-1]
        index = before


def _too_much_jitter(instance: Instance, loop: Loop) -> Statement:
    stuck = (n for n in loop.flows if instance.demand((n,)).service.hopeless)
    flow = instance.flows[next(n for n in stuck if instance.timing(n).jitter is not None)].source
    return Statement(
        codes.DEADLINE_UNMET,
        f"{flow.name} cannot keep to its jitter of "
        f"{slots_text(flow.jitter_limit or 0, instance.frame)} and arrive in time",
        "Proved impossible: even with every slot, a reserved one holds up some of its messages.",
        "allow more jitter, or a later deadline",
        flow.origin.of("jitter"),
        data={"flow": flow.name, "flows": [flow.name]},
    )


def window_overloaded(instance: Instance, conflict: Conflict) -> Statement:
    """For slots into which too many tries are forced."""
    assert conflict.window is not None
    flows, slots = [instance.flows[flow].source for flow in conflict.flows], instance.frame.slots
    opens, closes = conflict.window
    fixed = instance.timing(conflict.flows[0]).release is not None
    first, last = opens % slots, (closes - 1) % slots
    when = f"slot {first:,}" if closes - opens == 1 else f"slots {first:,} to {last:,}"
    if conflict.station is None:
        group = group_of(instance, conflict.cells)
        room = f"{group} {'has' if group.is_one else 'have'} {counted(conflict.capacity, 'pair')}"
    else:
        station = instance.stations[conflict.station].source.name
        room = f"the one radio of {station} has {counted(conflict.capacity, 'slot')}"
    starts = [flow for flow in flows if flow.release_asked is not None] or flows
    return Statement(
        codes.DEADLINE_UNMET,
        f"{listed(as_written(flows), 4)} need {counted(conflict.load, 'grant')} in {when}"
        f"{'' if fixed else ' from their release'}, where {room}",
        "Proved impossible: none of these messages is ready sooner, and none can be sent later.",
        "release them at different times" if fixed else "give the loop more time",
        starts[-1].origin.of("release"),
        data={"flows": [flow.name for flow in flows], "window": [first, last]},
    )
