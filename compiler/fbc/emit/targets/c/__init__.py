"""The C headers of base stations and stations."""
