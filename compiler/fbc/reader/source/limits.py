"""The largest input that fbc accepts. Those on single keys are in the schema."""

from fractions import Fraction

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.source import Position

INPUT_BYTES = 128 * 10**6
NESTING = 32
YAML_NODES = 2 * 10**7
LIST_ENTRIES = 10**6
NAME_LENGTH = 64
CSV_COLUMNS = 10**5
NEIGHBOUR_PAIRS = 5 * 10**6
ROUTES = 3000
"""Different ones. All may compete, which makes nearly as many pairs as neighbours may have."""
ROUTE_CELLS = 10**7
"""Summed over the stations that move and their flows, each of which lists its route."""
LOOP_FLOWS = 1000

# These keep every derived number printable, and sums of grants within 64 bits.
DIGITS = 40
EXPONENT = 60
SLOT_TIME_NS = 3600 * 10**9
FRAGMENT_BYTES = 10**9
SHORTEST_PERIOD = Fraction(1, 10**6)
LONGEST_TIME = 10**12
"""In slots, like the shortest period."""
PERIOD_DIGITS = 18
FRAGMENTS = 10**9
GRANTS_PER_FLOW = 10**12


def exceeded(message: str, position: Position | None, hint: str) -> Diagnostic:
    """Makes the error for input beyond a limit."""
    return Diagnostic(codes.LIMIT_EXCEEDED, message, position, hint)
