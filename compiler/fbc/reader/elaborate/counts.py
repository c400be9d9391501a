"""Spells out each station that has a `count`, and each flow that names one.

A copy keeps the node of the entry that the user wrote, so its mistakes point there.
"""

from collections import defaultdict
from collections.abc import Iterator, Set

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record, ValueList
from fbc.reader.source import limits
from fbc.reader.source.findings import Findings, quoted


def expand_counts(
    stations: EntryList, flows: EntryList, findings: Findings
) -> tuple[EntryList, EntryList]:
    """Returns both lists spelt out. Raises `InputError` first if they would pass the limit."""
    counted = [record for record in stations.records if _is_counted(record)]
    if not counted:
        return stations, flows
    groups = {record.values["name"]: record for record in reversed(counted)}
    owners = [groups.get(flow.values.get("station")) for flow in flows.records]
    _check_total("stations", len(stations.records), counted)
    _check_total("flows", len(flows.records), [owner for owner in owners if owner])
    copied: defaultdict[Record | None, set[str | None]] = defaultdict(set)
    for flow, owner in zip(flows.records, owners, strict=True):
        copied[owner].add(flow.values.get("name"))
    for flow, owner in zip(flows.records, owners, strict=True):
        if owner and count_of(owner) >= limits.LOOP_FLOWS:
            _check_waits(flow, owner, copied[owner], copied[None])

    # Where a count was refused, a name such as `truck-9` may be right.
    is_whole = stations.is_whole and all("count" in record.values for record in counted)
    all_stations, all_flows = EntryList([], is_whole, groups), EntryList([], flows.is_whole)
    for station in stations.records:
        all_stations.records += _members(station, findings) if _is_counted(station) else [station]
    for flow, owner in zip(flows.records, owners, strict=True):
        copies = _member_flows(flow, owner, copied[owner], findings) if owner else [flow]
        all_flows.records += copies
    return all_stations, all_flows


def _is_counted(station: Record) -> bool:
    return station.states("count") and "name" in station.values


def count_of(station: Record) -> int:
    """How many stations an entry stands for."""
    return int(station.values.get("count", 1))


def _check_total(section: str, written: int, multipliers: list[Record]) -> None:
    """Raises if a list would pass the limit. Each of the `multipliers` copies one entry of it."""
    total = written + sum(count_of(station) - 1 for station in multipliers)
    if total > limits.LIST_ENTRIES:
        message = f"`count` makes {total:,} {section}, over the limit of {limits.LIST_ENTRIES:,}"
        position = max(multipliers, key=count_of).position("count")
        raise InputError([limits.exceeded(message, position, "check it, or split the plant")])


def _check_waits(
    flow: Record, station: Record, siblings: Set[str | None], single: Set[str | None]
) -> None:
    """Raises if all of a flow's many copies wait for one flow, which joins them into one loop."""
    for name, parent, key in flow.items("after"):
        if name in single and name not in siblings:
            message = (
                f"`after` joins {quoted(name)} and {count_of(station):,} copies of this flow "
                f"into one loop, over the limit of {limits.LOOP_FLOWS:,} flows"
            )
            hint = "give it a `release` instead: flows that state the same one stay in step"
            raise InputError([limits.exceeded(message, parent.value_position(key), hint)])


def _member_names(station: Record) -> list[str]:
    return [f"{station.values['name']}-{number}" for number in range(1, count_of(station) + 1)]


def _members(station: Record, findings: Findings) -> Iterator[Record]:
    """Yields the stations that a counted one stands for."""
    findings.report_once_in(station.origin())
    names = _member_names(station)
    _check_length(names[-1], station, findings)
    addresses = _addresses(station, findings)
    for name in names:
        values = station.values | {"name": name}
        if "mac" in values:
            values["mac"] = next(addresses, None)
        yield Record(station.node, values, station.broken)


def _member_flows(
    flow: Record, station: Record, siblings: Set[str | None], findings: Findings
) -> Iterator[Record]:
    """Yields a flow's copy for each member of its counted station, whose flows are `siblings`."""
    findings.report_once_in(flow.origin())
    members, name = _member_names(station), flow.values.get("name")
    if name is not None and len(members[-1]) <= limits.NAME_LENGTH:
        _check_length(f"{members[-1]}-{name}", flow, findings)
    for member in members:
        own: dict[str, object] = {} if name is None else {"name": f"{member}-{name}"}
        if "after" in flow.values:
            own["after"] = _within(member, flow.values["after"], siblings)
        yield Record(flow.node, flow.values | own | {"station": member}, flow.broken)


def _within(member: str, after: str | ValueList, siblings: Set[str | None]) -> str | ValueList:
    """Points `after` at one member's own copies, and leaves the names of other flows alone."""
    if isinstance(after, ValueList):
        names = [name and _within(member, name, siblings) for name in after.values]
        return ValueList(after.node, names)
    return f"{member}-{after}" if after in siblings else after


def _check_length(longest: str, entry: Record, findings: Findings) -> None:
    if len(longest) > limits.NAME_LENGTH:
        message = (
            f"`count` makes the name {quoted(longest)}, "
            f"which is longer than the limit of {limits.NAME_LENGTH} characters"
        )
        hint = f"shorten this name by {len(longest) - limits.NAME_LENGTH}"
        findings.add(limits.exceeded(message, entry.position("name"), hint))


def _addresses(station: Record, findings: Findings) -> Iterator[str]:
    """Counts up from the station's `mac`. Gives none if there is none, or they would run out."""
    if "mac" not in station.values:
        return iter(())
    mac, count = station.values["mac"], count_of(station)
    first, width = int(mac.replace(":", ""), 16), mac.count(":") + 1
    if first + count > 256**width:
        message = f"there are not {count:,} addresses from {mac} upwards"
        hint = "give the address of the first station; the others count up from it"
        findings.add(Diagnostic(codes.INVALID_VALUE, message, station.position("mac"), hint))
        return iter(())
    return (number.to_bytes(width).hex(":") for number in range(first, first + count))
