"""fbc compiles a multi-cell wireless fieldbus to verified slot tables."""

from fbc.model.codes import Code
from fbc.model.diagnostics import (
    Diagnostic,
    FbcError,
    InputError,
    RefusedError,
    Related,
    UndecidedError,
)
from fbc.model.source import Position

__version__ = "1.0.0"

__all__ = [
    "Code",
    "Diagnostic",
    "FbcError",
    "InputError",
    "Position",
    "RefusedError",
    "Related",
    "UndecidedError",
    "__version__",
]
