"""Which (slot, channel) pairs each cell and flow gets: G-schedule and the searches behind it."""
