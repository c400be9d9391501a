"""The target `c`."""

from fbc.emit.target import Target
from fbc.emit.targets.c.limits import alike_macros
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule


class CHeaders(Target):
    """A C header for each base station and each station."""

    name = "c"

    def notes(self, plant: Plant, schedule: Schedule) -> list[Diagnostic]:
        return alike_macros(plant, schedule)
