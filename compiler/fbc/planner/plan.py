"""Plans a whole plant, part by part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fbc.model.codes.planning import BASELINE_COSTS_REWARD, FLOW_REJECTED
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import REWARD_SCALE, Plant
from fbc.model.schedule import Admission, Schedule
from fbc.model.wording import reward_text
from fbc.planner.incremental.baseline import Baseline, live_of
from fbc.planner.incremental.replan import plan_around
from fbc.planner.infeasibility.refusal import Impasse, refusal
from fbc.planner.instance.conflicts import evident_obstacles
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.parts import separate
from fbc.planner.result.assembly import Entries
from fbc.planner.result.beacons import beacon_offsets
from fbc.planner.result.schedulability import schedulability
from fbc.planner.search.driver import Progress
from fbc.planner.search.fresh import plan_afresh


def plan(
    plant: Plant, baseline: Schedule | None = None, progress: Progress | None = None
) -> tuple[Schedule, list[Diagnostic]]:
    """The schedule and any warnings. Raises if the required traffic does not fit."""
    outcome = attempt(plant, baseline, progress or (lambda _: None))
    if isinstance(outcome, Impasse):
        raise refusal(outcome)
    return outcome


def attempt(
    plant: Plant, baseline: Schedule | None, progress: Progress
) -> tuple[Schedule, list[Diagnostic]] | Impasse:
    plant = _in_channel_order_of(baseline, plant)
    problems = [Instance(part) for part in separate(plant)]
    if blocked := [(p, found) for p in problems if (found := evident_obstacles(p))]:
        evident = {problem for problem, _ in blocked}
        return Impasse(problems, blocked, [p for p in problems if p not in evident])

    live = live_of(plant, baseline) if baseline else Baseline()
    entries, warnings = Entries(), []
    reward = fresh_reward = bound = 0
    for problem in problems:
        fresh = plan_afresh(problem, progress)
        board = fresh.board
        if baseline and not any(obstacle.proven for obstacle in fresh.obstacles):
            board = plan_around(problem, live, fresh)
        if board is None:
            blocked.append((problem, fresh.obstacles))
            continue
        radios, clashes = beacon_offsets(problem, board, live.cells)
        entries.add(problem, board, radios, live.cells)
        warnings += clashes
        reward += board.reward()
        fresh_reward += (fresh.board or board).reward()
        bound += fresh.bound
    if blocked:
        return Impasse(problems, blocked)

    schedule = _gathered(
        plant, problems, entries, Admission(plant.options.admission, reward, bound)
    )
    if fresh_reward > reward:
        warnings.append(_cost_of_baseline(plant, reward, fresh_reward))
    return schedule, [*warnings, *_rejections(plant, schedule)]


def _in_channel_order_of(baseline: Schedule | None, plant: Plant) -> Plant:
    """Listing the same channels in another order must not reorder every table's columns."""
    frame = plant.superframe
    if baseline is None or sorted(baseline.superframe.channels) != sorted(frame.channels):
        return plant
    return replace(plant, superframe=replace(frame, channels=baseline.superframe.channels))


def _gathered(
    plant: Plant, problems: Sequence[Instance], entries: Entries, admission: Admission
) -> Schedule:
    loads = [[len(entries.cells[c.name].grants) for c in p.plant.cells] for p in problems]
    return Schedule(
        plant.superframe,
        tuple(entries.cells[cell.name] for cell in plant.cells),
        tuple(entries.stations[station.name] for station in plant.stations),
        tuple(entries.flows[flow.name] for flow in plant.flows),
        plant.name,
        plant.platform,
        plant.synchronised,
        admission,
        schedulability(problems, loads),
        plant.length_unit,
    )


def _rejections(plant: Plant, schedule: Schedule) -> Iterator[Diagnostic]:
    for flow, entry in zip(plant.flows, schedule.flows, strict=True):
        if not entry.admitted:
            yield Diagnostic(
                FLOW_REJECTED,
                f"{flow.name} was not admitted: {entry.reason}",
                flow.origin.of("name"),
                "`fbc explain SPEC FLOW` shows what would admit a flow",
                data={"flow": flow.name, "cell": entry.cell, "reason": entry.reason},
            )


def _cost_of_baseline(plant: Plant, reward: int, fresh_reward: int) -> Diagnostic:
    return Diagnostic(
        BASELINE_COSTS_REWARD,
        f"keeping the baseline earns {reward_text(reward)}; "
        f"a fresh plan would earn {reward_text(fresh_reward)}",
        plant.origin.of("options.baseline"),
        "compile with --no-baseline when every device can be flashed anew",
        data={"reward": reward / REWARD_SCALE, "fresh_reward": fresh_reward / REWARD_SCALE},
    )
