"""The strategies, in the order in which they run: cheap ones first, exact ones where they pay."""

from fbc.planner.search.strategies.admission import ADMISSION
from fbc.planner.search.strategies.construction import CONSTRUCTION, RESTARTS
from fbc.planner.search.strategies.exchanges import EXCHANGES
from fbc.planner.search.strategies.programs import CHANNEL_PROGRAM, GRANT_PROGRAM
from fbc.planner.search.strategies.quick import QUICK_CONSTRUCTION
from fbc.planner.search.strategies.refutation import REFUTATION
from fbc.planner.search.strategy import Strategy

FEASIBILITY: list[Strategy] = [
    CONSTRUCTION,
    REFUTATION,
    RESTARTS,
    CHANNEL_PROGRAM,
    GRANT_PROGRAM,
]
"""These see only the required traffic. The first schedule or proof ends the list."""

LAST_RESORT: list[Strategy] = [QUICK_CONSTRUCTION]
"""Less effort can be luckier. This is how mends are tried, so one that has passed cannot fail."""

OPTIMISATION: list[Strategy] = [
    ADMISSION,
    CHANNEL_PROGRAM,
    GRANT_PROGRAM,
    EXCHANGES,
]
"""These start from that schedule, and see the optional flows too. Reaching the bound ends it."""
