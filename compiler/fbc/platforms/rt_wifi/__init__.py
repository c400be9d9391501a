"""The RT-WiFi v0.1 driver."""
