"""The refusal that the paper's methods share."""


class TooSlowError(Exception):
    """The method would take too long on this plant."""
