"""Plans a plant whose beacon slots are fbc's choice, and claims only what holds for any choice."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from fbc.clocks import clockings, is_no_worse, other_clockings, relaxations
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.model.wording import listed
from fbc.planner.infeasibility.refusal import Failure

Planned = tuple[Schedule, list[Diagnostic]]
Steps = Callable[[Plant, Schedule | None], Planned | Failure]


@dataclass(frozen=True)
class FailureAroundBeacons(Failure):
    """The traffic does not fit around the beacons that were tried. It may around others."""

    beacons: tuple[int, ...] = ()

    @property
    def undecided(self) -> bool:
        return True

    def qualified(self, found: Diagnostic) -> Diagnostic:
        """Says of a proof how far it goes."""
        if not found.data.get("proven"):
            return found
        slots = f"slot{'s' * (len(self.beacons) > 1)} {listed([str(n) for n in self.beacons])}"
        caveat = f"Not proved impossible, as not all slots were tried. With beacons in {slots}"
        return replace(
            found,
            message=f"{found.message}, with beacons in {slots}",
            details=tuple(line.replace("Proved impossible", caveat, 1) for line in found.details),
            data={**found.data, "proven": False, "beacon_slots": list(self.beacons)},
        )


def plan_with_beacons(plant: Plant, baseline: Schedule | None, steps: Steps) -> Planned | Failure:
    """Takes the first beacons that the traffic fits around. A baseline's come first."""
    for settled in clockings(plant, baseline):
        outcome = steps(settled, baseline)
        if not isinstance(outcome, Failure):
            break
    if is_no_worse(settled, plant):
        return outcome
    if isinstance(outcome, Failure):
        if any(map(_is_proof, _eased(plant, steps))):
            return outcome
        others = (steps(other, baseline) for other in other_clockings(plant))
        found = next((each for each in others if not isinstance(each, Failure)), None)
        return _bounded(found, plant, steps) if found else _in_doubt(outcome, settled)
    if baseline is None and any(flow.timed and not flow.admitted for flow in outcome[0].flows):
        tried = [outcome, *(steps(other, None) for other in other_clockings(plant))]
        fitting = (each for each in tried if not isinstance(each, Failure))
        outcome = max(fitting, key=lambda each: each[0].admission.reward)
    return _bounded(outcome, plant, steps)


def _eased(plant: Plant, steps: Steps) -> Iterator[Planned | Failure]:
    return (steps(eased, None) for eased in relaxations(plant))


def _is_proof(outcome: Planned | Failure) -> bool:
    return isinstance(outcome, Failure) and not outcome.undecided


def _in_doubt(failure: Failure, settled: Plant) -> Failure:
    if not any(found.proven for some in failure.blocked.values() for found in some):
        return failure
    beacons = {cell.beacon_slot for cell in settled.cells if cell.beacon_slot is not None}
    return FailureAroundBeacons(**vars(failure), beacons=tuple(sorted(beacons)))


def _bounded(planned: Planned, plant: Plant, steps: Steps) -> Planned:
    """Gives the schedule a bound on the reward that no other beacons could pass."""
    schedule, remarks = planned
    bound, eased = sum(flow.reward or 0 for flow in plant.flows), _eased(plant, steps)
    while bound > schedule.admission.bound and (outcome := next(eased, None)):
        if not isinstance(outcome, Failure):
            bound = min(bound, outcome[0].admission.bound)
    return replace(schedule, admission=replace(schedule.admission, bound=bound)), remarks
