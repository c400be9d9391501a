"""Judges a schedule against a plant. It imports only the model, so it shares no planner's bug."""

from fbc.verify.verdict import verify_schedule

__all__ = ["verify_schedule"]
