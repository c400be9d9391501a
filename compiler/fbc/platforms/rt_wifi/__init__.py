"""The platform `rt-wifi`."""

from fbc.platforms.rt_wifi.platform import RtWifi

__all__ = ["RtWifi"]
