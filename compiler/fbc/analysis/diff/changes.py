"""What changed between two schedules."""

from dataclasses import dataclass

from fbc.analysis.diff.devices import DeviceChange, device_changes
from fbc.analysis.diff.flows import FlowChange, flow_changes
from fbc.analysis.diff.rollout import Hazard, Move, Rollout, RolloutStep
from fbc.model.schedule import Schedule


@dataclass(frozen=True, slots=True)
class Changes:
    """All that differs between two schedules, and the rollout from one to the other."""

    flows: tuple[FlowChange, ...]
    devices: tuple[DeviceChange, ...]
    rollout: tuple[RolloutStep, ...]
    hazards: tuple[Hazard, ...]
    moves: tuple[Move, ...]


def changes_between(old: Schedule, new: Schedule) -> Changes:
    """Compares two schedules."""
    devices = device_changes(old, new)
    rollout = Rollout(old, new)
    steps = rollout.steps({device.cell for device in devices if device.needs_firmware})
    return Changes(flow_changes(old, new), devices, steps, rollout.hazards(), rollout.moves)
