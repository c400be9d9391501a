"""What `fbc compile` would say of a changed plant."""

from fbc import planner
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.planner import Verdict
from fbc.verify import verify_schedule


def verdict_on(plant: Plant, baseline: Schedule | None = None) -> tuple[Verdict, Schedule | None]:
    """The planner's verdict and schedule, unless the verifier finds that a queue overflows."""
    rules = plant.rules
    verdict, schedule = planner.verdict_on(plant, baseline)
    if schedule and (rules.queue_depth or rules.sender_frames or rules.queue_grants):
        faults = [found for found in verify_schedule(plant, schedule) if found.severity != "note"]
        if faults:
            return "impossible" if any(f.data.get("proven") for f in faults) else "undecided", None
    return verdict, schedule
