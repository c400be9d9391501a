"""Writes a `Schedule` as schedule.json, and reads it back."""

from fbc.schedule_json.numbers import reward_number
from fbc.schedule_json.reader import read_schedule
from fbc.schedule_json.writer import Document, cell_document, plant_document

__all__ = ["Document", "cell_document", "plant_document", "read_schedule", "reward_number"]
