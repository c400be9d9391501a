"""What every diagnostic code records."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]
"""An error fails the command, a warning fails it under `--strict`, and a note never does."""


@dataclass(frozen=True, slots=True)
class Code:
    """A kind of diagnostic. The name is stable; `cause` and `mend` go into the manual."""

    name: str
    severity: Severity
    cause: str
    mend: str


def usual_hint(code: Code) -> str:
    """The code's mend from the manual, as a hint is written."""
    return code.mend[0].lower() + code.mend[1:].removesuffix(".")
