"""What a user should know about a schedule that was found."""

from collections.abc import Sequence

from fbc.model.codes.planning import BASELINE_COSTS_REWARD, FLOW_REJECTED
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import REWARD_SCALE, Plant
from fbc.model.schedule import Schedule
from fbc.model.wording import reward_text
from fbc.planner.search.result import Result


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
