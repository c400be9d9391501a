"""How many channels a cell may use, where base stations share their radios with routes."""

from collections.abc import Callable, Collection, Iterable

from fbc.planner.instance.instance import Instance


class RadioLimits:
    """The limits on one cell's channels, while all other cells keep theirs."""

    def __init__(
        self, instance: Instance, cell: int, channels_of: Callable[[list[int]], Iterable[int]]
    ) -> None:
        """`channels_of` gives the channels that some cells use between them."""
        self._cells, self._radios = instance.cells, instance.cells[cell].radios
        self._taken = {
            host: set(channels_of([n for n in instance.shared_radios[host] if n != cell]))
            for host in instance.hosts(cell)
            if host in instance.shared_radios
        }

    def excess(self, channels: Collection[int]) -> dict[int, int]:
        """The radios that each base station would lack, if the cell used these channels."""
        return {
            host: lacking
            for host, taken in self._taken.items()
            if (lacking := len(taken.union(channels)) - self._cells[host].radios) > 0
        }

    def allow(self, channels: Collection[int]) -> bool:
        """Whether the cell may use these channels."""
        return len(channels) <= self._radios and not self.excess(channels)
