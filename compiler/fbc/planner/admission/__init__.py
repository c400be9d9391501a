"""Which optional flows to admit, and a proved ceiling on the reward of any schedule."""
