"""The last mend: traffic stops being required. Bulk traffic goes before any other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fbc.model.plant import REWARD_SCALE, Flow
from fbc.model.spelling import either
from fbc.model.wording import counted, listed
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import MOST_NAMES, Kind, Mend, Round, named
from fbc.planner.infeasibility.mends.overloads import Overload, overloads
from fbc.planner.infeasibility.mends.relief import Relief, Step


def _safeguards(flow: Flow) -> list[str]:
    """What shows that a machine depends on the flow. Bulk traffic has none."""
    stated = flow.deadline is not None and flow.deadline != flow.watchdog_deadline
    marks = {
        "a deadline": stated,
        "retries": flow.retries or flow.reliability,
        "a watchdog": flow.watchdog,
        "a release": flow.timed,
    }
    return [mark for mark, present in marks.items() if present]


def _bulk(relief: Relief, flow: int) -> Step | None:
    source = relief.version(flow)
    if source is None or source.deadline is not None or _safeguards(source):
        return None
    return Step((), dict.fromkeys(relief.copies(flow)))


def _guarded(relief: Relief, flow: int) -> Step | None:
    """Loops go last, and before them watchdogs. Long messages go before short, such as a stop."""
    if (source := relief.version(flow)) is None:
        return None
    flows = relief.loop_with(flow)
    in_loop = any(relief.part.flows[n].source.after for n in flows)
    commands = source.direction == "downlink"
    harm = in_loop, bool(source.watchdog), source.size == 1, bool(source.retries), commands
    return Step(harm, dict.fromkeys(flows))


def _shed_bulk(now: Round) -> Edit | None:
    reliefs = [_without_bulk(Relief(*each)) for each in overloads(now).items()]
    if any(relief.falls_short for relief in reliefs):
        return None
    if edit := _shedding(now.edit, reliefs):
        return edit
    # No bulk is left where the search sticks, but shedding it further off may make room there.
    parts = [relief.part for relief in reliefs]
    whole = [Relief(p, [Overload(p.vertices, sum(p.required_loads), sure=False)]) for p in parts]
    return _shedding(now.edit, [*map(_without_bulk, whole)])


def _shed_any(now: Round) -> Edit | None:
    reliefs = [_without_bulk(Relief(*each)) for each in overloads(now).items()]
    forced = now.edit.forced or any(relief.falls_short for relief in reliefs)
    for relief in reliefs:
        relief.forgo_slack()
        relief.take(_guarded)
    return _shedding(replace(now.edit, forced=forced), reliefs)


def _without_bulk(relief: Relief) -> Relief:
    relief.take(_bulk)
    relief.lower_loads()
    return relief


def _shedding(edit: Edit, reliefs: Sequence[Relief]) -> Edit | None:
    """The edit with these reliefs too. A flow of a loop cannot be optional, so it is removed."""
    flows, removed, loads = dict(edit.flows), dict(edit.removed_flows), dict(edit.loads)
    for relief in reliefs:
        relief.give_back()
        part = relief.part
        in_loops = {flow for loop in part.open_loops for flow in loop.flows}
        for flow in sorted(relief.flows):
            source = part.flows[flow].source
            if flow in in_loops:
                removed[source.name] = source
            else:
                flows[source.name] = replace(source, reward=REWARD_SCALE)
        for cell, less in sorted((+relief.lowered).items()):
            loads[part.cells[cell].source.name] = part.cells[cell].own_load - less
    grown = any(relief.flows or +relief.lowered for relief in reliefs)
    return replace(edit, flows=flows, removed_flows=removed, loads=loads) if grown else None


def _facts(mend: Mend) -> dict[str, Any]:
    edit = mend.edit
    guarded = [name for name, flow in edit.flows.items() if _safeguards(flow)]
    lists = {"guarded": guarded, "removed": list(edit.removed_flows)}
    return {
        "grants": sum(mend.freed.values()),
        "flows": list(edit.flows),
        "loads": dict(edit.loads),
        **{key: names for key, names in lists.items() if names},
    }


def _text(mend: Mend) -> str:
    edit, steps = mend.edit, []
    flows = sorted(edit.flows.values(), key=lambda flow: -len(_safeguards(flow)))
    if flows:
        steps.append(f"make {named(flows)} optional with a `reward`")
    if lowered := [f"`load: {load}` for {name}" for name, load in edit.loads.items()]:
        steps.append(f"write {listed(lowered, MOST_NAMES)}")
    if edit.removed_flows:
        steps.append(f"remove {named(edit.removed_flows.values())}, as a loop cannot be optional")
    text = f"shed {counted(sum(mend.freed.values()), 'grant')}: {', and '.join(steps)}"
    marks = [*dict.fromkeys(mark for flow in flows for mark in _safeguards(flow))]
    taken = [f"flows with {either(marks)}"] * bool(marks) + ["a loop"] * bool(edit.removed_flows)
    if taken:
        will = "will do" if edit.forced else "was found to do"
        text += f". That takes {', and '.join(taken)}, since shedding nothing else {will}"
    return text


SHED_BULK = Kind("shed", _shed_bulk, _facts, _text, insists=True)
SHED_ANY = Kind("shed", _shed_any, _facts, _text)
