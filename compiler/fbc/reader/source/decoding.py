"""Decodes bytes to text, however an editor or a spreadsheet saved them."""

import codecs
import re
import unicodedata

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source
from fbc.reader.source.findings import Findings
from fbc.reader.source.tree import Locator

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UTF8_SEQUENCE = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_END_OF_FILE_MARK = "\x1a"


def decode(path: str, data: bytes, findings: Findings) -> Source:
    """Decodes a file by its byte-order mark, as UTF-8, or failing that as Windows-1252."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise _not_text(
            f"{path} is a workbook or an archive, not text",
            Position(Source(path)),
            'save it as CSV ("CSV UTF-8" in Excel), and name that file instead',
        )
    marked = _marked_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked or _UTF8_SEQUENCE.search(data):
            raise _damaged(path, data, marked or "utf-8", error.start) from None
        return _decode_legacy(path, data, findings)
    return _tidy(path, text)


def _marked_encoding(data: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes that UTF-16 puts beside ASCII letters."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"(?:[^\0]\0){2}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[^\0]){2}", data) else None


def _tidy(path: str, text: str) -> Source:
    """Normalises line ends, spaces and Unicode, and refuses a NUL byte."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined end to end have a byte-order mark at each seam.
    text = text.replace("\ufeff", "").removesuffix(_END_OF_FILE_MARK)
    # Text pasted from web pages has no-break spaces, which look like spaces and are meant so.
    text = text.replace("\xa0", " ")
    source = Source(path, unicodedata.normalize("NFC", text))
    if "\0" in text:
        raise _not_text(
            f"{path} holds a NUL byte, so it is not a text file",
            Locator(source).position(source.text.index("\0")),
            "check that it is the right file, and save it as UTF-8 text",
        )
    return source


def _decode_legacy(path: str, data: bytes, findings: Findings) -> Source:
    """Decodes as Windows-1252, and warns of the guess."""
    source = _tidy(path, data.decode("cp1252", "replace"))
    first = re.search(r"[^\0-\x7f]", source.text)
    if first is None:
        return source
    if "\ufffd" in source.text:
        raise _not_text(
            f"{path} is neither UTF-8 nor Windows-1252",
            Locator(source).position(source.text.index("\ufffd")),
            "save it as UTF-8",
        )
    findings.add(
        Diagnostic(
            codes.ASSUMED_ENCODING,
            f"{path} is not UTF-8, so it was read as Windows-1252",
            Locator(source).position(first.start()),
            hint=f"check that '{first[0]}' is what you wrote, and save the file as UTF-8",
            data={"encoding": "Windows-1252"},
        )
    )
    return source


def _damaged(path: str, data: bytes, encoding: str, offset: int) -> InputError:
    """Points at the first byte that is not in the file's encoding."""
    source = _tidy(path, data.decode(encoding, "replace"))
    before = _tidy(path, data[:offset].decode(encoding, "replace"))
    return _not_text(
        f"this character is not valid {encoding.upper()}, the encoding of the rest of the file",
        Locator(source).position(len(before.text)),
        "type the character again, and save the file as UTF-8",
    )


def _not_text(message: str, position: Position, hint: str) -> InputError:
    return InputError([Diagnostic(codes.NOT_TEXT, message, position, hint)])
