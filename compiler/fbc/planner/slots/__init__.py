"""Which pairs each demand gets."""
