"""Finds a mend of each kind: it grows an edit, and tries it, until the whole plant fits."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from fbc.planner.infeasibility.leeway import Leeway
from fbc.planner.infeasibility.mends import KINDS
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import Kind, Mend, Round
from fbc.planner.infeasibility.mends.trial import Trial
from fbc.planner.infeasibility.stretches import Spot
from fbc.planner.instance.instance import Instance
from fbc.planner.search.strategies.quick import is_large

_ROUNDS = 16
_BOLDEST = 6
"""A kind is given up once failed placements have doubled its stride more often than this."""


def mends_for(spots: Sequence[Spot], leeway: Leeway) -> list[Mend]:
    """The mends that were found for these conflicts, least harmful first."""
    found: dict[Kind, Mend] = {}
    large = any(is_large(spot.part) for spot in spots)
    for kind in KINDS:
        needless = kind.unless in found or (kind.last_resort and large and found)
        if not needless and (mend := _mend(kind, spots, leeway)):
            found[kind] = mend
    return list(found.values())


def _mend(kind: Kind, spots: Sequence[Spot], leeway: Leeway) -> Mend | None:
    plant, loads = leeway.plant, _loads({spot.part for spot in spots})
    if not (found := _grown(kind, Round(Edit(plant, plant.superframe), spots, leeway, 1))):
        return None
    edit, trial = found
    if not leeway.accepts(edit.mended):
        return None
    if plant.rules.clock_hops:
        edit = replace(edit, forced=False)  # Its proofs hold only for the beacons that were tried.
    freed = {name: loads[name] - n for name, n in _loads(trial.parts).items() if name in loads}
    return Mend(kind, edit, {flow.name: flow for flow in plant.flows}, freed)


def _grown(kind: Kind, now: Round) -> tuple[Edit, Trial] | None:
    """An edit that passes its trial."""
    blocked = _loads({spot.part for spot in now.spots}).keys()
    small = not any(is_large(spot.part) for spot in now.spots)
    trial, boldness = None, 0
    for number in range(_ROUNDS if small else _ROUNDS // 2):
        if boldness > _BOLDEST or (edit := kind.grow(now)) is None:
            break
        trial = Trial(edit, blocked)
        if not (spots := trial.counted or trial.stuck()):
            return edit, trial
        if not trial.counted:
            boldness += 1 if small else 2
        now = Round(edit, spots, now.leeway, 1 << max(0, number - 2, boldness - small))
    if kind.insists and small and trial and trial.fits_after_search():
        return now.edit, trial
    return None


def _loads(parts: Iterable[Instance]) -> dict[str, int]:
    return {
        cell.source.name: load
        for part in parts
        for cell, load in zip(part.cells, part.required_loads, strict=True)
    }
