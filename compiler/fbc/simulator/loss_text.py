"""Words what lost frames did, and what the simulator assumed of them."""

from fractions import Fraction

from fbc.model.wording import counted, table
from fbc.simulator.dropping import Losses
from fbc.simulator.loss_results import FlowLosses
from fbc.simulator.text import figure, most_pressed

_HEAD = ("", "flow", "loss", "retries", "messages", "missed", "share missed", "miss_probability")
_WATCHDOG_HEAD = ("watchdog of", "trips", "a day, as seen", "trips_per_day")


def loss_lines(losses: Losses, seed: int) -> list[str]:
    """The tables of misses and of watchdog trips, the assumptions and the verdict."""
    sampled = [each for each in losses.flows if each.at_random.messages]
    lines = []
    if sampled:
        shown, rest = most_pressed(sampled, _urgency)
        lines += [*table([_HEAD, *map(_row, shown)], left=2), *rest, ""]
    if watched := [each for each in sampled if each.flow.watchdog is not None]:
        shown, rest = most_pressed(watched, lambda each: each.at_random.trips)
        rows = [_watchdog_row(each, losses) for each in shown]
        lines += [*table([_WATCHDOG_HEAD, *rows], left=1), *rest, ""]
    if sampled or any(each.flow.retries for each in losses.flows):
        lines += ["Assumed:", *(f"  {line}" for line in assumptions(losses)), ""]
        lines += _verdict(losses, seed)
    return lines + advice(losses)


def assumptions(losses: Losses) -> list[str]:
    """What the figures take for granted, as far as it bears on this plant."""
    flows, rules = [each.flow for each in losses.flows], losses.plant.rules
    chance = "its flow's `loss`"
    if losses.rate is not None:
        chance = f"a chance of {_percent(losses.rate)}, whatever the spec says"
    sentences = {
        f"Each try fails with {chance}, independently of the others.": True,
        "Messages are released whole, a period or more apart, and given up after all tries.": True,
        "A sender learns which fragment was lost, and sends it again.": not rules.blind_copies,
        "A sender learns of no loss, and sends every copy.": rules.blind_copies,
        "A station's flows in one direction share a queue.": rules.shared_queues,
        "A timed message is held until its last grant ends.": any(f.timed for f in flows),
        "A message is missed if one that it waits for was.": any(f.after for f in flows),
        "A handover keeps the queue and the count of tries.": any(f.cells for f in flows),
        "After a trip, the next message restarts the watchdog.": any(f.watchdog for f in flows),
    }
    return [sentence for sentence, applies in sentences.items() if applies]


def advice(losses: Losses) -> list[str]:
    """What to add to the spec or the command, if some flows lost nothing at random."""
    unknown = [each.flow for each in losses.flows if each.flow.loss is None]
    if not unknown:
        return []
    lines = [
        f"No frame of {counted(len(unknown), 'flow')} was dropped at random, for want of a `loss`.",
        "State one in the spec, such as `radio: {loss: 2%}`, or try one with --loss-rate 2%.",
    ]
    if not any(each.flow.retries for each in losses.flows):
        lines.append("No flow has `retries` or `reliability`, so any lost frame costs a message.")
    return lines


def _verdict(losses: Losses, seed: int) -> list[str]:
    flows, lines = losses.flows, []
    if messages := sum(each.at_random.messages for each in flows):
        missed = sum(each.at_random.missed for each in flows)
        lines.append(
            f"Sent {counted(messages, 'message')} under random loss from seed {seed}: "
            f"{missed:,} missed."
        )
        if high := sum(not each.plausible for each in flows):
            lines.append(f"{counted(high, 'flow')} missed more than `miss_probability` explains.")
        elif any(each.promise.miss_probability is not None for each in flows):
            lines.append("No flow's misses are above `miss_probability` beyond sampling error.")
    worst, late = sum(each.at_worst.messages for each in flows), sum(each.late for each in flows)
    return [
        *lines,
        f"Sent {counted(worst, 'message')} in the worst pattern, where each needs all its tries.",
        f"{counted(late, 'message') if late else 'No message'} that lost no more than `retries` "
        f"frames {'were' if late > 1 else 'was'} late.",
    ]


def _row(each: FlowLosses) -> tuple[str, ...]:
    flow, seen = each.flow, each.at_random
    return (
        "OVER" if each.exceeded else "ok" if each.plausible else "HIGH",
        flow.name,
        "-" if flow.loss is None else _percent(flow.loss),
        *map(figure, (flow.retries, seen.messages, seen.missed)),
        *map(figure, (each.miss_rate, each.promise.miss_probability)),
    )


def _watchdog_row(each: FlowLosses, losses: Losses) -> tuple[str, ...]:
    daily = each.trips_per_day(losses.plant.superframe)
    return each.flow.name, *map(figure, (each.at_random.trips, daily, each.promise.trips_per_day))


def _percent(chance: Fraction) -> str:
    return f"{float(chance * 100):.10g}%"


def _urgency(each: FlowLosses) -> tuple[bool, bool, float]:
    return each.exceeded, not each.plausible, each.miss_rate or 0
