"""The mend that lowers a station's `count`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from fbc.model.plant import Plant
from fbc.model.wording import listed
from fbc.planner.infeasibility.copies import entry_of
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import MOST_NAMES, Kind, Mend, Round
from fbc.planner.infeasibility.mends.overloads import overloads
from fbc.planner.infeasibility.mends.relief import Relief, Step, relieved


def _fleets(plant: Plant) -> Iterator[list[int]]:
    """The stations that each `count` has made."""
    members: dict[object, list[int]] = {}
    for number, station in enumerate(plant.stations):
        if "count" in station.origin.values:
            members.setdefault(entry_of(station), []).append(number)
    return iter(members.values())


def _removable(plant: Plant) -> dict[str, float]:
    """For each station that a lower `count` can remove, the share of its fleet that then goes.

    The first must stay, and so must one that the spec names by itself, or that is in a loop.
    """
    copies = Counter(map(entry_of, plant.flows))
    awaited = {name for flow in plant.flows for name in flow.after}
    tied = {
        flow.station
        for flow in plant.flows
        if copies[entry_of(flow)] == 1 or flow.after or flow.name in awaited
    }
    shares = {}
    for fleet in _fleets(plant):
        for gone, station in enumerate(reversed(fleet[1:]), 1):
            if station in tied:
                break
            shares[plant.stations[station].name] = gone / len(fleet)
    return shares


def _lower_counts(now: Round) -> Edit | None:
    plant = now.edit.plant
    if any(s.conflict.flows and s.conflict.cause != "window" for s in now.spots):
        return None  # What one station cannot do, the first of its fleet cannot either.
    if not any(_fleets(plant)) or not (shares := _removable(plant)):
        return None

    def last_of_fleet(relief: Relief, flow: int) -> Step | None:
        part = relief.part
        left = [copy for copy in relief.copies(flow) if relief.version(copy)]
        if not left or (station := part.flows[left[-1]].station) is None:
            return None
        if (share := shares.get(part.stations[station].source.name)) is None:
            return None
        beside = part.required_in[part.stations[station].cell]
        return Step((share,), {n: None for n in beside if part.flows[n].station == station})

    names = {
        relief.part.stations[relief.part.flows[flow].station or 0].source.name
        for relief in relieved(overloads(now), last_of_fleet) or ()
        for flow in relief.flows
    }
    gone = set(now.edit.removed_stations)
    for fleet in _fleets(plant):
        left = [station for station in fleet if station not in gone]
        gone.update(left[len(left) - sum(plant.stations[n].name in names for n in left) :])
    flows = {flow.name: flow for flow in plant.flows if flow.station in gone}
    return (
        replace(now.edit, removed_flows=flows, removed_stations=frozenset(gone)) if names else None
    )


def _counts(mend: Mend) -> dict[str, int]:
    """The new `count` of each fleet that shrinks, by its name in the spec."""
    plant, gone = mend.edit.plant, mend.edit.removed_stations
    return {
        plant.stations[fleet[0]].name.removesuffix("-1"): len(set(fleet) - gone)
        for fleet in _fleets(plant)
        if not gone.isdisjoint(fleet)
    }


def _text(mend: Mend) -> str:
    values = [f"`count: {count}` for {name}" for name, count in _counts(mend).items()]
    return f"write {listed(values, MOST_NAMES)}"


LOWER_COUNTS = Kind("lower-counts", _lower_counts, lambda mend: {"counts": _counts(mend)}, _text)
