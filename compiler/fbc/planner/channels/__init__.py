"""Which channel each fixed station gets, and how much of each channel each cell."""
