"""The kinds of mend, least harmful first. `search.py` finds and tries one of each."""

from dataclasses import replace

from fbc.planner.infeasibility.mends.deadlines import RELAX_DEADLINES, TIME_FLOWS
from fbc.planner.infeasibility.mends.fleets import LOWER_COUNTS
from fbc.planner.infeasibility.mends.hardware import ADD_CHANNELS, ADD_RADIOS
from fbc.planner.infeasibility.mends.kind import Kind
from fbc.planner.infeasibility.mends.loops import (
    ALLOW_JITTER,
    FREE_RELEASES,
    LENGTHEN_PERIODS,
    SHORTEN_PROCESSING,
)
from fbc.planner.infeasibility.mends.mixed import RELAX_AND_ADD
from fbc.planner.infeasibility.mends.shedding import SHED_ANY, SHED_BULK
from fbc.planner.infeasibility.mends.superframe import RESIZE_SUPERFRAME

KINDS: list[Kind] = [
    # Every flow keeps its rate and its deadline.
    FREE_RELEASES,
    RESIZE_SUPERFRAME,
    ADD_CHANNELS,
    replace(ADD_RADIOS, unless=ADD_CHANNELS),
    TIME_FLOWS,
    # Every flow is still sent, on looser terms.
    ALLOW_JITTER,
    RELAX_DEADLINES,
    replace(RELAX_AND_ADD, unless=RELAX_DEADLINES),
    replace(SHORTEN_PROCESSING, unless=RELAX_DEADLINES, last_resort=True),
    replace(LENGTHEN_PERIODS, unless=RELAX_DEADLINES, last_resort=True),
    # Some traffic goes.
    LOWER_COUNTS,
    SHED_BULK,
    replace(SHED_ANY, unless=SHED_BULK),
]
