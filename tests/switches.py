"""Switches the planner's methods off, to show what each is good for."""

from contextlib import ExitStack, contextmanager
from unittest import mock

from fbc.planner.parameters import Parameters, Steps
from fbc.planner.search import strategies

BUDGETS = {
    steps.method: steps
    for steps in vars(Parameters).values()
    if isinstance(steps, Steps) and not steps.method.endswith(" size")
}
LISTS = {"FEASIBILITY": strategies.FEASIBILITY, "OPTIMISATION": strategies.OPTIMISATION}
NAMES = sorted({*BUDGETS, *(strategy.name for some in LISTS.values() for strategy in some)})


@contextmanager
def without(*names):
    """Takes strategies of these names off the lists, and gives methods of these names no steps."""
    assert set(names) <= set(NAMES)
    with ExitStack() as stack:
        for name in BUDGETS.keys() & names:
            stack.enter_context(mock.patch.multiple(BUDGETS[name], base=0, per_cell=0))
        for name, listed in LISTS.items():
            kept = [strategy for strategy in listed if strategy.name not in names]
            stack.enter_context(mock.patch.object(strategies, name, kept))
        if "construction" in names:
            stack.enter_context(mock.patch.object(strategies, "LAST_RESORT", []))
        yield
