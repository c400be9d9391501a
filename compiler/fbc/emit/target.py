"""The base class of every output format."""

from collections.abc import Iterable

from fbc.emit.editions import Edition
from fbc.emit.templating.contexts import Contexts, Place
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule


class Target:
    """A set of output files: each `templates/NAME/SCOPE/X.j2` is rendered to files named X.

    A scope says how often: once for the `plant`, or for each `cell` or `station`.
    """

    name: str
    """As `--target` spells it."""
    own_scopes: tuple[str, ...] = ()
    """Further scopes, which `places` must serve. The user's templates may use them too."""
    own_folders: tuple[str, ...] = ()
    """Folders that it adds at the top of the output folder."""

    def places(self, scope: str, contexts: Contexts) -> Iterable[Place]:
        """Lists the folders that a scope's templates are rendered into, and what they see there."""
        return contexts.places(scope)

    def files(self, schedule: Schedule, edition: Edition) -> Iterable[tuple[str, bytes]]:
        """Lists the files that no template renders, by their paths within the output folder."""
        return ()

    def errors(self, plant: Plant, schedule: Schedule) -> Iterable[Diagnostic]:
        """Reports what this target's files cannot express. Nothing is rendered if there is any."""
        return ()

    def notes(self, plant: Plant, schedule: Schedule) -> Iterable[Diagnostic]:
        """Reports what is doubtful about this target's files, though they can be written."""
        return ()
