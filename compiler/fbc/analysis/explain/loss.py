"""What a flow is promised when frames are lost, and what each figure assumes."""

from collections.abc import Iterator, Sequence
from typing import Any

from fbc.analysis.explain.protection import WatchdogOffer, cheaper_watchdog, retries_cost
from fbc.analysis.explain.subject import Row
from fbc.analysis.explain.trials import Trials
from fbc.model.loops import upstream_of
from fbc.model.margins import has_loss_figures
from fbc.model.plant import Superframe
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import counted, figure_text, listed, percent_text, time_text
from fbc.schedule_json.numbers import json_number


def explain_loss(
    trials: Trials, schedule: Schedule, flow: ScheduledFlow, loop: Sequence[ScheduledFlow]
) -> tuple[dict[str, Any], list[Row]]:
    """Returns the facts and the rows of an admitted flow; none if it has nothing of the kind."""
    if not has_loss_figures(flow):
        return {}, []
    cost = retries_cost(trials, schedule, flow) if flow.retries else 0
    offer = cheaper_watchdog(trials, schedule, loop)
    sections = {
        "retries": _retries(flow, cost, trials.plant.rules.blind_copies),
        "loss": _misses(flow, upstream_of(loop)[flow.name][:-1]),
        "watchdog": _watchdog(flow, schedule.superframe),
        "cheaper": _cheaper(offer) if offer else (),
    }
    facts = {
        "loss": None if flow.loss is None else json_number(flow.loss),
        "retries": flow.retries,
        "retries_cost": cost,
        "miss_probability": flow.miss_probability,
        "watchdog": None if flow.watchdog is None else json_number(flow.watchdog),
        "misses_survived": flow.misses_survived,
        "trips_per_day": flow.trips_per_day,
        "cheaper_watchdog": offer and _offer_facts(offer),
    }
    return facts, [
        ("" if number else label, line)
        for label, lines in sections.items()
        for number, line in enumerate(lines)
    ]


def _retries(flow: ScheduledFlow, cost: int | None, blind: bool) -> Iterator[str]:
    if not flow.retries:
        yield "none: the delay holds only for a message that loses no frame"
        return
    why = f", for a reliability of {percent_text(flow.reliability)}" if flow.reliability else ""
    lost = counted(flow.retries, "frame")
    yield f"{flow.retries:,}{why}: the delay holds for a message that loses at most {lost}"
    yield "That assumes messages released whole, at least a period apart, and a sender that"
    if blind:
        yield f"queues {flow.tries:,} copies of each, since it never learns of a loss."
    else:
        yield f"repeats just the lost fragment and gives up after {flow.tries:,} tries."
    if cost is not None:
        yield f"They cost {counted(cost, 'grant') if cost else 'no grant'} in each superframe."


def _misses(flow: ScheduledFlow, before: Sequence[ScheduledFlow]) -> Iterator[str]:
    if flow.miss_probability is None:
        return
    own = "none stated" if flow.loss is None else f"{percent_text(flow.loss)} of tries"
    lossy = [other.name for other in before if other.loss]
    counting = f", counting those of {listed(lossy, 3)}" if lossy else ""
    yield f"{own}: misses have a probability of {figure_text(flow.miss_probability)}{counting}"
    yield "That assumes that each try fails independently of the others. Bursts miss more."


def _watchdog(flow: ScheduledFlow, frame: Superframe) -> Iterator[str]:
    if flow.watchdog is None:
        return
    yield f"{time_text(flow.watchdog, frame)}: it {_survival(flow)}"
    yield "That assumes a message in every period" + (
        ", and independent misses." if flow.trips_per_day is not None else "."
    )


def _survival(flow: ScheduledFlow) -> str:
    text = "survives no missed message"
    if flow.misses_survived:
        text = f"survives {counted(flow.misses_survived, 'missed message')} in a row"
    if flow.trips_per_day is None:
        return text
    return f"{text}, and trips at most {figure_text(flow.trips_per_day)} times a day"


def _cheaper(offer: WatchdogOffer) -> Iterator[str]:
    yield f"a watchdog in place of retries saves {counted(offer.saved, 'grant')}, and was tried:"
    yield f"- remove `retries` and any `reliability` from {listed(offer.without_retries)}"
    for flow in offer.watched:
        keys = listed([f"`{key}: {value}`" for key, value in offer.edits[flow.name].items()])
        yield f"- give {flow.name} {keys}: it {_survival(flow)}"
    yield "It trips no more often than today's protection fails. But more messages are missed,"
    yield "so the machine must be safe on an old one until the watchdog runs out."


def _offer_facts(offer: WatchdogOffer) -> dict[str, Any]:
    return {
        "grants_saved": offer.saved,
        "without_retries": offer.without_retries,
        "flows": [
            {"name": flow.name, **offer.edits[flow.name]}
            | {"misses_survived": flow.misses_survived, "trips_per_day": flow.trips_per_day}
            for flow in offer.watched
        ],
    }
