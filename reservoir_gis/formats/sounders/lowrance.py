"""Lowrance, Simrad and B&G sonar logs, .sl2 and .sl3.

After a header of 8 bytes come frames, one for each channel of each ping. A frame begins with its own place in the
file, and its echoes follow its fields. The maker publishes no specification, so the places of the fields are those
that open readers agree on.
"""

import struct
from pathlib import Path
from typing import BinaryIO

import numpy as np

from reservoir_gis.formats.crs.systems import WGS84
from reservoir_gis.formats.recognition import Reader
from reservoir_gis.formats.sounders.logs import LogTable, time_texts
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

POLAR_RADIUS = 6_356_752.3142  # positions are in Mercator's projection of a sphere of this size
_FIELDS = {  # the type, and the place in a frame of .sl2 and of .sl3
    "size": ("<u2", 28, 8),
    "channel": ("<u2", 32, 12),
    "ping": ("<u4", 36, 16),
    "started": ("<u4", 60, 40),
    "feet": ("<f4", 64, 48),
    "x": ("<i4", 108, 92),
    "y": ("<i4", 112, 96),
    "flags": ("<u2", 132, 116),
    "milliseconds": ("<u4", 140, 124),
}
_HEADER = 8
_HAS_DEPTH = 0x08
_HAS_POSITION = 0x10
_LAST_BEAM = 5  # the channels after the side scan's hold other things
_YEAR_2005 = 1_104_537_600
_YEAR_2100 = 4_102_444_800
_SEARCH = 1 << 18  # bytes


def _version(head: bytes) -> int | None:
    if len(head) < _HEADER + 4:
        return None
    version, device, first = struct.unpack_from("<HH4xI", head)
    return version if version in (2, 3) and device < 256 and first == _HEADER else None


def _frame_type(version: int) -> np.dtype:
    formats, offsets = zip(*((field[0], field[version - 1]) for field in _FIELDS.values()))
    return np.dtype({"names": list(_FIELDS), "formats": formats, "offsets": offsets})


def _next_frame(stream: BinaryIO, start: int, end: int) -> int:
    """Return the first place from `start` on that holds its own number, as a frame does; else `end`."""
    for at in range(start, end - 3, _SEARCH):
        stream.seek(at)
        block = stream.read(_SEARCH + 3)
        words = np.ndarray(len(block) - 3, "<u4", block, strides=(1,))
        if len(found := np.flatnonzero(words == np.arange(at, at + len(words)))):
            return at + int(found[0])
    return end


def _frames(stream: BinaryIO, version: int, end: int, progress: Progress) -> tuple[np.ndarray, int]:
    """Return the fields of every whole frame, and how many bytes belong to none."""
    kind = _frame_type(version)
    size_at = _FIELDS["size"][version - 1]
    heads = bytearray()
    at = _HEADER
    used = _HEADER
    while at + kind.itemsize <= end:
        stream.seek(at)
        head = stream.read(kind.itemsize)
        own, size = struct.unpack_from(f"<I{int(size_at) - 4}xH", head)
        if own == at and kind.itemsize <= size <= end - at:
            heads += head
            at += size
            used += size
        else:
            at = _next_frame(stream, at + 1, end)
        if len(heads) % (5000 * kind.itemsize) == 0:
            progress.report(at / end)
    return np.frombuffer(heads, kind), end - used


def _flagged(frames: np.ndarray, flag: int, filled: np.ndarray) -> np.ndarray:
    """Return which of the `filled` frames the unit vouches for."""
    return filled & (frames["flags"] & flag > 0)


def _valid(frames: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return which frames have a depth, and which a position. The depth's flag counts only in a log that uses it."""
    deep = np.isfinite(frames["feet"]) & (frames["feet"] > 0)
    vouched = _flagged(frames, _HAS_DEPTH, deep)
    return vouched if vouched.any() else deep, _flagged(frames, _HAS_POSITION, (frames["x"] != 0) | (frames["y"] != 0))


def _time_column(frames: np.ndarray, pings: np.ndarray) -> dict[str, np.ndarray]:
    """Return the pings' times if the unit notes when the log began; else the seconds that have elapsed."""
    elapsed = (pings["milliseconds"] - frames["milliseconds"][0].astype(float)) / 1000
    started = frames["started"].astype(float)
    ticking = len(frames) > 2 and started[0] <= started[1] and 100 * elapsed[-1] < started[-1] - started[0]
    if _YEAR_2005 < started[0] < _YEAR_2100 and not ticking:
        return {"time": time_texts(started[0] + elapsed, "Z")}
    return {"elapsed time (s)": elapsed}


def read_lowrance(path: Path, progress: Progress) -> LogTable:
    """Read one row a ping, from the first of its channels that has a depth and a position.

    Rows are numbered by ping.
    """
    with path.open("rb") as stream:
        version = _version(stream.read(_HEADER + 4))
        frames, lost = _frames(stream, version or 2, path.stat().st_size if version else 0, progress)
    if not len(frames):
        message = tr("{file} holds no pings of a Lowrance log. Copy it from the sounder's card again.", file=path.name)
        raise ReservoirError(message)
    beams = frames["channel"] <= _LAST_BEAM
    if beams.any():
        frames = frames[beams]
    deep, fixed = _valid(frames)
    order = np.lexsort((frames["channel"], ~(deep & fixed), frames["ping"]))
    chosen = order[np.unique(frames["ping"][order], return_index=True)[1]]
    pings = frames[chosen]
    deep = deep[chosen]
    fixed = fixed[chosen]
    columns = {
        "longitude": np.where(fixed, np.degrees(pings["x"] / POLAR_RADIUS), np.nan),
        "latitude": np.where(fixed, np.degrees(np.arctan(np.sinh(pings["y"] / POLAR_RADIUS))), np.nan),
        "depth (m)": np.where(deep, pings["feet"], np.nan).astype(float) * METRES["ft"],
    }
    table = LogTable(path.name, columns | _time_column(frames, pings), WGS84, np.arange(len(pings)) + 1)
    table.leave_out("no-bottom", ~deep)
    table.leave_out("no-fix", ~fixed)
    if lost:
        table.findings.append(finding("log-damaged", bytes=lost))
    return table


LOWRANCE = Reader(
    "Lowrance",
    (".sl2", ".sl3"),
    lambda sample: _version(sample.head) is not None,
    lambda path, progress: [read_lowrance(path, progress)],
)
