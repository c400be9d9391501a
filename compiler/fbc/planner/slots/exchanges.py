"""Lets rejected flows force their way in, wherever that earns more than those they displace."""

import random
from collections.abc import Collection

from fbc.planner.instance.instance import Instance
from fbc.planner.slots.ejection import force_in
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.placement import allotments_of
from fbc.planner.slots.refill import claim_with, refill, worth
from fbc.planner.slots.sweep import taste_for

_STEPS = 40_000, 150
"""A step is one flow that is tried again after an exchange."""
_STEPS_PER_EXCHANGE = 25
_TRIES_PER_FLOW = 20


def exchange_flows(
    problem: Instance, board: PartialSchedule, considered: Collection[int], goal: int
) -> PartialSchedule:
    traffic, chance = problem.traffic, random.Random(0)
    taste, reward = taste_for(board, allotments_of(board)), board.reward()

    def rejected(board: PartialSchedule, cells: Collection[int]) -> list[int]:
        admitted = {flow for cell in cells for flow in board.tables[cell].flows()}
        offered = (flow for cell in sorted(cells) for flow in traffic.flows_in[cell])
        return [flow for flow in offered if flow in considered and flow not in admitted]

    steps = problem.steps(*_STEPS)
    for seed in range(problem.steps(_TRIES_PER_FLOW) * len(rejected(board, problem.cells))):
        if reward >= goal or steps < 0:
            break
        if not (waiting := rejected(board, [chance.choice(problem.cells)])):
            continue
        flow = max(chance.choices(waiting, k=3), key=lambda flow: worth(traffic, flow))
        trial = board.copy()
        steps -= _STEPS_PER_EXCHANGE
        if (changed := force_in(trial, [claim_with(board, flow)], taste, seed)) is None:
            continue
        near = {other for cell in changed for other in (cell, *problem.graph[cell])}
        refill(trial, again := rejected(trial, near), taste)
        steps -= len(again)
        gain = sum(
            traffic.reward(trial.tables[cell].flows()) - traffic.reward(board.tables[cell].flows())
            for cell in near
        )
        if gain >= 0:
            board, reward = trial, reward + gain
    return board
