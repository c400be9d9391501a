"""Users' text as C strings, comments and identifiers. All of it comes out as plain ASCII."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

# A second question mark could begin a trigraph.
_UNSAFE_IN_STRING = re.compile(r'[^ -~]|["\\]|(?<=\?)\?')
_UNSAFE_IN_COMMENT = re.compile(r"[^ -~]|[*\\]|(?<=\?)\?")
_SEPARATORS = re.compile(r"[^A-Z0-9]+")
_DIGEST_DIGITS = 8


def c_string(text: object) -> str:
    """A string literal, quotes included, that holds the text's UTF-8 bytes."""
    return f'"{_UNSAFE_IN_STRING.sub(_octal, str(text))}"'


def c_comment(text: object) -> str:
    """Text that cannot end or continue a comment of either style."""
    return _UNSAFE_IN_COMMENT.sub(_octal, str(text))


def c_identifier(text: object) -> str:
    """Spells a name in capitals, digits and underscores, to follow a prefix such as `MY_`.

    A name that ASCII cannot spell gets a digest of itself as well.
    """
    name = str(text)
    spelt = name if name.isascii() else _without_accents(name)
    stem = _SEPARATORS.sub("_", spelt.upper()).strip("_")
    return stem if stem and spelt.isascii() else _with_digest(stem, name, _DIGEST_DIGITS)


def distinct_identifiers(names: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """An identifier for each name, depending on no other name unless two would be the same.

    Then both get a digest. If either kept the plain form, firmware could go on compiling
    while its identifier had passed to the other name.
    """
    identifiers = [c_identifier(name) for name in names]
    for digits in (_DIGEST_DIGITS, 64):
        if len({*identifiers, *taken}) == len(identifiers) + len(taken):
            break
        uses = Counter([*identifiers, *taken])
        identifiers = [
            identifier if uses[identifier] == 1 else _with_digest(identifier, name, digits)
            for identifier, name in zip(identifiers, names, strict=True)
        ]
    return identifiers


def _octal(match: re.Match[str]) -> str:
    # Unlike a hexadecimal escape, three octal digits never swallow the next character.
    return "".join(f"\\{byte:03o}" for byte in match[0].encode())


def _without_accents(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.upper())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _with_digest(stem: str, name: str, digits: int) -> str:
    # The lower-case x keeps these apart from every plain identifier.
    return f"{stem}_x{hashlib.sha256(name.encode()).hexdigest()[:digits]}".lstrip("_")
