"""Local search over flows: a rejected one forces its way in, if that earns no less."""

import itertools
import random
from collections.abc import Collection

from fbc.planner.meter import Budget
from fbc.planner.slots.ejection import force_in
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.refill import demand_with, refill

_STEPS_PER_EXCHANGE = 25
"""Forcing one flow in takes about as long as trying so many in the room that is left."""
_FRUITLESS_TRIES = 100
_FRUITLESS_TRIES_PER_FLOW = 3
"""A plant with few rejected flows has soon tried all that there is to try."""


def exchange_flows(schedule: PartialSchedule, goal: int, budget: Budget) -> PartialSchedule:
    """The best schedule found before the reward reaches `goal` or the budget runs out."""
    instance, chance, reward = schedule.instance, random.Random(0), schedule.reward()
    patience = _FRUITLESS_TRIES + _FRUITLESS_TRIES_PER_FLOW * len(
        _rejected(schedule, instance.vertices)
    )
    last_gain = 0
    for seed in itertools.count():
        if reward >= goal or not budget or seed - last_gain > patience:
            break
        if not (waiting := _rejected(schedule, [chance.choice(instance.vertices)])):
            continue
        flow = max(chance.choices(waiting, k=3), key=instance.worth)
        budget.spend(_STEPS_PER_EXCHANGE)
        if not (forced := force_in(schedule, [demand_with(schedule, flow)], seed)):
            continue
        trial, changed = forced
        near = {other for cell in changed for other in (cell, *instance.graph[cell])}
        refill(trial, again := _rejected(trial, near))
        budget.spend(len(again))
        gain = sum(
            instance.reward(trial[cell].flows()) - instance.reward(schedule[cell].flows())
            for cell in near
        )
        if gain >= 0:
            schedule, reward = trial, reward + gain
            last_gain = seed if gain else last_gain
    return schedule


def _rejected(schedule: PartialSchedule, cells: Collection[int]) -> list[int]:
    instance = schedule.instance
    admitted = {flow for cell in cells for flow in schedule[cell].flows()}
    offered = (flow for cell in sorted(cells) for flow in instance.flows_in[cell])
    return [flow for flow in offered if flow in instance.candidates and flow not in admitted]
