"""JSON Schemas of the spec and of schedule.json."""
