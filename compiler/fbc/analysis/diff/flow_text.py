"""Words for the flows whose service differs between two schedules."""

from collections.abc import Callable, Iterator, Sequence

from fbc.analysis.diff.flows import Figure, FlowChange
from fbc.model.plant import Superframe
from fbc.model.wording import figure_text, listed, slots_text

_MOST_FLOWS = 25
"""Of each kind of change, but that a timed flow or a weaker one is never left out."""
_LABELS = {
    "miss_probability": "miss probability",
    "misses_survived": "misses survived",
    "trips_per_day": "trips a day",
}


def flow_lines(
    changes: Sequence[FlowChange], old: Superframe, new: Superframe, quote: Callable[[str], str]
) -> Iterator[str]:
    """Yields a line for each flow, with the bad news first."""
    for kind in ("dropped", "slower", "weaker", "retimed", "added", "faster"):
        flows = [flow for flow in changes if flow.change == kind]
        shown = [f for n, f in enumerate(flows) if n < _MOST_FLOWS or f.timed or f.figures]
        for flow in shown:
            cells = listed([quote(cell) for cell in flow.cells or (flow.cell,)])
            detail = f": {quote(flow.reason)}" if flow.reason else _service(flow, old, new)
            yield f"{kind}: {quote(flow.name)} in {cells}{detail}"
        if len(flows) > len(shown):
            yield f"{kind}: {len(flows) - len(shown):,} more, which the JSON format lists"


def _service(flow: FlowChange, old: Superframe, new: Superframe) -> str:
    parts = [_figure(figure, old, new) for figure in flow.figures]
    delays = ((flow.old_delay, old), (flow.new_delay, new))
    known = [slots_text(delay, frame) for delay, frame in delays if delay is not None]
    if known and flow.change not in ("weaker", "retimed"):
        parts.insert(0, f"worst delay {' -> '.join(known)}")
    return "".join(f", {part}" for part in parts)


def _figure(figure: Figure, old: Superframe, new: Superframe) -> str:
    def text(value: float | None, frame: Superframe) -> str:
        if value is None:
            return "none"
        return slots_text(int(value), frame) if figure.is_time else figure_text(value)

    label = _LABELS.get(figure.name, figure.name)
    return f"{label} {text(figure.old, old)} -> {text(figure.new, new)}"
