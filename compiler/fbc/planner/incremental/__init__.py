"""Planning around a baseline, so that few devices need new tables."""
