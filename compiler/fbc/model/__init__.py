"""The data that passes between stages. It imports nothing from the rest of fbc."""
