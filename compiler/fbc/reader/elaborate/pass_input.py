"""The records that the passes work on, and what several of them work out from those."""

from collections.abc import Mapping
from functools import cached_property

from fbc.model.plant import Plant
from fbc.reader.context import ReadContext
from fbc.reader.elaborate.conversion import UnitConverter
from fbc.reader.elaborate.lengths import Geometry, read_lengths
from fbc.reader.elaborate.names import Names
from fbc.reader.elaborate.neighbour_pairs import NeighbourPairs
from fbc.reader.elaborate.options import platform_of
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record


class PassInput:
    """What the passes read and share, and where they report."""

    def __init__(self, spec: Record, lists: Mapping[str, EntryList], context: ReadContext) -> None:
        self.spec = spec
        self.lists = dict(lists)
        self.context = context
        self.findings = context.findings
        self.platform = platform_of(spec)
        self.interference = spec.section("interference")
        self.cells = lists["cells"].records
        self.pairs = NeighbourPairs(len(self.cells))

    @cached_property
    def names(self) -> Names:
        """For the passes after `count` is spelt out, which adds to them."""
        return Names(self.lists, self.findings)

    @property
    def flows(self) -> list[Record]:
        return self.lists["flows"].records

    @property
    def knows_slots(self) -> bool:
        return "slots" in self.spec.section("superframe").values

    def converter(self, plant: Plant) -> UnitConverter:
        return UnitConverter(self.spec, plant.superframe, self.findings)

    @cached_property
    def lengths(self) -> Geometry:
        return read_lengths(self.cells, self.interference, self.findings)
