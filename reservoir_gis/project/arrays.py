"""Arrays as checked bytes."""

import json
import sqlite3
import zlib

import numpy as np
import shapely

from reservoir_gis.model.features import geometry_array
from reservoir_gis.support.progress import Progress

_RAW = ("<f8", "<i8", "<i4", "|b1")


def _encode(values: np.ndarray, geometries: bool) -> tuple[str, bytes | memoryview]:
    if values.dtype != object:
        kind = values.dtype.str if values.dtype.str in _RAW else "<f8" if values.dtype.kind == "f" else "<i8"
        return kind, np.ascontiguousarray(values, kind).reshape(-1).view(np.uint8).data
    if not geometries:
        return "text", json.dumps(values.tolist()).encode()
    pieces = [piece or b"" for piece in shapely.to_wkb(values, flavor="iso")]
    return "wkb", np.array(list(map(len, pieces)), "<i8").tobytes() + b"".join(pieces)


def put_array(database: sqlite3.Connection, values: np.ndarray, geometries: bool, progress: Progress) -> int | None:
    progress.check()
    kind, data = _encode(values, geometries)
    row = kind, json.dumps(values.shape), zlib.crc32(data), data if len(data) else b""
    return database.execute("INSERT INTO arrays (type, shape, crc32, data) VALUES (?, ?, ?, ?)", row).lastrowid


def get_array(database: sqlite3.Connection, number: int, progress: Progress) -> np.ndarray:
    """Raises ValueError if it is damaged."""
    progress.check()
    kind, text, crc, data = database.execute(
        "SELECT type, shape, crc32, data FROM arrays WHERE id = ?", (number,)
    ).fetchone()
    shape = json.loads(text)
    if zlib.crc32(data) != crc or kind not in (*_RAW, "text", "wkb"):
        raise ValueError(f"array {number}: CRC-32")
    if kind == "text":
        return np.array(json.loads(data), object).reshape(shape)
    if kind == "wkb":
        ends = 8 * shape[0] + np.cumsum(np.r_[0, np.frombuffer(data, "<i8", shape[0])])
        return shapely.from_wkb(geometry_array([data[a:b] or None for a, b in zip(ends, ends[1:])]))  # noqa: RUF007
    return np.frombuffer(data, kind).reshape(shape).copy()
