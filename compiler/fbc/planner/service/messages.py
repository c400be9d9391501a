"""When the messages of a timed flow may be sent."""

from typing import NamedTuple


class Span(NamedTuple):
    """The slots from `opens` to just before `closes`, counted from a message's release."""

    opens: int
    closes: int


class Messages(NamedTuple):
    """One message in each `period` of a superframe, each with so many `tries` within its span."""

    period: int
    tries: int
    spans: tuple[Span, ...]
    release: int | None
    """The first one's. If it is free, this is None, and all spans are the same."""
    jitter: int | None

    @property
    def length(self) -> int:
        """The superframe's slots."""
        return self.period * len(self.spans)

    @property
    def hull(self) -> Span:
        """The span that covers them all."""
        opens, closes = zip(*self.spans, strict=True)
        return Span(min(opens), max(closes))
