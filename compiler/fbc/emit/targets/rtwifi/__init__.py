"""The RT-WiFi driver's headers."""
