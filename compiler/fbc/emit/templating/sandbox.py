"""The Jinja environment for the user's templates: it can read the schedule, and nothing else."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from jinja2 import FunctionLoader, StrictUndefined, Undefined, UndefinedError
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from fbc.emit.templating.builtin_templates import make_environment
from fbc.schedule_json.syntax.printer import refuse_value

_LARGEST_RESULT = 10_000_000


class MissingFieldError(UndefinedError):
    """A template read a field that does not exist. It lists those that do."""

    def __init__(self, name: str, fields: list[str]) -> None:
        super().__init__(name)
        self.name = name
        self.fields = fields


class _Undefined(StrictUndefined):
    """An undefined value that fails even inside a list, where Jinja's own would print."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


class Sandbox(ImmutableSandboxedEnvironment):
    """Jinja's sandbox, with a limit on the size of products and better errors for fields."""

    intercepted_binops = frozenset({"*", "**"})

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        if _result_size(operator, left, right) > _LARGEST_RESULT:
            raise SecurityError(f"the result of `{operator}` would be too large")
        return super().call_binop(context, operator, left, right)

    def getattr(self, obj: Any, attribute: str) -> Any:
        # A field of the user's called `items` or `values` must not lose to the method.
        if isinstance(obj, dict) and attribute in obj:
            return obj[attribute]
        return _knowing_fields(super().getattr(obj, attribute), obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        return _knowing_fields(super().getitem(obj, argument), obj, argument)


def make_sandbox(load: Callable[[str], tuple[str, str, None] | None]) -> Sandbox:
    """Creates the environment for the templates that `load` finds."""
    sandbox = make_environment(Sandbox, loader=FunctionLoader(load), finalize=_printable)
    sandbox.undefined = _Undefined
    sandbox.policies["json.dumps_kwargs"] = {"sort_keys": True, "default": refuse_value}
    # These two would make the output differ from run to run.
    del sandbox.filters["random"], sandbox.globals["lipsum"]
    return sandbox


def _knowing_fields(value: Any, owner: Any, key: Any) -> Any:
    """Lets the error for a missing field suggest the ones that exist."""
    fields = owner if isinstance(owner, dict) else getattr(owner, "_fields", None)
    if not isinstance(value, Undefined) or fields is None or hasattr(owner, str(key)):
        return value
    error: Any = partial(MissingFieldError, fields=list(map(str, fields)))
    return _Undefined(str(key), exc=error)


def _result_size(operator: str, left: Any, right: Any) -> int:
    """Estimates the length of a repetition, or the bits of a power, before it is computed."""
    if operator == "**":
        whole = isinstance(left, int) and isinstance(right, int)
        return int(left.bit_length() * right) if whole else 0
    for sequence, times in ((left, right), (right, left)):
        if isinstance(sequence, str | list | tuple) and isinstance(times, int):
            return len(sequence) * times
    return 0


def _printable(value: Any) -> Any:
    """Refuses what would print as a memory address."""
    if isinstance(value, Iterator):
        raise TypeError("a sequence cannot be printed as it is: add `| list` or `| join`")
    if callable(value) and not isinstance(value, Undefined):
        raise TypeError("a function cannot be printed: add `()` to call it")
    return value
