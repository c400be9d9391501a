"""Replays traffic through a schedule's grants and drives its vehicles, to test it by experiment."""

from fbc.simulator.driving import Drive, check_drive, drive_vehicles
from fbc.simulator.simulation import SimulatedFlow, check_observations, simulate_flows

__all__ = [
    "Drive",
    "SimulatedFlow",
    "check_drive",
    "check_observations",
    "drive_vehicles",
    "simulate_flows",
]
