"""The flows that `count` has copied from one entry, which a user can only edit together."""

from collections.abc import Iterable, Sequence

from fbc.model.plant import Flow, Station
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance


def entry_of(written: Flow | Station) -> object:
    """What a flow or a station has in common with its copies, and with nothing else."""
    return written.origin.entry or written.name


def by_entry(instance: Instance, conflicts: Sequence[Conflict]) -> list[list[Conflict]]:
    """Groups the conflicts that `count` has made of one mistake."""
    groups: dict[object, list[Conflict]] = {}
    for index, conflict in enumerate(conflicts):
        entries = [instance.flows[flow].source.origin.entry for flow in conflict.flows]
        key = (conflict.cause, *entries) if entries and all(entries) else index
        groups.setdefault(key, []).append(conflict)
    return list(groups.values())


def as_written(flows: Iterable[Flow]) -> list[str]:
    """The flows' names, with the copies that `count` made of one entry told as one."""
    entries: dict[object, list[str]] = {}
    for flow in flows:
        entries.setdefault(entry_of(flow), []).append(flow.name)
    return [with_copies(first, len(rest)) for first, *rest in entries.values()]


def with_copies(text: str, copies: int) -> str:
    """Adds that something also holds for so many more copies."""
    return f"{text} (and {copies:,} more by `count`)" if copies else text
