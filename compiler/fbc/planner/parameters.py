"""Every budget of the search, and every threshold at which it stops trying.

A budget buys reward, proofs or lower delay with time. Budgets count steps and never seconds, so
that a slow machine builds the same tables as a fast one. `effort` multiplies them all.
"""

from dataclasses import dataclass
from fractions import Fraction


@dataclass
class Steps:
    """An allowance of `base`, and `per_cell` more for each cell. 0 switches its method off."""

    base: int
    per_cell: int = 0
    method: str = ""

    def __set_name__(self, _: type, name: str) -> None:
        self.method = name.replace("_", " ")


class Parameters:
    """A `*_size` is the largest problem that a method takes on. The rest are spent as it runs."""

    close_enough = Fraction(995, 1000)
    """The share of the bound at which the costly ways to more reward are no longer tried."""
    trial_effort = Fraction(1, 5)
    """The share of every budget that goes into trying one mend."""
    few_flows = 100
    """A part with more is large: its mends get fewer and shorter trials."""
    large_trial_effort = Fraction(1, 20)
    """`trial_effort` beyond `few_flows`, where a bolder mend is cheaper than a long search."""
    first_trial_effort = Fraction(1, 100)
    """What such a plant gets first if it has channels to balance, which seldom needs more."""

    # Admission. A step of the three eliminations is 1,000 table entries.
    elimination = Steps(20_000, 150)
    narrowed_elimination = Steps(3000, 10)
    proving_elimination = Steps(50_000, 1000)
    ring_cuts = Steps(4)
    """Rounds of cutting planes, each with one more linear program."""
    load_program = Steps(300)
    """Branch-and-bound nodes, as for every program."""
    narrowed_load_program = Steps(1)
    load_program_size = Steps(1500)
    """Points of the cells' reward profiles, and half a point for each cell of each constraint."""

    # Colouring.
    tabu_search = Steps(10_000, 100)
    """Pairs given to a cell."""
    trading = Steps(10_000, 100)
    """Exchanges between two neighbours."""
    independent_set_program = Steps(500)
    independent_set_program_size = Steps(1000)
    """Independent sets; and twice as many points."""

    # Channels.
    channel_balancing = Steps(4000, 4)
    """Cells packed."""
    channel_admission = Steps(3)
    """Rounds over all the channels."""
    channel_windows = Steps(12)
    """Groups of cells packed exactly."""
    channel_program = Steps(300)
    channel_program_size = Steps(600)
    """Variables."""

    # Slots.
    compaction = Steps(1)
    """It runs once, at any effort."""
    negotiation = Steps(6000, 500)
    """Demands moved."""
    loop_negotiation = Steps(12_000, 500)
    """The same, in a plant with timed flows."""
    shortening = Steps(2)
    """Rounds over all the loops."""
    ejection_search = Steps(200, 2)
    """Ejections in a row that bring no progress."""
    exchanges = Steps(40_000, 150)
    """Rejected flows tried."""
    grant_program = Steps(1000)
    grant_program_size = Steps(1500)
    """Queues times pairs."""
    refutation = Steps(8)
    """Groups of cells handed to the programs."""
    polishing = Steps(400_000, 500)
    """Grants looked at."""

    # The search as a whole.
    restarts = Steps(2)
    """Constructions from other seeds."""
    restrictions = Steps(3)
    """Variants of the plant searched too."""

    # Around a baseline.
    minimal_perturbation = Steps(20_000, 50)
    """Ejections that bring no progress, over all the groups of cells tried."""
    baseline_evictions = Steps(12)
    """Ways tried to push optional flows aside."""
