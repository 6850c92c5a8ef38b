"""HYPACK RAW single-beam logs.

A header runs from FTP to EOH. Each later record has a tag, a device's number, the seconds since midnight, and values.
"""

import datetime
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from reservoir_gis.formats.crs.systems import parse_crs
from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.sounders.logs import LogTable, longest_gap, number, running_on, time_texts
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.tables.times import DAY
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

_RECORDS = {"POS": "POS", "EC1": "EC", "EC2": "EC", "TID": "TID", "DFT": "DFT"}
_HEADER_TAGS = ("INF", "ELL", "PRO", "DTM", "HVU", "TND", "LNN", "PRI", "DEV", "OFF")
NEAR_FIX = 0.5  # seconds for which a fix serves where there is no other to interpolate to
FAR_MOUNTED = 1.0  # metres


@dataclass
class _Run:
    """One survey line; files that were joined hold several. A record is its line, its time and two values."""

    header: dict[str, list[str]] = field(default_factory=dict)
    records: dict[tuple[str, str], list[tuple[float, ...]]] = field(default_factory=lambda: defaultdict(list))

    def numbers(self, tag: str, count: int) -> np.ndarray:
        """Return the first fields of a header's record, with 0 for those that are missing."""
        return np.nan_to_num([number(text) for text in [*self.header.get(tag, []), *[""] * count][:count]])

    def units(self) -> tuple[float, float]:
        """Return the metres in a horizontal and in a vertical unit."""
        across, down = self.numbers("HVU", 2)
        return across or 1.0, down or across or 1.0

    def devices(self, tag: str) -> list[str]:
        """Return those that gave such records, the busiest first."""
        return sorted((d for t, d in self.records if t == tag), key=lambda device: -len(self.records[tag, device]))

    def start(self) -> tuple[float, float]:
        """Return the day in seconds since 1970, or 0, and the time of day."""
        for year in "Yy":
            with suppress(ValueError):
                given = datetime.datetime.strptime(" ".join(self.header.get("TND", [])[:2]), f"%H:%M:%S %m/%d/%{year}")
                days, clock = divmod((given - datetime.datetime(1970, 1, 1)).total_seconds(), DAY)
                return days * DAY, clock
        return 0.0, next(iter(self.records.values()))[0][1]

    def series(self, tag: str, device: str | None = None) -> np.ndarray:
        """A device's records (n, 4) in order of time, which runs on past midnight. By default the busiest one's."""
        device = device or next(iter(self.devices(tag)), "")
        found = np.array(self.records.get((tag, device), []), float).reshape(-1, 4)
        day, clock = self.start()
        found[:, 1] = day + running_on(np.r_[clock, found[:, 1]])[1:]
        return found[np.argsort(found[:, 1], kind="stable")]


def _recognises(sample: Sample) -> bool:
    tags = set(re.findall(rb"(?:^|[\r\n])[ \t]*(FTP|EOH|TND|DEV|POS|EC(?=[12]))[12]?\s", sample.text))
    return {b"POS", b"EC"} <= tags or {b"FTP", b"DEV"} <= tags or {b"TND", b"EOH"} <= tags


def _runs(text: str, progress: Progress) -> list[_Run]:
    runs = [_Run()]
    lines = text.splitlines()
    for line, content in enumerate(lines, 1):
        if line % 50_000 == 0:
            progress.report(line / len(lines))
        tag, *fields = content.split() or [""]
        if tag in _RECORDS and len(fields) >= 2:
            time, first, second = (number(each.replace(",", ".")) for each in [*fields, "", ""][1:4])
            earlier = runs[-1].records.get((_RECORDS[tag], fields[0]))
            if line == len(lines) and earlier and not text[-1].isspace() and _is_cut(fields, lines, earlier):
                first = second = np.nan
            if time >= 0:
                runs[-1].records[_RECORDS[tag], fields[0]].append(
                    (line, time, first, np.nan if tag == "EC1" else second)
                )
        elif tag == "FTP":
            runs.append(_Run())
        elif tag in ("DEV", "OFF") and fields:
            runs[-1].header[f"{tag} {fields[0]}"] = fields[1:]
        elif tag in _HEADER_TAGS:
            runs[-1].header[tag] = content.rpartition('"')[2].split() if tag == "INF" else fields
    return [run for run in runs if run.devices("EC")]


def _is_cut(fields: list[str], lines: list[str], earlier: list[tuple[float, ...]]) -> bool:
    """Return whether the file's last record has fewer fields or decimals than the one before it."""
    whole = lines[int(earlier[-1][0]) - 1].split()[1:]
    return (len(fields), len(fields[-1].partition(".")[2])) < (len(whole), len(whole[-1].partition(".")[2]))


def _positions(run: _Run, times: np.ndarray) -> np.ndarray:
    """Between the fixes of the primary device; NaN in an outage."""
    primary = next(iter(run.header.get("PRI", [])), None)
    fixes = run.series("POS", primary if primary in run.devices("POS") else None)
    fixes = fixes[np.isfinite(fixes).all(axis=1) & fixes[:, 2:].any(axis=1)]
    if not len(fixes):
        return np.full((len(times), 2), np.nan)
    fixed = np.r_[-np.inf, fixes[:, 1], np.inf]
    after = np.searchsorted(fixed, times)
    since = times - fixed[after - 1]
    until = fixed[after] - times
    bridged = since + until <= longest_gap(fixes[:, 1])
    at = np.where(bridged, times, np.where(since < until, fixed[after - 1], fixed[after]))
    xy = np.column_stack([np.interp(at, fixes[:, 1], fixes[:, axis]) for axis in (2, 3)])
    return np.where((bridged | (np.minimum(since, until) <= NEAR_FIX))[:, None], xy, np.nan)


