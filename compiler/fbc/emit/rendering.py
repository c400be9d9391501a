"""Renders every file of an output folder, in memory."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from fbc.emit.editions import CURRENT, Edition
from fbc.emit.templating.builtin_templates import SUFFIX, builtin_environment, builtin_names
from fbc.emit.templating.contexts import Contexts
from fbc.emit.templating.user_files import add_user_files
from fbc.emit.templating.user_templates import SCOPES, UserTemplates
from fbc.model.schedule import Schedule


def render(
    schedule: Schedule,
    targets: Sequence[str],
    templates: Path | None = None,
    edition: Edition = CURRENT,
) -> dict[str, bytes]:
    """Each artefact's bytes, by its POSIX path within the output folder."""
    user = None if templates is None else UserTemplates(templates, edition)
    contexts = Contexts(schedule, edition)
    files = dict(_builtin_files(contexts, targets, user, edition))
    if user is not None:
        add_user_files(files, contexts, user, with_nodes="rtwifi" in targets)
    return files


def _builtin_files(
    contexts: Contexts, targets: Sequence[str], user: UserTemplates | None, edition: Edition
) -> Iterator[tuple[str, bytes]]:
    environment = builtin_environment(edition)
    # The plant's schedule.json is always written, whatever the targets.
    wanted = {("json", "plant")} | {(target, scope) for target in targets for scope in SCOPES}
    for target, scope in sorted(wanted):
        replaced = user.names(scope) if user else []
        templates = {
            name.removesuffix(SUFFIX): environment.get_template(f"{target}/{scope}/{name}")
            for name in builtin_names(target, scope, edition)
            if name not in replaced
        }
        for directory, context in contexts.for_builtin(target, scope) if templates else ():
            for name, template in templates.items():
                yield directory + name, template.render(context).encode()
