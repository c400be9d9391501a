"""The refusal that the paper's methods share."""

from fbc.model.codes.planning import METHOD_TOO_SLOW
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Plant
from fbc.model.wording import counted
from fbc.planner.instance.instance import Instance


class TooSlowError(Exception):
    """The method would take too long on this instance."""

    def __init__(self, instance: Instance) -> None:
        cells = counted(sum(not cell.route for cell in instance.cells), "connected cell")
        super().__init__(f"{cells}, {counted(len(instance.candidates), 'optional flow')}")

    def as_input_error(self, plant: Plant) -> InputError:
        """The same for the user, at the line that chose the method."""
        method = plant.options.admission
        diagnostic = Diagnostic(
            METHOD_TOO_SLOW,
            f"the paper's `{method}` method would take too long on {self} "
            f"and a capacity of {plant.superframe.capacity:,}",
            plant.origin.of("options.admission"),
            "use `admission: auto`, which is made for plants of any size",
            data={"method": method},
        )
        return InputError([diagnostic])
