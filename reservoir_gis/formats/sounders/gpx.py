"""GPX waypoints and tracks, with depths in any maker's extension."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

import numpy as np

from reservoir_gis.formats.crs.systems import WGS84
from reservoir_gis.formats.recognition import Reader
from reservoir_gis.formats.sounders.logs import LogTable, track_column
from reservoir_gis.model.limits import check_rows
from reservoir_gis.support.progress import Progress

_HEADINGS = ("longitude", "latitude", "depth (m)", "ele", "time", "name")


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _point(element: Element) -> tuple[str | None, ...]:
    values = {_tag(child): (child.text or "").strip() for child in element.iter()}
    depth = next((text for tag, text in values.items() if re.fullmatch(r"(water_?)?depth", tag)), "")
    time = values.get("time", "")
    if re.search(r"T[\d:.]+$", time):  # the format's times are in UTC, whether or not they say so
        time += "Z"
    return element.get("lon"), element.get("lat"), depth, values.get("ele"), time, values.get("name")


def read_gpx(path: Path, progress: Progress) -> LogTable:
    """Read every waypoint, and every point of a track or a route.

    Rows are numbered by point, since XML has no lines to speak of.
    """
    rows = []
    size = path.stat().st_size
    count = 0
    tracks: list[str] = []
    with path.open("rb") as stream:
        for _, element in iterparse(stream):
            if (tag := _tag(element)) in ("wpt", "trkpt", "rtept"):
                rows.append(_point(element))
                if tag == "wpt":
                    tracks.append("")
                element.clear()
                if len(rows) % 10_000 == 0:
                    check_rows(len(rows), path.name)
                    progress.report(stream.tell() / size)
            elif tag in ("trk", "rte"):
                count += 1
                name = next((child.text for child in element if _tag(child) == "name"), None)
                tracks += [(name or str(count)).strip()] * (len(rows) - len(tracks))
    columns = dict(zip(_HEADINGS, np.array(rows, object).reshape(-1, len(_HEADINGS)).T))
    tracks += [""] * (len(rows) - len(tracks))
    return LogTable(path.name, columns | track_column(tracks), WGS84, np.arange(len(rows)) + 1)


GPX = Reader(
    "GPX",
    (".gpx",),
    lambda sample: sample.text.startswith(b"<") and bool(re.search(rb"<(\w+:)?gpx[\s>]", sample.text)),
    lambda path, progress: [read_gpx(path, progress)],
)
