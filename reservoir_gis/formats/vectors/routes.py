"""Planned lines, with their names, for a GPS and for HYPACK."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from reservoir_gis.formats.crs.systems import WGS84, reproject
from reservoir_gis.model.plan import PlannedLine
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import replacing
from reservoir_gis.support.text import tr


def write_gpx_routes(path: Path, lines: Sequence[PlannedLine], crs: str | None) -> None:
    """Write a route for each line. Its points are named too, since a GPS merges points that have the same name."""
    if crs is None:
        raise ReservoirError(
            tr("{kind} needs to know where on Earth the data is. Set the coordinate system first.", kind="GPX")
        )
    root = ElementTree.Element("gpx", version="1.1", creator="Reservoir GIS", xmlns="http://www.topografix.com/GPX/1/1")
    for line in lines:
        route = ElementTree.SubElement(root, "rte")
        ElementTree.SubElement(route, "name").text = line.name
        for place, (longitude, latitude) in enumerate(reproject(line.xy, crs, WGS84), 1):
            point = ElementTree.SubElement(route, "rtept", lat=f"{latitude:.8f}", lon=f"{longitude:.8f}")
            ElementTree.SubElement(point, "name").text = f"{line.name}-{place}"
    ElementTree.indent(root)
    with replacing(path) as temporary:
        temporary.write_bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def write_lnw(path: Path, lines: Sequence[PlannedLine], crs: str | None) -> None:
    """Write HYPACK's planned lines. The file names no coordinate system, and a name is one word."""
    rows = [f"LNS {len(lines)}"]
    for line in lines:
        rows += [f"LIN {len(line.xy)}", *(f"PTS {x:.2f} {y:.2f}" for x, y in line.xy)]
        rows += ["LNN " + re.sub(r"[^A-Za-z0-9.+-]", "_", line.name), "EOL"]
    with replacing(path) as temporary:
        temporary.write_bytes("\r\n".join([*rows, ""]).encode("ascii"))
