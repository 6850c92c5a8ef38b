"""A shapefile's table of attributes."""

import codecs
import io
import re
import struct
from typing import Any

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import Progress

# The code page by the header's language driver byte, where that is no Western one.
_DRIVERS = {0x13: 932, 0x26: 866, 0x4D: 936, 0x4E: 949, 0x4F: 950, 0x64: 852, 0x65: 866, 0x78: 950, 0x79: 949}
_DRIVERS |= {0x7A: 936, 0x7B: 932, 0x7C: 874, 0x7D: 1255, 0x7E: 1256, 0xC8: 1250, 0xC9: 1251, 0xCA: 1254, 0xCB: 1253}


def _encodings(code_page: bytes | None, driver: int) -> list[str]:
    """Return the declared encoding, if Python knows it by some name, and then the likely ones."""
    declared = (code_page or b"").decode("ascii", "ignore").strip()
    digits = re.sub(r"\D", "", declared)
    likely = ["utf-8", f"cp{_DRIVERS.get(driver, 1252)}", "latin-1"]
    for name in (declared, f"iso8859-{digits[4:]}" if digits.startswith("8859") else f"cp{digits}"):
        try:
            return [codecs.lookup(name).name, *likely]
        except (LookupError, ValueError):
            continue
    return likely


def _plain(dbf: bytes) -> tuple[bytes, list[bytes], list[int]]:
    """Return the table as pyshp takes it, its fields' names, and the places of those which hold binary data.

    Its header loses any padding and its names, which may be cut inside a letter, and decimal commas become points.
    """
    records, start, width = struct.unpack_from("<IHH", dbf, 4)
    end = next((place for place in range(32, start, 32) if dbf[place] == 0x0D), start - 1)
    rows = np.frombuffer(dbf, np.uint8, records * width, start).reshape(records, width).copy()
    header = bytearray(dbf[:end] + b"\r")
    names = []
    binary = []
    left = 1
    struct.pack_into("<H", header, 8, len(header))
    for index, place in enumerate(range(32, end, 32)):
        names.append(dbf[place : place + 11].split(b"\0")[0].strip())
        header[place : place + 11] = f"f{index}".encode().ljust(11, b"\0")
        cells = rows[:, left : left + header[place + 16]]
        left = left + header[place + 16]
        if header[place + 11] in b"NF":
            cells[cells == ord(",")] = ord(".")
        elif header[place + 11] not in b"CLD":
            header[place + 11] = ord("C")
            cells[:] = ord(" ")
            binary.append(index)
    return bytes(header) + rows.tobytes() + b"\x1a", names, binary


def _column(values: list[Any]) -> np.ndarray:
    kinds = set(map(type, values))
    if kinds == {int} and max(map(abs, values)) < 2**63:
        return np.array(values, np.int64)
    if kinds - {type(None)} and kinds <= {int, float, type(None)}:
        return np.array(values, np.float64)
    return np.array(["" if value is None else str(value) for value in values], object)  # a date as 2024-04-03


def _name(raw: bytes, encoding: str) -> str:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(raw, final=len(raw) < 10)
    except UnicodeError:
        return raw.decode("latin-1")


def read_attributes(
    dbf: bytes, code_page: bytes | None, account: Account, progress: Progress
) -> tuple[dict[str, np.ndarray], list[bool]]:
    """Return the columns, and which records are marked as deleted."""
    import shapefile

    plain, raw_names, binary = _plain(dbf)
    for encoding in _encodings(code_page, dbf[29]):
        try:
            reader = shapefile.DbfReader(io.BytesIO(plain), encoding=encoding)
            records = []
            for index, record in enumerate(reader.iterRecords(deleted_as_None=True)):
                records.append(record)
                if index % 5000 == 0:
                    progress.report(index / len(reader))
            break
        except (UnicodeError, shapefile.ShapefileException):
            if encoding == "latin-1":
                raise
    names = [_name(raw, encoding) for raw in raw_names]
    fields: dict[str, np.ndarray] = {}
    for index, name in enumerate(names):
        if index not in binary:
            unique = name if name not in fields else f"{name}_{index + 1}"
            fields[unique] = _column([None if record is None else record[index] for record in records])
    if binary:
        account.add(finding("unreadable-attributes", names=[names[n] for n in binary]))
    return fields, [record is None for record in records]
