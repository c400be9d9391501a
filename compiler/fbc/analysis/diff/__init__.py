"""Compares two schedules, and orders the rollout from one to the other."""