def _correction(run: _Run, tag: str, initial: float, times: np.ndarray) -> np.ndarray:
    """Each value holds until the next. With none, it is the header's."""
    found = run.series(tag)
    found = found[np.isfinite(found[:, 2])]
    if not len(found):
        return np.full(len(times), initial)
    return found[np.maximum(np.searchsorted(found[:, 1], times, "right") - 1, 0), 2]


def _rows(run: _Run, device: str) -> np.ndarray:
    """Line, time, x and y; and in metres two depths, the draft and the water level."""
    pings = run.series("EC", device)
    times = pings[:, 1]
    (tide, draft) = run.numbers("INF", 2)
    drafts = abs(run.numbers(f"OFF {device}", 3)[2]) + _correction(run, "DFT", draft, times)
    levels = 0.0 - _correction(run, "TID", tide, times)  # the correction is what is added to a depth
    heights = np.column_stack([pings[:, 2:], drafts, levels]) * run.units()[1]
    return np.column_stack([pings[:, :2], _positions(run, times), heights])


def _crs(run: _Run) -> str | None:
    """Transverse Mercator in metres, with no shift from WGS 84. Of other systems the header tells too little."""
    _, meridian, scale, latitude, _, _, east, north = run.numbers("PRO", 8)
    plain = run.units()[0] == 1 and abs(run.numbers("ELL", 2)[1] - 6_378_137) < 0.5 and not run.numbers("DTM", 7).any()
    if not plain or run.header.get("PRO", [])[:1] != ["TME"] or not 0.9 < scale < 1.1:
        return None
    if (scale, latitude, east, meridian % 6) == (0.9996, 0, 500_000, 3) and north in (0, 10_000_000):
        return f"EPSG:{(32700 if north else 32600) + int((meridian + 183) % 360 // 6)}"
    if (scale, latitude, east, north, meridian % 3) == (0.9999, 0, 200_000, 1_500_000, 1.5) and 94 < meridian < 140:
        return f"EPSG:{23830 + int(meridian - 94.5) // 3}"  # Indonesia's TM-3
    return parse_crs(
        f"+proj=tmerc +lon_0={meridian} +lat_0={latitude} +k={scale} +x_0={east} +y_0={north} +datum=WGS84"
    )


def _depth_columns(depths: np.ndarray) -> dict[str, np.ndarray]:
    """Of two frequencies, the one that reads shallower is the top of the silt."""
    depths = np.where(depths == 0, np.nan, depths)
    first, second = sorted(depths.T, key=lambda column: np.isnan(column).all())
    if np.isnan(second).all():
        return {"depth (m)": first}
    if np.sum(np.abs(first) > np.abs(second)) > np.sum(np.abs(first) < np.abs(second)):
        first, second = second, first
    return {"depth (m)": first, "other frequency (m)": second}


def _table(name: str, runs: list[_Run], device: str) -> LogTable:
    parts = [_rows(run, device) for run in runs]
    first = runs[0]
    rows = np.concatenate(parts)
    across = first.units()[0]
    unit = min(METRES, key=lambda known: abs(METRES[known] - across))
    columns = {f"easting ({unit})": rows[:, 2], f"northing ({unit})": rows[:, 3]} | _depth_columns(rows[:, 4:6])
    names = [" ".join(run.header.get("LNN", [])).strip('"') or str(n) for n, run in enumerate(runs, 1)]
    columns |= {"time": time_texts(rows[:, 1]), "line": np.repeat(np.array(names, object), list(map(len, parts)))}
    if rows[:, 7].any():
        columns["water level (m)"] = rows[:, 7]
    table = LogTable(name, columns, _crs(first), rows[:, 0])
    table.drafts = rows[:, 6]
    table.leave_out("gps-outage", np.isnan(rows[:, 2]))
    table.leave_out("no-bottom", (rows[:, 4] == 0) & ~np.nan_to_num(rows[:, 5]).astype(bool))
    if "other frequency (m)" in columns:
        table.assumptions_by_option["bottom"] = finding("two-frequencies")
    if rows[:, 7].any():
        table.assumptions_by_option["water_level"] = finding(
            "tide-as-level", level=round(float(np.median(rows[:, 7])), 2)
        )
    if table.crs is None and "PRO" in first.header:
        table.assumptions_by_option["crs"] = finding("log-projection-unknown")
    if (off := np.hypot(*first.numbers(f"OFF {device}", 2)) * across) > FAR_MOUNTED:
        table.findings.append(finding("transducer-offset", distance=round(off, 1)))
    return table


def read_hypack(path: Path, progress: Progress) -> list[SourceTable]:
    """Read a table for each echo sounder. Times are on the survey computer's clock."""
    runs = _runs(as_utf8(path.read_bytes(), path.name).decode(errors="replace"), progress)
    if not runs:
        message = tr("{file} has no depths of a HYPACK log (EC1 or EC2). Export the soundings as XYZ.", file=path.name)
        raise ReservoirError(message)
    if len({(run.units()[0], *run.numbers("PRO", 8)) for run in runs}) > 1:
        raise ReservoirError(tr("{file} joins logs in different coordinate systems. Load them apart.", file=path.name))
    devices = list(dict.fromkeys(device for run in runs for device in run.devices("EC")))
    tables: list[SourceTable] = [_table(path.name, runs, device) for device in devices]
    for table, device in zip(tables, devices if len(devices) > 1 else []):
        named = re.search(r'"(.+?)"', " ".join(runs[0].header.get(f"DEV {device}", [])))
        table.sheet = f"{device} {named[1]}" if named else device
    return tables


HYPACK = Reader("HYPACK RAW", (".raw",), _recognises, read_hypack)
