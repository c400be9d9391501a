"""The target `html`."""

from fbc.emit.target import Target
from fbc.emit.targets.html.report import report_context
from fbc.emit.templating.contexts import Contexts, Place


class Report(Target):
    """One self-contained page that shows the whole schedule."""

    name = "html"

    def places(self, scope: str, contexts: Contexts) -> list[Place]:
        return [Place("", report_context(contexts.schedule))]
