"""Runs every check on a schedule."""

from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.verify.bounds import bounds_by_flow
from fbc.verify.claims import check_claims
from fbc.verify.clocks import check_clocks, with_beacons_reserved
from fbc.verify.deadlines import check_bucket_deadlines, check_loop
from fbc.verify.grant_index import index_grants
from fbc.verify.grants import check_grants
from fbc.verify.interference import check_interference
from fbc.verify.misses import check_retries
from fbc.verify.omissions import with_full_grants
from fbc.verify.platform import check_platform_rules
from fbc.verify.premises import check_premises
from fbc.verify.queue_depth import check_queue_depth
from fbc.verify.queue_limits import check_queue_limits
from fbc.verify.radios import check_radios
from fbc.verify.releases import released_loops
from fbc.verify.routes import route_mismatches
from fbc.verify.service import check_service
from fbc.verify.structure import check_cells, check_superframe
from fbc.verify.timing import time_messages


def verify_schedule(plant: Plant, schedule: Schedule) -> list[Diagnostic]:
    """An error for every broken rule, or else a warning for every untrue figure, and any notes."""
    spec, plant = plant, with_beacons_reserved(plant, schedule)
    errors = list(check_superframe(plant, schedule))
    if schedule.superframe.slots != plant.superframe.slots:
        return errors  # Every count and delay would be wrong too, for this one reason.
    index = index_grants(plant, with_full_grants(plant, schedule))
    loops = list(released_loops(index))
    timings = time_messages(index, loops)
    bounds = bounds_by_flow(index, timings)
    mismatches = route_mismatches(index)
    errors += check_cells(plant, schedule)
    errors += check_grants(index)
    errors += mismatches.values()
    errors += check_interference(index)
    errors += check_radios(index)
    errors += check_platform_rules(index)
    errors += check_clocks(spec, index)
    errors += check_service(index, unsettled=mismatches)
    errors += check_premises(index, loops)
    errors += check_retries(index)
    errors += check_bucket_deadlines(index, bounds, unsettled=mismatches)
    for loop in loops:
        errors += loop.errors
        errors += check_loop(index, loop, timings, unsettled=mismatches)
    return errors or [
        *check_queue_depth(index, bounds),
        *check_queue_limits(index, bounds),
        *check_claims(index, bounds),
    ]
