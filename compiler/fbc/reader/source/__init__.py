"""Opens input files, and holds their content and their faults, each with its position."""
