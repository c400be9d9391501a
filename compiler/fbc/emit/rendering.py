"""Renders every file of an output folder, in memory."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from fbc.emit.editions import CURRENT, Edition
from fbc.emit.target import Target
from fbc.emit.targets.json import Json
from fbc.emit.templating.builtin_templates import SUFFIX, builtin_environment, builtin_names
from fbc.emit.templating.contexts import SCOPES, Contexts
from fbc.emit.templating.user_files import add_user_files
from fbc.emit.templating.user_templates import UserTemplates
from fbc.model.schedule import Schedule


def render(
    schedule: Schedule,
    targets: Sequence[str],
    templates: Path | None = None,
    edition: Edition = CURRENT,
    *,
    known: Mapping[str, Target],
) -> dict[str, bytes]:
    """Returns each file's bytes, by its POSIX path within the output folder.

    `targets` chooses among the `known` ones, and `templates` is the folder of the user's own.
    """
    chosen = [known[name] for name in sorted(set(targets))]
    all_scopes = [*SCOPES, *(scope for target in known.values() for scope in target.own_scopes)]
    user = None if templates is None else UserTemplates(templates, all_scopes, edition)
    files = dict(_builtin_files(Contexts(schedule, edition), chosen, user, edition))
    for target in chosen:
        files.update(target.files(schedule, edition))
    if user is not None:
        contexts = Contexts(schedule, edition, descriptions=True)
        places = {scope: contexts.places(scope) for scope in SCOPES}
        for target in chosen:
            places |= {scope: iter(target.places(scope, contexts)) for scope in target.own_scopes}
        add_user_files(files, user, places, contexts.plant)
    return files


def top_level_names(target: Target) -> list[str]:
    """Lists the files and folders of a target's own at the top of the output folder."""
    templates = builtin_names(target.name, "plant", CURRENT)
    return [*target.own_folders, *(name.removesuffix(SUFFIX) for name in templates)]


def _builtin_files(
    contexts: Contexts, targets: Sequence[Target], user: UserTemplates | None, edition: Edition
) -> Iterator[tuple[str, bytes]]:
    """Renders the targets' templates, but for those that the user has replaced."""
    environment = builtin_environment(edition)
    wanted = {(each.name, scope): each for each in targets for scope in SCOPES + each.own_scopes}
    # The plant's schedule.json is always written, whatever the targets.
    wanted.setdefault((Json.name, "plant"), Json())
    for (folder, scope), target in wanted.items():
        replaced = user.names(scope) if user else []
        templates = {
            name.removesuffix(SUFFIX): environment.get_template(f"{folder}/{scope}/{name}")
            for name in builtin_names(folder, scope, edition)
            if name not in replaced
        }
        for place in target.places(scope, contexts) if templates else ():
            for name, template in templates.items():
                yield place.path(name), template.render(place.names).encode()
