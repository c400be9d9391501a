"""What changed between two schedules."""

from dataclasses import dataclass, replace

from fbc.analysis.diff.devices import DeviceChange, device_changes
from fbc.analysis.diff.flows import FlowChange, flow_changes
from fbc.analysis.diff.rollout import Hazard, Move, Rollout, RolloutStep
from fbc.analysis.diff.routes import RouteChange, route_changes
from fbc.model.schedule import Schedule


@dataclass(frozen=True, slots=True)
class Changes:
    """All that differs between two schedules, and the rollout from one to the other."""

    flows: tuple[FlowChange, ...]
    devices: tuple[DeviceChange, ...]
    rollout: tuple[RolloutStep, ...]
    hazards: tuple[Hazard, ...]
    moves: tuple[Move, ...]
    routes: tuple[RouteChange, ...]


def changes_between(old: Schedule, new: Schedule) -> Changes:
    """Compares two schedules."""
    devices = device_changes(old, new)
    rollout = Rollout(old, new)
    steps, turns = rollout.plan([device for device in devices if device.needs_firmware])
    return Changes(
        flow_changes(old, new),
        tuple(replace(device, cell=turns.get(device, device.cell)) for device in devices),
        steps,
        rollout.hazards(),
        rollout.moves,
        route_changes(old, new),
    )
