"""The radio stacks that fbc compiles for, one folder each."""

from collections.abc import Mapping

from fbc.emit import GENERAL_TARGETS, Target
from fbc.platforms import generic, rt_wifi, tsch
from fbc.platforms.platform import Platform

_PLATFORMS: list[Platform] = [
    generic.Generic(),
    rt_wifi.RtWifi(),
    tsch.Tsch(),
]

PLATFORMS: Mapping[str, Platform] = {platform.name: platform for platform in _PLATFORMS}
DEFAULT_PLATFORM = PLATFORMS[generic.Generic.name]
TARGETS: Mapping[str, Target] = {
    target.name: target
    for targets in (GENERAL_TARGETS, *(platform.targets for platform in _PLATFORMS))
    for target in targets
}
"""Every target: the general ones, and each platform's own."""

__all__ = ["DEFAULT_PLATFORM", "PLATFORMS", "TARGETS", "Platform"]
