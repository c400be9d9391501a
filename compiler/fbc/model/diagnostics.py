"""Diagnostics as data, and the exceptions that carry them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from fbc.model.codes import Code, Severity
from fbc.model.source import Position


class Related(NamedTuple):
    """The other party to a conflict."""

    message: str
    position: Position


def other_party(message: str, position: Position | None) -> tuple[Related, ...]:
    """A diagnostic's `related`, which is empty if the other party has no position."""
    return (Related(message, position),) if position else ()


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One error, warning or note."""

    kind: Code
    message: str
    position: Position | None = None
    hint: str | None = None
    related: tuple[Related, ...] = ()
    details: tuple[str, ...] = ()
    """Lines laid out for a fixed-width font, shown between the excerpt and the hint."""
    data: Mapping[str, Any] = field(default_factory=dict)
    """The same facts for programs, as JSON values."""

    @property
    def code(self) -> str:
        return self.kind.name

    @property
    def severity(self) -> Severity:
        return self.kind.severity


class FbcError(Exception):
    """A command could not give what was asked. Any other exception is a bug in fbc."""

    exit_code: ClassVar[int]

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(
            f"{found.position}: {found.message}" if found.position else found.message
            for found in self.diagnostics
        )


class RefusedError(FbcError):
    """The answer is no: the traffic does not fit, or a schedule or folder fails its check."""

    exit_code = 1


class InputError(FbcError):
    """The spec, a file or an argument is wrong."""

    exit_code = 2


class UndecidedError(FbcError):
    """No schedule was found within the budget, and none was proved impossible."""

    exit_code = 3
