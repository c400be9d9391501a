"""From a finished search back to a `Schedule`."""
