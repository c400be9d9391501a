"""Lists the platforms and targets, for help texts and shell completion.

The lists come from the spec's schema. That is slow to load, so it is done only when they are shown.
"""

import json
from typing import Any

from typer.core import TyperCommand, TyperOption

import fbc


def platforms() -> list[str]:
    """Lists the values of `--platform`."""
    return list(_spec_keys()["platform"]["enum"])


def targets() -> list[str]:
    """Lists the values of `--target`."""
    return list(_spec_keys()["options"]["properties"]["targets"]["items"]["enum"])


def _spec_keys() -> Any:
    return json.loads(fbc.spec_schema())["properties"]


class CommandWithChoices(TyperCommand):
    """A command whose flags' help may say `{platforms}` or `{targets}`."""

    def get_help(self, ctx: Any) -> str:
        choices = {"platforms": ", ".join(platforms()), "targets": ", ".join(targets())}
        for flag in self.params:
            if isinstance(flag, TyperOption) and flag.help:
                flag.help = flag.help.format(**choices)
        return super().get_help(ctx)
