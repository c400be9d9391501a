"""Holds timed flows and retries to what a platform's queues and senders can do."""

from collections.abc import Iterator

from fbc.model.codes.spec import PLATFORM_RULE
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Direction, Flow, Plant
from fbc.model.wording import counted
from fbc.platforms.platform import Platform


def flow_faults(platform: Platform, plant: Plant) -> Iterator[Diagnostic]:
    """Reports timed flows that would share a queue, and retries that no sender could make."""
    if platform.rules.shared_queues:
        yield from _check_queues(platform, plant)
    if platform.rules.blind_copies or not platform.retries_fragments:
        yield from _check_retries(platform, plant)


def retries_key(flow: Flow) -> str:
    """The key of the spec to point at for a flow's retries."""
    return "retries" if flow.reliability is None else "reliability"


def _check_queues(platform: Platform, plant: Plant) -> Iterator[Diagnostic]:
    queues: dict[tuple[int, Direction], list[Flow]] = {}
    for flow in plant.flows:
        if flow.station is not None:
            queues.setdefault((flow.station, flow.direction), []).append(flow)
    for flows in queues.values():
        timed = next((flow for flow in flows if flow.timed), None)
        if timed and (other := next((flow for flow in flows if flow is not timed), None)):
            yield Diagnostic(
                PLATFORM_RULE,
                f"timed flow '{timed.name}' needs a queue of its own, but on {platform.name} it "
                f"shares its station's {timed.direction} queue with '{other.name}'",
                timed.origin.of("after" if timed.after else "release"),
                "send their data as one flow, or give the other flow a station of its own",
                other_party("the other is here", other.origin.of("name")),
            )


def _check_retries(platform: Platform, plant: Plant) -> Iterator[Diagnostic]:
    fragment = plant.superframe.fragment_bytes
    for flow in plant.flows:
        if flow.retries and flow.size > 1:
            key = retries_key(flow)
            cause = (
                "`retries` need" if key == "retries" else "`reliability` takes retries, which need"
            )
            most = f"at most {fragment}B" if fragment else "one fragment"
            yield Diagnostic(
                PLATFORM_RULE,
                f"on {platform.name}, {cause} a message of one fragment, "
                f"and flow '{flow.name}' has {counted(flow.size, 'fragment')}",
                flow.origin.of(key),
                f"send messages of {most}, more often if need be; or remove `{key}`",
            )
