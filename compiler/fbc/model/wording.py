"""How counts, lists, times, rewards and tables are written in every message."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from fbc.model.plant import REWARD_SCALE, Superframe


def counted(count: int, noun: str) -> str:
    """Writes a number with its noun: `1 slot`, `1,200 slots`."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(names: Sequence[str], most: int = 6) -> str:
    """Joins names as `a, b and c`, cut short after `most`."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def with_vehicles(cells: str, vehicles: Sequence[str]) -> str:
    """Adds the vehicles that compete with a group of cells: by name if few, else by number."""
    if not vehicles:
        return cells
    return (
        f"{cells}, with {counted(len(vehicles), 'vehicle') if vehicles[2:] else listed(vehicles)}"
    )


def reward_text(thousandths: int) -> str:
    """Writes a reward as the spec would spell it."""
    whole, rest = divmod(thousandths, REWARD_SCALE)
    return f"{whole}.{rest:03}".rstrip("0").rstrip(".")


def duration_text(nanoseconds: int | Fraction) -> str:
    """A time as the spec would spell it, such as `7.168ms`, to the nearest nanosecond."""
    whole = round(nanoseconds)
    unit, scale = next(
        (unit, scale)
        for unit, scale in (("s", 10**9), ("ms", 10**6), ("us", 10**3), ("ns", 1))
        if whole >= scale or scale == 1
    )
    return f"{(Decimal(whole) / scale).normalize():f}{unit}"


def bitrate_text(bits_per_second: int) -> str:
    """A bit rate as the spec would spell it, such as `6.5Mbit/s`."""
    return f"{(Decimal(bits_per_second) / 10**6).normalize():f}Mbit/s"


def percent_text(chance: Fraction) -> str:
    """A chance as the spec would spell it, such as `99.999%`."""
    return f"{(Decimal(chance.numerator * 100) / chance.denominator).normalize():f}%"


def slots_text(slots: int, superframe: Superframe) -> str:
    """Writes `14 slots`, with the time beside it where the slot's length is known."""
    if superframe.slot_time_ns is None or not slots:
        return counted(slots, "slot")
    return f"{counted(slots, 'slot')} ({duration_text(slots * superframe.slot_time_ns)})"


def time_text(slots: int | Fraction, superframe: Superframe) -> str:
    """A number of slots as the spec would spell it: as a time, where the slot's length is known."""
    if superframe.slot_time_ns is not None:
        return duration_text(slots * superframe.slot_time_ns) if slots else "0"
    return "1 slot" if slots == 1 else f"{float(slots):.13g} slots"


def figure_text(figure: float) -> str:
    """Writes a chance or a rate to three digits, but a large one in full: `8e-06`, `4,320`."""
    return f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"


def table(rows: Sequence[Sequence[str]], left: int) -> list[str]:
    """Aligns rows in columns: the first `left` hold words, and the rest figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            text.ljust(width) if column < left else text.rjust(width)
            for column, (text, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]
