"""What a platform lets a mend do. The planner knows no platform, so its caller supplies this."""

from fbc.model.plant import Plant, Superframe


class Leeway:
    """By default it allows what the plant's `rules` do, and no other length of superframe."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant

    def most_channels(self) -> int:
        """The most channels that the plant could list."""
        return self.plant.rules.most_channels

    def resized(self, slots: int) -> Superframe | None:
        """The superframe that `slots` alone would give, if the plant can run on that."""
        return None

    def accepts(self, mended: Plant) -> bool:
        """Whether a plant whose traffic fits also passes every check outside the planner."""
        return True
