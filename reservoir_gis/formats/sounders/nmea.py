"""NMEA 0183 logs: depths from DPT, DBT, DBS or DBK; positions from GGA, RMC or GLL; dates from RMC or ZDA."""

import datetime
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from operator import xor
from pathlib import Path

import numpy as np

from reservoir_gis.formats.crs.systems import WGS84
from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.sounders.logs import SHORT_GAP, LogTable, longest_gap, number, running_on, time_texts
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.tables.table import SourceTable, filled_down
from reservoir_gis.formats.tables.times import DAY
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.years import full_year

_SENTENCE = re.compile(rb"\$(([A-Z]{2})(DB[TSK]|DPT|GGA|RMC|GLL|ZDA),[^*$\r\n]*)(\*[0-9A-Fa-f]{0,2})?")
_FIX_FIELDS = {"GGA": (1, 2, 6, 6), "RMC": (1, 3, 2, 12), "GLL": (5, 1, 6, 7)}  # time, latitude, status, mode
_UNMEASURED = ("6", "7", "8", "E", "M", "S")  # dead reckoning, typed in, simulated
_KINDS = {"transducer": ("DPT", "DBT"), "surface": ("DBS",), "keel": ("DBK",)}

Ping = tuple[int, float, float, bool]  # line, depth, draft, whether the sentence is whole


@dataclass
class _Epoch:
    """One fix, and the depths that arrived before the next, by kind of sentence. `day` is in seconds since 1970."""

    clock: float = math.nan
    xy: tuple[float, float] = (math.nan, math.nan)
    day: float = math.nan
    measured: bool = True
    depths: dict[str, list[Ping]] = field(default_factory=lambda: defaultdict(list))

    def pings(self, below: str) -> list[Ping]:
        """A sounder that sends several kinds sends each depth several times."""
        kinds = (self.depths.get(kind, []) for kind in _KINDS[below])
        return max(kinds, key=lambda found: (sum(ping[1] > 0 for ping in found), len(found)))


def _recognises(sample: Sample) -> bool:
    return len(re.findall(rb"\$[A-Z]{5},", sample.text or sample.head)) >= 2


def _sentences(data: bytes, progress: Progress) -> Iterator[tuple[int, str, list[str], bool]]:
    """Line, kind, fields, and whether it is whole: an instrument that mostly sends checksums must send one."""
    lines = data.splitlines()
    checked = Counter[bytes]()
    for found in _SENTENCE.finditer(data):
        checked[found[2]] += 1 if found[4] else -1
    widths: dict[bytes, int] = {}
    for line, text in enumerate(lines, 1):
        if line % 20_000 == 0:
            progress.report(line / len(lines))
        for body, talker, kind, checksum in _SENTENCE.findall(text):
            fields = body.decode(errors="replace").split(",")
            if checksum:
                whole = checksum[1:].upper() == b"%02X" % reduce(xor, body)
            else:
                whole = checked[talker] < 0 and len(fields) >= widths.get(talker + kind, 0)
            widths[talker + kind] = len(fields)
            yield line, kind.decode(), [*fields, *[""] * 12], whole


def _degrees(text: str, hemisphere: str) -> float:
    degrees, minutes = divmod(number(text), 100)
    sign = {"N": 1, "E": 1, "S": -1, "W": -1}.get(hemisphere, math.nan)
    return (degrees + minutes / 60) * sign if minutes < 60 else math.nan


def _clock(text: str) -> float:
    stamp = number(text)
    return stamp // 10_000 * 3600 + stamp // 100 % 100 * 60 + stamp % 100 if 0 <= stamp <= 240_000 else math.nan


def _take_date(epoch: _Epoch, day: str, month: str, year: str) -> None:
    with suppress(ValueError, OverflowError):
        date = datetime.date(full_year(year, earliest=1980), int(month), int(day))
        epoch.day = (date - datetime.date(1970, 1, 1)).days * DAY


def _take_fix(epochs: list[_Epoch], kind: str, fields: list[str]) -> None:
    time, latitude, status, mode = _FIX_FIELDS[kind]
    clock = _clock(fields[time])
    last = epochs[-1]
    repeats = math.isnan(clock) and not last.depths  # an old GLL has no time
    if clock != last.clock and not repeats:
        epochs.append(_Epoch(clock))
    epoch = epochs[-1]
    epoch.measured &= fields[mode] not in _UNMEASURED
    if fields[status] not in ("0", "V") and fields[mode] != "N":
        epoch.xy = _degrees(*fields[latitude + 2 : latitude + 4]), _degrees(*fields[latitude : latitude + 2])
    if kind == "RMC" and len(date := fields[9]) == 6 and fields[status] != "V":
        _take_date(epoch, date[:2], date[2:4], date[4:])


def _depth(kind: str, fields: list[str]) -> float:
    if kind == "DPT":
        return number(fields[1])
    given = ((3, "m"), (1, "ft"), (5, "fathom"))
    return next((number(fields[place]) * METRES[unit] for place, unit in given if fields[place]), math.nan)


