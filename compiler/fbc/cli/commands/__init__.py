"""The subcommands: each one's flags, its help and its call of the public API."""
