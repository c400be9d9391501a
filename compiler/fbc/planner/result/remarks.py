"""What a user should know about a schedule that was found."""

from collections import Counter
from collections.abc import Mapping, Sequence

from fbc.model.codes.planning import (
    BASELINE_COSTS_REWARD,
    FLOW_REJECTED,
    LOOP_STRETCHED,
    TRIES_AT_ONCE,
)
from fbc.model.diagnostics import Diagnostic
from fbc.model.loops import loops_of
from fbc.model.plant import REWARD_SCALE, Plant
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import listed, reward_text, slots_text
from fbc.planner.search.result import Result

_TIMING = ("release", "worst_delay", "jitter")


def rejections(plant: Plant, schedule: Schedule) -> list[Diagnostic]:
    """A warning for each optional flow that was left out."""
    return [
        Diagnostic(
            FLOW_REJECTED,
            f"{flow.name} was not admitted: {entry.reason}",
            flow.origin.of("name"),
            "`fbc explain SPEC FLOW` shows what would admit a flow",
            data={"flow": flow.name, "cell": entry.cell, "reason": entry.reason},
        )
        for flow, entry in zip(plant.flows, schedule.flows, strict=True)
        if not entry.admitted
    ]


def tries_at_once(plant: Plant, schedule: Schedule) -> list[Diagnostic]:
    """A note for each flow whose sender must choose a try before it knows how the last one went."""
    doubtful = {f.name: f for f in plant.flows if f.retries and f.size > 1 and f.station is None}
    grants = (grant for cell in schedule.cells if doubtful for grant in cell.grants)
    in_slot = Counter((grant.flow, grant.slot) for grant in grants if grant.flow in doubtful)
    crowded = {name: slot for (name, slot), count in reversed(in_slot.items()) if count > 1}
    return [
        Diagnostic(
            TRIES_AT_ONCE,
            f"{name} has several tries in slot {crowded[name]:,}, so its sender cannot know "
            "which fragment to send again",
            flow.origin.of("retries"),
            "give it a `station`, whose one radio sends once in a slot",
            data={"flow": name, "slot": crowded[name]},
        )
        for name, flow in doubtful.items()
        if name in crowded
    ]


def cost_of_baseline(
    plant: Plant, results: Sequence[Result], fresh: Sequence[Result]
) -> list[Diagnostic]:
    """A note if the parts' fresh plans earn more than those that keep the baseline."""
    reward, both = sum(result.reward for result in results), zip(fresh, results, strict=True)
    fresh_reward = sum((new if new.incumbent else kept).reward for new, kept in both)
    note = Diagnostic(
        BASELINE_COSTS_REWARD,
        f"keeping the baseline earns {reward_text(reward)}; "
        f"a fresh plan would earn {reward_text(fresh_reward)}",
        plant.origin.of("options.baseline"),
        "compile with --no-baseline when every device can be flashed anew",
        data={"reward": reward / REWARD_SCALE, "fresh_reward": fresh_reward / REWARD_SCALE},
    )
    return [note] if fresh_reward > reward else []


def stretched_loops(
    plant: Plant, schedule: Schedule, running: Mapping[str, ScheduledFlow]
) -> list[Diagnostic]:
    """A warning for each loop in which one of these `running` flows has had to give way."""
    now, warnings = {flow.name: flow for flow in schedule.flows}, []
    for loop in loops_of(plant.flows) if running else ():
        changes = {
            flow.name: found
            for flow in loop
            if flow.name in running
            and (found := _for_the_worse(running[flow.name], now[flow.name]))
        }
        if changes:
            flow = next(flow for flow in reversed(loop) if flow.name in changes)
            told = (
                f"its {field.replace('_', ' ')} goes from {old:,} to "
                f"{slots_text(new, plant.superframe)}"
                for field, (old, new) in changes[flow.name].items()
            )
            warnings.append(
                Diagnostic(
                    LOOP_STRETCHED,
                    f"{flow.name} had to make room: {listed(list(told))}",
                    flow.origin.of("name"),
                    "to forbid that, state its `release`, `deadline` and `jitter` as they are now",
                    data={"flow": flow.name, "changes": changes},
                )
            )
    return warnings


def _for_the_worse(old: ScheduledFlow, new: ScheduledFlow) -> dict[str, list[int]]:
    """The old and the new value of a release that has moved, and a delay or jitter that is up."""
    both = {key: [getattr(old, key), getattr(new, key)] for key in _TIMING}
    known = {key: values for key, values in both.items() if None not in values}
    return {key: [a, b] for key, (a, b) in known.items() if b > a or (key == "release" and a != b)}