def _epochs(data: bytes, progress: Progress) -> list[_Epoch]:
    epochs = [_Epoch()]
    for line, kind, fields, whole in _sentences(data, progress):
        if kind in _FIX_FIELDS:
            if whole:
                _take_fix(epochs, kind, fields)
        elif kind == "ZDA":
            if whole and abs(_clock(fields[1]) - epochs[-1].clock) < DAY / 2:
                _take_date(epochs[-1], *fields[2:5])
        else:
            # A negative offset leads down to the keel, and says nothing of the surface.
            draft = max(number(fields[2]), 0.0) if kind == "DPT" and whole else math.nan
            epochs[-1].depths[kind].append((line, _depth(kind, fields) if whole else math.nan, draft, whole))
    return epochs


def _filled(values: np.ndarray) -> np.ndarray:
    """Return values whose gaps take the one before. Those at the start take the first; with none, all are 0."""
    return np.nan_to_num(filled_down(filled_down(values)[::-1])[::-1])


def _times(epochs: list[_Epoch]) -> np.ndarray:
    clocks, days = np.array([(epoch.clock, epoch.day) for epoch in epochs]).T
    counted = running_on(clocks)
    return counted + _filled(days + clocks - counted)


def _placed(epochs: list[_Epoch], counts: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each depth's position and time, spread evenly between its two fixes, and whether it fell in an outage."""
    xy = np.array([epoch.xy if epoch.measured else (math.nan, math.nan) for epoch in epochs])
    times = _times(epochs)
    steps = np.diff(xy, axis=0, append=np.nan)
    gaps = np.diff(times, append=np.nan)
    untimed = np.isnan(gaps) & (counts <= SHORT_GAP * np.median(counts[counts > 0] if counts.any() else 1))
    bridged = np.isfinite(steps).all(axis=1) & (((gaps > 0) & (gaps <= longest_gap(times))) | untimed)
    # Where no fix follows in time, a fix still serves as many depths as usually come with one.
    usual = bridged & (counts > 0) & ~(gaps > SHORT_GAP)
    served = math.ceil(np.median(counts[usual])) if usual.any() else 1
    owner = np.repeat(np.arange(len(epochs)), counts)
    place = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    share = np.where(bridged[owner], place / counts[owner], 0)
    lost = ~bridged[owner] & (place >= served) & np.isfinite(xy[owner, 0])
    positions = xy[owner] + np.nan_to_num(steps)[owner] * share[:, None]
    positions[lost] = np.nan
    return positions, times[owner] + np.nan_to_num(gaps)[owner] * share, lost


def _reference(epochs: list[_Epoch]) -> str:
    """Return what the depths to be read are measured from: the first that has at least half as many as any other."""
    counts = {below: sum(ping[1] > 0 for epoch in epochs for ping in epoch.pings(below)) for below in _KINDS}
    return next(below for below, count in counts.items() if 2 * count >= max(counts.values()))


def _drafts(epochs: list[_Epoch], lines: np.ndarray) -> np.ndarray:
    """At each of these lines: DPT's latest offset, or else what DBS has more than the depth below the transducer."""
    stated = np.array([ping[::2] for epoch in epochs for ping in epoch.depths.get("DPT", [])]).reshape(-1, 2)
    if (stated[:, 1] > 0).any():
        return _filled(stated[:, 1])[np.maximum(np.searchsorted(stated[:, 0], lines, "right") - 1, 0)]
    pairs = (pair for epoch in epochs for pair in zip(epoch.pings("surface"), epoch.pings("transducer")))
    more = [surface[1] - under[1] for surface, under in pairs if surface[1] > 0 and under[1] > 0]
    return np.full(len(lines), max(round(float(np.median(more)), 2), 0.0) if more else 0.0)


def read_nmea(data: bytes, name: str, progress: Progress) -> LogTable:
    """Read one row a depth. Times are in UTC."""
    epochs = _epochs(data, progress)
    below = _reference(epochs)
    pings = [epoch.pings(below) for epoch in epochs]
    counts = np.array(list(map(len, pings)))
    lines, depths, _, whole = np.array([ping for found in pings for ping in found], float).reshape(-1, 4).T
    xy, times, lost = _placed(epochs, counts)
    columns = {"longitude": xy[:, 0], "latitude": xy[:, 1], "depth (m)": depths, "time": time_texts(times, "Z")}
    table = LogTable(name, columns, WGS84, lines)
    table.depth_reference = below
    if below == "transducer":
        table.drafts = _drafts(epochs, lines)
    table.leave_out("damaged-sentence", whole == 0)
    table.leave_out("unmeasured-fix", np.repeat([not epoch.measured for epoch in epochs], counts))
    table.leave_out("gps-outage", lost)
    table.leave_out("no-bottom", depths == 0)
    return table


def _read(path: Path, progress: Progress) -> list[SourceTable]:
    data = path.read_bytes()
    with suppress(ReservoirError):  # a receiver's binary messages may lie between the sentences
        data = as_utf8(data, path.name)
    return [read_nmea(data, path.name, progress)]


NMEA = Reader("NMEA 0183", (".log", ".nmea"), _recognises, _read)
