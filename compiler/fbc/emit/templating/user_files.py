"""Adds what the user's templates write to the built-in files, unless it would harm those."""

from collections.abc import Iterable, Mapping

from fbc.emit.editions import EDITIONS
from fbc.emit.templating.builtin_templates import SUFFIX
from fbc.emit.templating.contexts import Place
from fbc.emit.templating.user_templates import UserTemplates
from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.paths import SCHEDULE, parents
from fbc.model.source import Source
from fbc.schedule_json import Document
from fbc.schedule_json.syntax.parser import JsonFile


def add_user_files(
    files: dict[str, bytes],
    user: UserTemplates,
    places_by_scope: Mapping[str, Iterable[Place]],
    plant: Document,
) -> None:
    """Renders the user's templates into `files`, or raises with every error in them."""
    taken = _TakenPaths(files)
    errors: list[Diagnostic] = []
    for scope, unlisted in places_by_scope.items():
        names = user.names(scope)
        places = list(unlisted) if names else []
        for name in names:
            template = f"{scope}/{name}"
            try:
                for place in places:
                    path = place.path(name.removesuffix(SUFFIX))
                    _take_or_refuse(taken, path, user, template)
                    files[path] = user.render(template, place.names)
            except InputError as error:
                errors += [found for found in error.diagnostics if found not in errors]
    if errors:
        raise InputError(errors)
    if SCHEDULE + SUFFIX in user.names("plant"):
        _check_schedule_is_true(files[SCHEDULE], plant, user)


class _TakenPaths:
    """The paths taken so far, as a file system that ignores case would see them."""

    def __init__(self, paths: dict[str, bytes]) -> None:
        self._files: set[str] = set()
        self._folders: set[str] = set()
        for path in paths:
            self.take(path)

    def take(self, path: str) -> bool:
        """Claims a path for a file. False if it collides with an earlier file or folder."""
        path = path.casefold()
        above = parents([path])
        if path in self._files or path in self._folders or not self._files.isdisjoint(above):
            return False
        self._files.add(path)
        self._folders.update(above)
        return True


def _take_or_refuse(taken: _TakenPaths, path: str, user: UserTemplates, template: str) -> None:
    if not taken.take(path):
        message = f"this template would write {path}, where other output belongs"
        hint = "rename it; names that differ only in case are one name on Windows and macOS"
        raise InputError([user.blame(template, output.TEMPLATE_MISPLACED, message, hint)])


def _check_schedule_is_true(data: bytes, truth: object, user: UserTemplates) -> None:
    """Refuses a user's schedule.json that drops or changes a field.

    Baselines, diffs and checks all believe the top-level file, so it may only gain fields.
    """
    try:
        place = _first_untruth(JsonFile(Source(SCHEDULE, data.decode())).value, truth, "plant")
        fault = place and f"drops or changes `{place}`"
    except InputError as error:
        fault = f"is not valid JSON: {error}"
    if fault:
        hint = "start from `{{ plant | json }}` and only add to it, or rename the template"
        message, template = f"this template's {SCHEDULE} {fault}", f"plant/{SCHEDULE}{SUFFIX}"
        raise InputError([user.blame(template, output.TEMPLATE_ALTERS_SCHEDULE, message, hint)])


def _first_untruth(said: object, truth: object, place: str) -> str | None:
    """Finds the path of the first value of `truth` that `said` drops or changes."""
    if isinstance(truth, dict) and isinstance(said, dict):
        # A template that names each field of its own release knows of no later one.
        owed = [key for key in truth if key in said or key not in EDITIONS[-1].lacks]
        parts = [(said.get(key, ...), truth[key], f"{place}.{key}") for key in owed]
    elif isinstance(truth, list) and isinstance(said, list) and len(said) == len(truth):
        parts = [(said[index], value, f"{place}[{index}]") for index, value in enumerate(truth)]
    else:
        return None if type(said) is type(truth) and said == truth else place
    return next(filter(None, (_first_untruth(*part) for part in parts)), None)
