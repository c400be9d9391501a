"""Instances made from another: its parts, its relaxations and its restrictions."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from fbc.planner.instance.instance import Instance
from fbc.planner.topology.graph import components


def parts(instance: Instance) -> list[Instance]:
    """The parts that neither interference nor a loop joins, which can be planned apart."""
    joined = [list(neighbours) for neighbours in instance.graph]
    for loop in instance.loops:
        for a, b in pairwise(instance.flows[flow].cell for flow in loop.flows):
            joined[a].append(b)
            joined[b].append(a)
    groups = components(joined)
    return [instance] if len(groups) == 1 else _cut(instance, groups)


def among(instance: Instance, cells: Sequence[int]) -> Instance:
    """Just these cells. What cannot fit there cannot fit in the whole either."""
    return _cut(instance, [cells])[0]


def requiring(instance: Instance, flows: Container[int]) -> Instance:
    """The instance in which exactly these flows are required, and no other earns anything."""
    rewards = (None if index in flows else 0 for index in range(len(instance.flows)))
    return _with_rewards(instance, list(rewards))


def considering(instance: Instance, optional: Container[int]) -> Instance:
    """The instance in which, of the optional flows, only these earn their reward."""
    flows = enumerate(instance.flows)
    return _with_rewards(instance, [f.reward and f.reward * (n in optional) for n, f in flows])


def restrictions(instance: Instance) -> Iterator[tuple[str, Instance]]:
    """Instances that leave the search less to choose. Their schedules are valid here too."""
    if len(instance.frame.channels) == 1 or instance.only_counts_matter:
        return
    one_radio = instance.varied(cells=tuple(replace(cell, radios=1) for cell in instance.cells))
    has_more_radios = any(cell.radios > 1 for cell in instance.cells)
    shares_channels = instance.synchronised and len(instance.cells) > 1
    if has_more_radios:
        yield "one radio a cell", one_radio
    if shares_channels:
        yield "no shared channel", instance.varied(synchronised=False)
    if has_more_radios and shares_channels:
        yield "one radio a cell and no shared channel", one_radio.varied(synchronised=False)


def _with_rewards(instance: Instance, rewards: Sequence[int | None]) -> Instance:
    flows = tuple(
        flow if flow.reward == reward else flow._replace(reward=reward)
        for flow, reward in zip(instance.flows, rewards, strict=True)
    )
    unchanged = all(new is old for new, old in zip(flows, instance.flows, strict=True))
    return instance if unchanged else instance.varied(flows=flows)


def _cut(instance: Instance, groups: Sequence[Sequence[int]]) -> list[Instance]:
    """One instance for each group of cells, with its entries numbered anew, in order."""
    found = []
    for cells in groups:
        stations = sorted(station for cell in cells for station in instance.stations_in[cell])
        flows = sorted(flow for cell in cells for flow in instance.flows_in[cell])
        place = {cell: index for index, cell in enumerate(cells)}
        seat: dict[int | None, int] = {station: index for index, station in enumerate(stations)}
        its_cells = (
            replace(
                cell,
                neighbours=tuple(place[n] for n in cell.neighbours if n in place),
                route=tuple(place[n] for n in cell.route if n in place),
            )
            for cell in map(instance.cells.__getitem__, cells)
        )
        its_stations = (
            replace(station, cell=place[station.cell])
            for station in map(instance.stations.__getitem__, stations)
        )
        its_flows = (
            flow._replace(cell=place[flow.cell], station=seat.get(flow.station))
            for flow in map(instance.flows.__getitem__, flows)
        )
        entries = tuple(its_cells), tuple(its_stations), tuple(its_flows)
        found.append(Instance(instance.frame, *entries, instance.synchronised, instance.options))
    return found
