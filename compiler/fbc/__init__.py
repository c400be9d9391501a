"""fbc compiles a multi-cell wireless fieldbus to verified slot tables.

This is the whole public API; every module below it is private. A mistake in the input raises an
`FbcError` that carries its diagnostics. Any other exception is a bug in fbc.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fbc.model.codes import BY_NAME as CODES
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

__version__ = "1.1.0"

__all__ = [
    "CODES",
    "Build",
    "Code",
    "Diagnostic",
    "Difference",
    "Explanation",
    "FbcError",
    "FolderUpdate",
    "InputError",
    "Position",
    "RefusedError",
    "Related",
    "Settings",
    "SimulatedFlow",
    "Simulation",
    "Sizing",
    "UndecidedError",
    "Verification",
    "__version__",
    "check_spec",
    "compile_spec",
    "diff_schedules",
    "explain",
    "init_spec",
    "simulate",
    "size_plant",
    "spec_schema",
    "verify_schedule",
]

# A job's module is loaded on first use, so that no command waits for another's libraries.
_JOBS = {
    "build": ("Build", "FolderUpdate"),
    "check": ("check_spec",),
    "compile": ("compile_spec",),
    "difference": ("Difference", "diff_schedules"),
    "explanation": ("Explanation", "explain"),
    "settings": ("Settings",),
    "simulation": ("SimulatedFlow", "Simulation", "simulate"),
    "sizing": ("Sizing", "size_plant"),
    "starter": ("init_spec", "spec_schema"),
    "verification": ("Verification", "verify_schedule"),
}

if TYPE_CHECKING:
    from fbc.api.build import Build, FolderUpdate
    from fbc.api.check import check_spec
    from fbc.api.compile import compile_spec
    from fbc.api.difference import Difference, diff_schedules
    from fbc.api.explanation import Explanation, explain
    from fbc.api.settings import Settings
    from fbc.api.simulation import Simulation, simulate
    from fbc.api.sizing import Sizing, size_plant
    from fbc.api.starter import init_spec, spec_schema
    from fbc.api.verification import Verification, verify_schedule
    from fbc.simulator import SimulatedFlow
else:

    def __getattr__(name: str) -> object:
        for job, names in _JOBS.items():
            if name in names:
                return getattr(import_module(f"fbc.api.{job}"), name)
        raise AttributeError(f"module 'fbc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
