"""Replays traffic through a schedule's grants, to test the bounds by experiment."""

from fbc.simulator.simulation import SimulatedFlow, check_observations, simulate_flows

__all__ = ["SimulatedFlow", "check_observations", "simulate_flows"]
