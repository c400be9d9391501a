"""Replays traffic through a schedule's grants and drives its vehicles, to test it by experiment."""

from fbc.simulator.driving import Drive, check_drive, drive_vehicles
from fbc.simulator.dropping import Losses, drop_frames
from fbc.simulator.loss_results import check_losses
from fbc.simulator.simulation import SimulatedFlow, check_observations, simulate_flows

__all__ = [
    "Drive",
    "Losses",
    "SimulatedFlow",
    "check_drive",
    "check_losses",
    "check_observations",
    "drive_vehicles",
    "drop_frames",
    "simulate_flows",
]
