"""Decides which of a flow's frames are lost."""

from collections.abc import Iterator
from fractions import Fraction
from math import floor, inf, log, log1p
from random import Random

from fbc.model.plant import Flow

Link = Iterator[int]
"""How many frames each message in turn loses. The count stops at one more than its retries."""


def random_link(flow: Flow, random: Random) -> Link:
    """Loses each try with the flow's `loss`, independently of the others.

    It draws the runs of good tries between two losses, so a long message costs no more time than
    a short one.
    """
    runs = _good_runs(flow.loss or Fraction(0), random)
    good = next(runs)
    while True:
        wanted, lost = float(flow.size), 0
        while good < wanted and lost <= flow.retries:
            wanted, lost, good = wanted - good, lost + 1, next(runs)
        if lost <= flow.retries:
            good -= wanted
        yield lost


def _good_runs(loss: Fraction, random: Random) -> Iterator[float]:
    """The geometric distribution. A float can be infinite, for a link that loses nothing."""
    decay = log1p(-float(loss)) if loss < Fraction(1, 2) else log(1 - loss)
    while True:
        run = log(1 - random.random()) / decay if decay else inf
        yield run if run == inf else floor(run)
