"""A construction at a fraction of the effort: the trial that a mend must pass."""

from fractions import Fraction

from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.result import Result
from fbc.planner.search.strategies.construction import CONSTRUCTION
from fbc.planner.search.strategy import Strategy


def is_large(instance: Instance) -> bool:
    """Whether placing its grants is too dear to be tried often."""
    return len(instance.flows) > Parameters.few_flows


def _construct_quickly(instance: Instance, result: Result, meter: Meter) -> Result:
    for effort in _efforts(instance):
        if (found := CONSTRUCTION.run(instance, result, meter.scaled(effort))).incumbent:
            break
    return found


def _efforts(instance: Instance) -> list[Fraction]:
    if instance.open_loops or not is_large(instance):  # Only a long negotiation places loops.
        return [Parameters.trial_effort]
    first = [Parameters.first_trial_effort] if instance.channels_matter else []
    return [*first, Parameters.large_trial_effort]


QUICK_CONSTRUCTION = Strategy("quick construction", _construct_quickly)
