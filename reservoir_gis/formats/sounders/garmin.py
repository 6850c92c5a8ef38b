"""The text that Garmin's MapSource and BaseCamp export: tracks and waypoints, each kind under its own "Header" row."""

import math
import re
from pathlib import Path

import numpy as np

from reservoir_gis.formats.crs.systems import WGS84, crs_object
from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.sounders.logs import LogTable, number, track_column
from reservoir_gis.formats.tables.angles import parse_angle
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.tables.headers import UNITS
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

_DATUMS = {  # by how Garmin's name begins, in letters and digits alone
    "wgs84": WGS84,
    "nad83": "EPSG:4269",
    "nad27": "EPSG:4267",
    "european1950": "EPSG:4230",
    "gda": "EPSG:4283",
    "indonesia": "EPSG:4238",
    "djakarta": "EPSG:4211",
}
_DEGREES = re.compile(r"([NS])\s*(\d[^A-Z]*?)\s+([EW])\s*(\d[^A-Z]*)")
_UTM = re.compile(r"(\d\d?) ?([C-X]) +(\d{6,7}(?:\.\d+)?) +(\d{1,8}(?:\.\d+)?)")
_LENGTH = re.compile(r"(-?[\d.]+)\s*([a-z]+)")
_UNITS = UNITS | {"fa": "fathom", "fm": "fathom", "fth": "fathom"}


def _recognises(sample: Sample) -> bool:
    return bool(re.search(rb"(?:^|[\r\n])Header\t(?:[^\r\n]*\t)?Position\t", sample.text))


def _crs(datum: str, name: str) -> str:
    plain = re.sub(r"\W", "", datum.lower())
    if found := [crs for start, crs in _DATUMS.items() if plain.startswith(start)]:
        return found[0]
    message = tr('{file} is on the datum "{datum}". Set WGS 84 in MapSource, and export again.', file=name, datum=datum)
    raise ReservoirError(message)


def _positions(texts: list[str], crs: str) -> np.ndarray:
    """Longitudes and latitudes on the file's datum, from degrees in any form or from UTM."""
    import pyproj

    xy = np.full((len(texts), 2), np.nan)
    zones = np.zeros(len(texts), int)
    for row, text in enumerate(text.replace(",", ".") for text in texts):
        if found := _DEGREES.fullmatch(text):
            xy[row] = parse_angle(f"{found[4]} {found[3]}")[0], parse_angle(f"{found[2]} {found[1]}")[0]
        elif (found := _UTM.fullmatch(text)) and 1 <= int(found[1]) <= 60:
            # The letter is a band of latitude: M is the last one south of the equator, and S lies north of it.
            xy[row] = (float(found[3]), float(found[4]) - 1e7 * (found[2] < "N"))
            zones[row] = int(found[1])
    earth = crs_object(crs).get_geod()
    assert earth is not None
    for zone in set(zones.tolist()) - {0}:
        projection = pyproj.Proj(proj="utm", zone=zone, a=earth.a, b=earth.b)
        east, north = xy[zones == zone].T.tolist()
        xy[zones == zone] = np.column_stack(projection(east, north, inverse=True))
    return xy


def _metres(text: str) -> float:
    found = _LENGTH.fullmatch(text.lower().replace(",", "."))
    return number(found[1]) * METRES.get(_UNITS.get(found[2], ""), math.nan) if found else math.nan


def read_garmin_text(path: Path, progress: Progress) -> LogTable:
    """Read the tracks and waypoints that MapSource has exported as text.

    Times are as written: on the clock of the computer that exported them, unless they name a zone.
    """
    lines = as_utf8(path.read_bytes(), path.name).decode(errors="replace").splitlines()
    stated = {"Grid": "", "Datum": "WGS 84"}
    track = ""
    rows = []
    headings: list[str] = []
    for line, text in enumerate(lines, 1):
        if line % 20_000 == 0:
            progress.report(line / len(lines))
        kind, *cells = (cell.strip() for cell in text.split("\t"))
        if kind in stated and cells:
            stated[kind] = cells[0]
        elif kind == "Header":
            headings = cells
        elif kind == "Track" and cells:
            track = cells[0]
        elif kind in ("Trackpoint", "Waypoint"):
            point = dict(zip(headings, cells))
            values = (point.get(heading, "") for heading in ("Position", "Depth", "Time"))
            rows.append((line, *values, track if kind == "Trackpoint" else ""))
    numbers, positions, depths, times, tracks = np.array(rows, object).reshape(-1, 5).T
    crs = _crs(stated["Datum"], path.name)
    xy = _positions(list(positions), crs)
    if len(xy) and np.isnan(xy).all():
        raise ReservoirError(
            tr(
                '{file} gives positions in the grid "{grid}". Set Lat/Lon or UTM in MapSource, and export again.',
                file=path.name,
                grid=stated["Grid"],
            )
        )
    metres = np.array(list(map(_metres, depths)), float)
    columns = {"longitude": xy[:, 0], "latitude": xy[:, 1], "depth (m)": metres, "time": times}
    table = LogTable(path.name, columns | track_column(list(tracks)), crs, numbers)
    table.leave_out("no-bottom", (metres == 0) & (tracks != ""))  # a waypoint at 0 may mark the shore
    return table


GARMIN_TEXT = Reader("Garmin MapSource", (), _recognises, lambda path, progress: [read_garmin_text(path, progress)])
