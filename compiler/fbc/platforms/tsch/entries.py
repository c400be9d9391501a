"""Checks cells, stations and flows against what a mote can do."""

from collections.abc import Iterator

from fbc.model.codes.spec import PLATFORM_RULE
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Cell, Flow, Plant, Station
from fbc.platforms.flows import retries_key
from fbc.platforms.tsch import stack


def check_addresses(plant: Plant) -> Iterator[Diagnostic]:
    """Demands that each radio and each station have an address of 8 bytes."""
    for cell in plant.cells:
        yield from _check_macs("cell", cell, cell.macs)
    for station in plant.stations:
        yield from _check_macs("station", station, (station.mac,) if station.mac else ())


def _check_macs(noun: str, entry: Cell | Station, macs: tuple[str, ...]) -> Iterator[Diagnostic]:
    owner, where = f"{noun} '{entry.name}'", entry.origin.of("mac")
    if "mac" not in entry.origin.values:
        hint = "add the mote's own address: eight pairs of hex digits, joined by colons"
        if noun == "cell":
            hint += "; for several radios, a list of them"
        yield Diagnostic(PLATFORM_RULE, f"{owner} has no `mac`, which tsch needs", where, hint)
    for mac in macs:
        if len(mac.split(":")) != stack.MAC_BYTES:
            message = f"{owner} has an address of 6 bytes, {mac}, but tsch's have 8"
        elif mac in stack.RESERVED_MACS:
            message = f"{owner} cannot have {mac}, which tsch keeps for {stack.RESERVED_MACS[mac]}"
        else:
            continue
        hint = "give the link-layer address that the mote prints when it starts"
        yield Diagnostic(PLATFORM_RULE, message, where, hint)


def check_links(plant: Plant) -> Iterator[Diagnostic]:
    """Refuses grants that no link could stand for: a link joins one station to one radio."""
    for cell in plant.cells:
        if cell.load:
            yield Diagnostic(
                PLATFORM_RULE,
                f"cell '{cell.name}' has a `load`, but a tsch link needs a sender and a receiver",
                cell.origin.of("load"),
                "remove `load`, and state that traffic as flows of its stations",
            )
    for station in plant.stations:
        if station.tuning == "hopping":
            yield Diagnostic(
                PLATFORM_RULE,
                f"station '{station.name}' cannot be `hopping`: on tsch it talks to one radio, "
                "which keeps to one channel offset",
                station.origin.of("tuning"),
                "remove `tuning`; every link hops along `channels` anyway",
            )


def check_retries(plant: Plant) -> Iterator[Diagnostic]:
    """Holds flows to the stack's count of tries, which is for each frame and one for a mote."""
    for flow in plant.flows:
        if flow.retries > stack.MOST_RETRIES:
            yield Diagnostic(
                PLATFORM_RULE,
                f"flow '{flow.name}' has {flow.retries:,} retries, "
                f"and tsch counts at most {stack.MOST_RETRIES}",
                flow.origin.of(retries_key(flow)),
                f"ask for less `{retries_key(flow)}`",
            )
    for sender, flows in _senders(plant):
        most = max(flows, key=lambda flow: flow.retries)
        for flow in (flow for flow in flows if flow.retries < most.retries):
            hint = f"write `retries: {most.retries}` on both"
            if flow.direction == "downlink" and flow.station != most.station:
                hint += ", or pin their stations to different channels, each with a radio"
            yield Diagnostic(
                PLATFORM_RULE,
                f"flow '{flow.name}' has {flow.retries} retries and '{most.name}' has "
                f"{most.retries}, but {sender} both, and a tsch mote has one number for all",
                flow.origin.of(retries_key(flow)),
                hint,
                other_party("the other flow", most.origin.of(retries_key(most))),
            )
            break


def _senders(plant: Plant) -> Iterator[tuple[str, list[Flow]]]:
    """Groups the flows that one mote may come to send. Only pins keep downlinks apart."""
    uplinks: dict[int, list[Flow]] = {}
    downlinks: dict[int, dict[int | None, list[Flow]]] = {}
    for flow in plant.flows:
        assert flow.station is not None
        if flow.direction == "uplink":
            uplinks.setdefault(flow.station, []).append(flow)
        else:
            pin = plant.stations[flow.station].channel
            downlinks.setdefault(flow.cell, {}).setdefault(pin, []).append(flow)
    for station, flows in uplinks.items():
        yield f"station '{plant.stations[station].name}' sends", flows
    for cell, by_pin in downlinks.items():
        groups = (
            [[f for some in by_pin.values() for f in some]] if None in by_pin else by_pin.values()
        )
        for flows in groups:
            yield f"one radio of cell '{plant.cells[cell].name}' may send", flows
