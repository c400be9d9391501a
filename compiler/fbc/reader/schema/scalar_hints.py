"""Guesses what the user meant by a value that the schema refused."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from math import ceil

from fbc.model.spelling import nearest
from fbc.model.wording import duration_text
from fbc.reader.literals.numbers import TWO_WAYS
from fbc.reader.literals.units import PERCENT, Quantity, parse_quantity, unit_named
from fbc.reader.schema.hint_context import HintContext
from fbc.reader.schema.rules import AUTO, CHANCES, TIMES, SchemaRule
from fbc.reader.source.findings import clipped
from fbc.reader.source.tree import means_nothing

_Offer = tuple[str, str]
"""A spelling, and the words that say when it is the right one."""

_OTHER_WORDS = {
    "up": "uplink",
    "ul": "uplink",
    "down": "downlink",
    "dl": "downlink",
    "static": "fixed",
    "hop": "hopping",
    "h": "c",
    "header": "c",
    "report": "html",
    "wifi": "rt-wifi",
}
_TIMES = (*TIMES, "duration", "pause")
_SIZES = ("size", "bytes", "overhead")
_UNIT_LISTS = {
    **dict.fromkeys(TIMES, "ns, us, ms, s and slots"),
    **dict.fromkeys(("duration", "pause"), "ns, us, ms and s"),
    "size": "B, bytes, kB, KiB and fragments",
    **dict.fromkeys(("bytes", "overhead"), "B, bytes, kB and KiB"),
    **dict.fromkeys(("coordinate", "distance"), "mm, cm, m, km and ft"),
    **dict.fromkeys(("bitrate", "rate"), "bit/s, kbit/s and Mbit/s"),
}
_HERTZ = {"hz": 1, "khz": 1000}
_BYTE_RATE = re.compile(r"([kKM]?)(?:B/s|Bps|[bB]ytes?/s)")
_SECONDS = {"min": 60, "h": 3600}
_WITH_MARKS = re.compile(r"(-?[0-9]+(?:[.,][0-9]+)+) ?([^\W\d_]*(?:/s)?)")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*")
_SPACED = re.compile(r"[-0-9.]+(?:[ ;]+[-0-9.]+)+")
_SPAN = re.compile(r"[0-9]+ *(?:-|\.\.) *[0-9]+")
_WIFI_STANDARD = re.compile(r"(?:ieee ?)?(?:(?:802\.?)?11 ?)?([a-z]{1,2})")


def hint_for(
    rule: SchemaRule, text: str, hints: HintContext, accepts: Callable[[str], bool]
) -> str:
    """Words the best hint for a refused value. It offers only spellings that `accepts` passes."""
    if rule.definition == "name":
        return _name_hint(text)
    if means_nothing(text):
        return "where there is no value, leave the key out (in a CSV file, leave it blank)"
    if rule.definition == "mac":
        return "write six or eight pairs of the digits 0-9 and a-f, joined by colons"
    hint = None
    if "enum" in rule.keywords:
        hint = _choice_hint(rule.keywords["enum"], text.lower())
    elif rule.definition == "release" and text.isalpha():
        hint = f"to have fbc choose, write `{AUTO}`"
    elif rule.definition in CHANCES and text == clipped(text):
        hint = _chance_hint(rule, text, accepts)
    elif text == clipped(text):
        hint = _offer_hint(rule, text, hints, accepts) or _number_hint(rule, text)
    return hint or _general_hint(rule, hints)


def _general_hint(rule: SchemaRule, hints: HintContext) -> str:
    if rule.definition and (example := hints.example(rule)):
        return f"for example, `{example}`"
    if "default" in rule.keywords:
        default = str(rule.keywords["default"]).lower()
        return f"correct it, or leave it out for the default, `{default}`"
    return "choose one of those" if "enum" in rule.keywords else f"write {rule.allowed}"


def _name_hint(text: str) -> str:
    if "\0" in text:
        return "remove the NUL character"
    return f"it has {len(text):,}; move the rest to `description`"


def _choice_hint(choices: list[str], word: str) -> str | None:
    """Offers the choice that a word most likely means."""
    if "802.11a" in choices and (standard := _WIFI_STANDARD.fullmatch(word)):
        if f"802.11{standard[1]}" in choices:
            return f"did you mean `802.11{standard[1]}`?"
        return "fbc knows the airtime of no other; leave `radio` out, and state `fragment_size`"
    near = _OTHER_WORDS.get(word) or nearest(word, choices, likeness=0.6)
    return f"did you mean `{near}`?" if near in choices else None


def _chance_hint(rule: SchemaRule, text: str, accepts: Callable[[str], bool]) -> str | None:
    """Explains a percentage without its sign or with a comma, and a chance that is certain."""
    percentage = text.replace(",", ".").removesuffix(PERCENT).strip() + PERCENT
    for spelling in (text.replace(",", "."), percentage):
        if accepts(spelling) and (rule.definition, spelling) != ("reliability", "1%"):
            return f"write `{spelling}`"
    if rule.definition == "reliability" and re.fullmatch(r"1(?:00)?(?:\.0*)? ?%?", text):
        return "no number of retries makes a message certain; write a figure such as `99.999%`"
    return None


def _offer_hint(
    rule: SchemaRule, text: str, hints: HintContext, accepts: Callable[[str], bool]
) -> str | None:
    """Offers those respellings of a quantity that would be accepted."""
    offers = {
        spelling + unit: when
        for spelling, when in _offers(rule, text)
        for unit in (hints.units_for_bare(rule) if spelling[-1].isdigit() else ("",))
        if accepts(spelling + unit)
    }
    if not offers:
        return None
    hint = "write " + ", or ".join(f"`{spelling}`{when}" for spelling, when in offers.items())
    lacking = hints.lacks(rule, next(iter(offers)))
    return f"{hint}, and set `superframe.{lacking}`" if lacking else hint


def _offers(rule: SchemaRule, text: str) -> Iterator[_Offer]:
    """Yields what a refused number may have meant, whether or not that is allowed."""
    if marked := _WITH_MARKS.fullmatch(text):
        digits, unit = marked[1], unit_named(marked[2]) or marked[2]
        if _GROUPED.fullmatch(digits):
            yield str(Quantity(re.sub("[.,]", "", digits), unit)), " if it marks thousands"
        if "," in digits or TWO_WAYS.fullmatch(digits):
            decimal = digits.replace(",", ".").rstrip("0").rstrip(".")
            yield str(Quantity(decimal, unit)), " if this is a decimal"
            return
    quantity = parse_quantity(text)
    if quantity is None:
        return
    if rule.definition == "signal":
        yield f"-{quantity.digits.lstrip('-')}dBm", ""
    elif rule.definition not in _UNIT_LISTS:
        yield quantity.digits, ", without a unit"
    elif quantity.amount > 0 and rule.definition in _TIMES:
        yield from _time_offers(quantity, rule.definition)
    elif quantity.amount > 0 and rule.definition in _SIZES:
        yield from _size_offers(quantity)
    elif rule.definition == "rate":
        yield from _rate_offers(quantity)
    elif rule.definition == "bitrate" and quantity.unit.lower() in ("", "m", "mb", "mbit", "mb/s"):
        yield f"{quantity.digits}Mbit/s", " if you meant megabits"


def _time_offers(quantity: Quantity, definition: str | None) -> Iterator[_Offer]:
    digits, unit = quantity.digits, quantity.unit.lower()
    if not unit:
        likely = ("us",) if definition == "pause" else ("us", "ms")
        yield from ((digits + each, "") for each in likely)
    elif unit in _HERTZ and definition not in ("delay", "release"):
        period = duration_text(10**9 // (quantity.amount * _HERTZ[unit]))
        yield period, ", the time between two messages"
    elif unit in _SECONDS:
        yield duration_text(quantity.amount * _SECONDS[unit] * 10**9), ""


def _size_offers(quantity: Quantity) -> Iterator[_Offer]:
    digits, unit, amount = quantity.digits, quantity.unit, quantity.amount
    if unit in ("B", ""):
        yield f"{ceil(amount)}B", ""
        yield f"{digits}kB", " if you meant thousands of bytes"
    elif unit.lower() in ("kb", "k", "kib"):
        yield f"{digits}kB", " for thousands of bytes"
        yield f"{digits}KiB", " for 1,024s"
    elif unit.lower() == "mb":
        yield f"{ceil(amount * 1000)}kB", ""
    elif unit.lower() == "mib":
        yield f"{ceil(amount * 1024)}KiB", ""
    elif unit.lower() in ("b", "bit", "bits"):
        yield f"{digits}B", " if you meant bytes"
        yield f"{-(-amount // 8)}B", " for so many bits"


def _rate_offers(quantity: Quantity) -> Iterator[_Offer]:
    if found := _BYTE_RATE.fullmatch(quantity.unit):
        bits = Decimal(quantity.digits) * 8
        yield f"{bits:f}{found[1].replace('K', 'k')}bit/s", " if you meant bytes"
    elif quantity.unit.lower() in ("", "k", "kb", "kbit", "m", "mb", "mbit"):
        prefixes = {"k": "k", "m": "M", "": "kM"}[quantity.unit[:1].lower()]
        yield from ((f"{quantity.digits}{prefix}bit/s", "") for prefix in prefixes)


def _number_hint(rule: SchemaRule, text: str) -> str | None:
    """Explains a span, a missing comma or an unknown unit."""
    if _SPAN.fullmatch(text):
        return "spans are not read; write out each number"
    if _SPACED.fullmatch(text):
        return "separate values with commas, and write each number without spaces"
    quantity = parse_quantity(text)
    if quantity and rule.definition == "rate" and quantity.unit.lower() in (*_HERTZ, "fps"):
        return "`rate` counts bits; for messages per second, give the time between two as `period`"
    if quantity and quantity.unit and rule.definition in _UNIT_LISTS:
        known = _UNIT_LISTS[rule.definition]
        return None if quantity.unit in re.split("[ ,]+", known) else f"the units here are {known}"
    return None
