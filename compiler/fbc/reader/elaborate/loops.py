"""Checks that the flows which `after` joins can run as one loop."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.loops import loops_of, outpacing
from fbc.model.plant import Flow, Plant
from fbc.model.wording import time_text
from fbc.reader.elaborate.rates import period_key
from fbc.reader.elaborate.timing import has_timing_mistake
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import quoted

_MOST_SPELT = 8


class LoopChecker:
    """Finds the mistakes that lie between flows. It passes over values that are stand-ins."""

    def __init__(self, plant: Plant, records: Sequence[Record]) -> None:
        self._plant = plant
        self._flows = {flow.name: flow for flow in plant.flows}
        self._records = {flow.name: own for flow, own in zip(plant.flows, records, strict=True)}

    def faults(self, *, knows_slots: bool, knows_places: bool) -> Iterator[Diagnostic]:
        """Reports all that can be judged: periods need the superframe, and clocks the cells."""
        yield from self._untimed_waits()
        try:
            loops = [loop for loop in loops_of(self._flows.values()) if len(loop) > 1]
        except CycleError as error:
            yield self._cycle(error.args[1][:0:-1])
            return
        for loop in loops:
            yield from _check_length(loop)
            yield from _check_rewards(loop)
            yield from self._check_releases(loop)
            if knows_slots:
                yield from self._check_periods(loop)
            if knows_places and not self._plant.synchronised:
                yield from self._check_clock(loop)

    def _untimed_waits(self) -> Iterator[Diagnostic]:
        for record in self._records.values():
            for name, parent, key in record.items("after"):
                other = self._flows.get(name)
                if other and not other.timed and not has_timing_mistake(self._records[name]):
                    # As it is written, so that the copies of a `count` make one error.
                    written = str(self._records[name].node.values.get("name", name))
                    yield Diagnostic(
                        codes.CONTRADICTION,
                        f"`after` names {quoted(written)}, which is not timed: "
                        "it may start at any instant",
                        parent.value_position(key),
                        "give that flow `release: auto`, or an `after` of its own",
                        other_party("that flow is here", other.origin.of("name")),
                    )

    def _cycle(self, names: list[str]) -> Diagnostic:
        """Spells out a cycle, in which each flow waits for the next and the last for the first."""
        start = names.index(min(names))
        first, *others = (quoted(name) for name in names[start:] + names[:start])
        chain = ", which waits for ".join([*others, first][:_MOST_SPELT])
        if len(others) >= _MOST_SPELT:
            chain += f", and so on through {len(names):,} flows"
        return Diagnostic(
            codes.CIRCULAR_WAIT,
            f"flow {first} can never start: it waits for {chain if others else 'itself'}",
            self._flows[names[start]].origin.of("after"),
            "`after` joins messages of one period, so give the flow that comes first in it "
            "a `release` in place of its `after`",
            data={"flows": names[start:] + names[:start]},
        )

    def _check_releases(self, loop: list[Flow]) -> Iterator[Diagnostic]:
        frame = self._plant.superframe
        starters = [
            flow
            for flow in loop
            if not (flow.after or "release" in self._records[flow.name].broken)
        ]
        for flow in starters[1:]:
            if (asked := starters[0].release_asked) != flow.release_asked:
                release = time_text(asked, frame) if isinstance(asked, int) else asked
                yield Diagnostic(
                    codes.CONTRADICTION,
                    f"flows {quoted(starters[0].name)} and {quoted(flow.name)} start one loop, "
                    "but their releases differ",
                    flow.origin.of("release"),
                    f"a loop has one release: write `release: {release}` on both",
                    other_party("the other is here", starters[0].origin.of("release")),
                )

    def _check_periods(self, loop: list[Flow]) -> Iterator[Diagnostic]:
        frame = self._plant.superframe
        known = [
            (flow, key)
            for flow in loop
            if (key := period_key(self._records[flow.name])) and flow.suits(frame.slots)
        ]
        for flow, key in known[1:]:
            first, first_key = known[0]
            if flow.cycle(frame.slots) != first.cycle(frame.slots):
                yield Diagnostic(
                    codes.CONTRADICTION,
                    f"flows {quoted(first.name)} and {quoted(flow.name)} are in one loop, "
                    "but their periods differ",
                    flow.origin.of(key),
                    f"a loop has one period: write `period: {time_text(first.period, frame)}` "
                    "on both",
                    other_party("the other is here", first.origin.of(first_key)),
                )
        if len(known) == len(loop) and len({flow.cycle(frame.slots) for flow in loop}) == 1:
            yield from self._check_watchdogs(loop)

    def _check_watchdogs(self, loop: list[Flow]) -> Iterator[Diagnostic]:
        for flow, slower in outpacing(loop):
            if flow.watchdog is not None:
                own, other = (time_text(f.period, self._plant.superframe) for f in (flow, slower))
                yield Diagnostic(
                    codes.CONTRADICTION,
                    f"a `watchdog` needs a message every {own}, but {quoted(flow.name)} "
                    f"waits for {quoted(slower.name)}, which comes every {other}",
                    flow.origin.of("watchdog"),
                    f"a loop has one period: write `period: {other}` on both",
                    other_party("the other is here", slower.origin.of("name")),
                )

    def _check_clock(self, loop: list[Flow]) -> Iterator[Diagnostic]:
        """Reports the first wait that spans cells. With no common clock, no station moves."""
        for flow in loop:
            for other in filter(None, map(self._flows.get, flow.after)):
                if flow.cell != other.cell:
                    one, two = (quoted(self._plant.cells[end.cell].name) for end in (other, flow))
                    yield Diagnostic(
                        codes.CONTRADICTION,
                        f"this loop spans cells {one} and {two}, which needs a common clock",
                        flow.origin.of("after"),
                        "keep the loop in one cell, or write `synchronised: true` "
                        "if the base stations keep their clocks in step",
                        other_party(
                            "there is none", self._plant.origin.of("interference.synchronised")
                        ),
                    )
                    return


def _check_length(loop: list[Flow]) -> Iterator[Diagnostic]:
    if len(loop) > limits.LOOP_FLOWS:
        message = (
            f"`after` joins {len(loop):,} flows into one loop, "
            f"over the limit of {limits.LOOP_FLOWS:,}"
        )
        hint = "split the loop; flows that state the same `release` stay in step without `after`"
        yield limits.exceeded(message, loop[-1].origin.of("after"), hint)


def _check_rewards(loop: list[Flow]) -> Iterator[Diagnostic]:
    for flow in loop:
        if not flow.required:
            joined = flow if flow.after else next(one for one in loop if flow.name in one.after)
            yield Diagnostic(
                codes.CONTRADICTION,
                f"flow {quoted(flow.name)} is part of a loop, and so cannot be optional",
                flow.origin.of("reward"),
                "remove `reward`: every flow of a loop is required",
                other_party("this joins it to the loop", joined.origin.of("after")),
            )
