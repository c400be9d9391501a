"""How many grants traffic needs, and what delay a set of grants gives it."""
