"""The strategies, and the loop that runs them."""
