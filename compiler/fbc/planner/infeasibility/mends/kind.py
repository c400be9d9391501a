"""What a kind of mend is: a way to grow an edit until the plant fits, and words for the result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fbc.model.plant import Flow
from fbc.model.wording import listed
from fbc.planner.infeasibility.copies import as_written, entry_of
from fbc.planner.infeasibility.leeway import Leeway
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.stretches import Spot
from fbc.planner.instance.instance import Instance

MOST_NAMES = 6


@dataclass(frozen=True)
class Round:
    """An edit that is not yet enough, and what is in the way of the plant that it gives."""

    edit: Edit
    spots: Sequence[Spot]
    leeway: Leeway
    stride: int
    """How far to go where no count says. It starts at 1, and doubles as rounds fail."""

    def only(self, *causes: str) -> bool:
        """Whether each conflict has one of these causes."""
        return all(spot.conflict.cause in causes for spot in self.spots)


@dataclass(frozen=True, eq=False)
class Kind:
    """One kind of change to a spec."""

    name: str
    grow: Callable[[Round], Edit | None]
    """A larger edit that may clear the round's conflicts; None if this kind cannot."""
    facts: Callable[["Mend"], dict[str, Any]]
    text: Callable[["Mend"], str]
    unless: "Kind | None" = None
    """A milder kind. If that mends the plant, this one is not offered."""
    last_resort: bool = False
    """In a large plant, it is looked for only if no milder mend was found."""
    insists: bool = False
    """In a small plant, its largest edit gets the whole search before it is given up."""


@dataclass(frozen=True)
class Mend:
    """An edit with which the required traffic has been planned."""

    kind: Kind
    edit: Edit
    before: Mapping[str, Flow]
    """The plant's flows as they are."""
    freed: Mapping[str, int]
    """The grants that it takes out of each cell or route."""

    @property
    def data(self) -> dict[str, Any]:
        """Its kind and its values, as `--format json` gives them."""
        return {"kind": self.kind.name, **self.kind.facts(self)}

    @property
    def text(self) -> str:
        """What the user is to do."""
        edit = self.edit
        entries = {*map(entry_of, [*edit.flows.values(), *edit.removed_flows.values()])}
        cut_short = max(len(entries), len(edit.loads), len(edit.radios)) > MOST_NAMES
        return self.kind.text(self) + " (`--format json` lists them all)" * cut_short

    def within(self, part: Instance, cells: Iterable[int]) -> "Mend":
        """Its share in these cells."""
        names = {part.cells[cell].source.name: cell for cell in cells}
        flows = {part.flows[f].source.name for n in names.values() for f in part.flows_in[n]}
        freed = {name: self.freed.get(name, 0) for name in names}
        return replace(self, edit=self.edit.within(names, flows), freed=freed)


def named(flows: Iterable[Flow]) -> str:
    """Lists flows as they are written, cut short."""
    return listed(as_written(flows), MOST_NAMES)


def writing(mend: Mend, keys: Callable[[Flow], str]) -> str:
    """Says what to write for each of the edit's flows, with those that get the same together."""
    alike: dict[str, list[Flow]] = {}
    for flow in mend.edit.flows.values():
        alike.setdefault(keys(flow), []).append(flow)
    steps = [f"{words} for {named(flows)}" for words, flows in list(alike.items())[:MOST_NAMES]]
    if rest := sum(map(len, list(alike.values())[MOST_NAMES:])):
        steps.append(f"other values for {rest:,} more")
    return "write " + "; ".join(steps)
