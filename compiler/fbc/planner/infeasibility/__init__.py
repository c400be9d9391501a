"""The report for required traffic that does not fit, with mends that were tried."""
