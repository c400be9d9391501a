"""The receiving end of a flow, which counts what came, what came late and what never did."""

from math import floor, inf

from fbc.model.plant import Flow


class Receiver:
    """Takes a flow's messages in the order of their release, and runs its watchdog."""

    def __init__(self, flow: Flow, limit: int | None) -> None:
        self.limit = limit
        """The longest delay that is not late."""
        self.messages = self.missed = self.late = self.longest = self.trips = 0
        self.fewest_to_trip: int | None = None
        """The shortest run of misses that tripped the watchdog."""
        self._patience = inf if flow.watchdog is None else floor(flow.watchdog)
        self._expiry = inf
        self._in_a_row = 0

    def take(self, released: int, ended: int, *, arrived: bool) -> None:
        """Counts a message that has arrived, or was given up, at the time `ended`."""
        if not self.messages:
            self._expiry = released + self._patience
        self.messages += 1
        if ended > self._expiry:
            self._trip()
        if not arrived:
            self.missed += 1
            self._in_a_row += 1
            return
        self._expiry, self._in_a_row = ended + self._patience, 0
        delay = ended - released
        if delay > self.longest:
            self.longest = delay
        if self.limit is not None and delay > self.limit:
            self.late += 1

    def _trip(self) -> None:
        """Stops the machine. The next message to arrive starts it again."""
        self.trips += 1
        self._expiry = inf
        if self.fewest_to_trip is None or self._in_a_row < self.fewest_to_trip:
            self.fewest_to_trip = self._in_a_row
