"""Finds the name that the user probably meant."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from fbc.model.wording import listed

_WINDOW = 300
_LONGEST_WORD = 100


def nearest(word: str, known: Iterable[str], likeness: float = 0.7) -> str | None:
    """The known name most like `word`, whatever its case, if any is like enough."""
    word = word[:_LONGEST_WORD].casefold()
    by_folded = {name.casefold(): name for name in known}
    swaps = (word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word) - 1))
    # difflib thinks little of two swapped letters in a short word.
    match = next((typo for typo in (word, *swaps) if typo in by_folded), None)
    matches = [match] if match else get_close_matches(word, by_folded, 1, likeness)
    return by_folded[matches[0]] if matches else None


def nearest_in_sorted(word: str, known: Sequence[str]) -> str | None:
    """As `nearest`, but looks only around the word's own place in a long list."""
    place = bisect_left(known, word.casefold(), key=str.casefold)
    return nearest(word, known[max(0, place - _WINDOW) : place + _WINDOW])


def either(choices: Sequence[str]) -> str:
    """Joins choices as `a, b or c`."""
    return f"{', '.join(choices[:-1])} or {choices[-1]}" if len(choices) > 1 else listed(choices)
