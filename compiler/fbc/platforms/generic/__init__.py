"""The platform `generic`."""

from fbc.platforms.platform import Platform


class Generic(Platform):
    """Any radio stack that can follow a slot table. It demands nothing."""

    name = "generic"
    hands_over = True
