"""Decodes and edits images by the tables in docs/images.md, with no code of fbc's."""

import re
import zlib
from pathlib import Path

PAGE = (Path(__file__).parents[4] / "docs/images.md").read_text(encoding="utf-8")


def sample(containing):
    (block,) = [b for b in re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL) if containing in b]
    return block


def _fields(record):
    section = PAGE.split(f"\n### {record}\n")[1].split("\n#")[0]
    rows = re.findall(r"^\| (\d+) \| (\d+) \| `(\w+)` \|", section, re.MULTILINE)
    return {name: (int(offset), int(size)) for offset, size, name in rows}


FIELDS = {record: _fields(record.title()) for record in ("header", "radio", "link", "grant")}


def _read(kind, record):
    fields = FIELDS[kind].items()
    return {name: int.from_bytes(record[at : at + size], "little") for name, (at, size) in fields}


def _write(kind, record, length):
    fields = FIELDS[kind].items()
    packed = b"".join(record[name].to_bytes(size, "little") for name, (_, size) in fields)
    return packed[:length].ljust(length, b"\xaa")


def decode(image):
    """The records of each kind, as dictionaries."""
    header = _read("header", image[: image[5]])
    assert image[:5] == b"FBCT\1" and header["length"] == len(image) and sealed(image[:-4]) == image
    found, at = {"header": [header]}, header["header_bytes"]
    for kind in ("radio", "link", "grant"):
        size = header.get(f"{kind}_bytes", 6)
        count = header.get(f"{kind}s", found["radio"][-1]["end"] if found.get("radio") else 0)
        found[kind] = [_read(kind, image[at + n * size :][:size]) for n in range(count)]
        at += count * size
    assert at == len(image) - 4
    return found


def encode(records):
    """The image of these records, with a right length and CRC. Unknown fields hold rubbish."""
    (header,) = records["header"]
    body = b"".join(
        _write(kind, record, header.get(f"{kind}_bytes", 6))
        for kind in ("radio", "link", "grant")
        for record in records[kind]
    )
    length = header["header_bytes"] + len(body) + 4
    return sealed(_write("header", header | {"length": length}, header["header_bytes"]) + body)


def sealed(start):
    return start + zlib.crc32(start).to_bytes(4, "little")


def rows_of(image):
    """What c/print_images.c should print for an image."""
    records = decode(image)
    (header,), radios, links = records["header"], records["radio"], records["link"]
    rows = [
        ("O", 0, header["slots"], len(radios), len(links)),
        (
            *("D", header["id"], header["is_station"], header["checksum"]),
            *(*divmod(header["slot_time_ns"], 2**32), header["fragment_bytes"]),
        ),
        *(_hopping(header) if header["channels"] else ()),
        *(("R", r["channel"], r["clock_offset_us"], *_address(r, "address")) for r in radios),
        *(("L", *(link[key] for key in link if "peer" not in key)) for link in links),
    ]
    for index, grant in enumerate(records["grant"]):
        radio, link = sum(each["end"] <= index for each in radios), links[grant["link"]]
        task = (link["action"], grant["channel"], link["flow"], link["station"], grant["link"])
        rows.append(("T", radio, grant["slot"], *task, link["moves"], *_address(link, "peer")))
    return rows


def _hopping(header):
    for letter, name in (("B", "beacon"), ("P", "parent")):
        yield letter, header[f"{name}_slot"], *header[name].to_bytes(8, "little")
    yield "H", *header["channels"].to_bytes(16, "little")


def _address(record, name):
    return record[name].to_bytes(8, "little")[: record[f"{name}_bytes"]]
