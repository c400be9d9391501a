"""Judges a schedule against a plant. It imports only the model, so it shares no planner's bug."""

from fbc.verify.simulator import SimulatedFlow, check_observations, simulate_flows
from fbc.verify.verdict import verify_schedule

__all__ = ["SimulatedFlow", "check_observations", "simulate_flows", "verify_schedule"]
