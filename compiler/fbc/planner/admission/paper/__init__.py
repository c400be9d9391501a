"""The paper's three admission methods, as written there."""
