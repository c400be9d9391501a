"""Questions about a plant or its schedules: explain, size and diff."""
