"""The platform `tsch`."""

from fbc.platforms.tsch.platform import Tsch

__all__ = ["Tsch"]
