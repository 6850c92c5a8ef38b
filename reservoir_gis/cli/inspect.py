"""`inspect`: how a file is read."""

from pathlib import Path
from typing import Any

from reservoir_gis.cli.options import Reading
from reservoir_gis.cli.running import Outcome
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import area_text, number, tr, volume_text


def _table_line(table: dict[str, Any]) -> str:
    low, high = (number(level, 2) for level in table["z_range"])
    facts = tr("{low} to {high} m, up to {volume}", low=low, high=high, volume=volume_text(table["volume_m3"]))
    name = " ".join(str(part) for part in (table["name"], table["year"]) if part)
    return f"  {name}: {facts}" if name else f"  {facts}"


def inspect(file: Path, reading: Reading, progress: Progress) -> Outcome:
    """Say how a file is read."""
    from reservoir_gis.workflows.importing.inspecting import inspect_file

    found = inspect_file(file, reading.options(), progress)
    if found["kind"] == "capacity":
        head = tr("{file} holds capacity tables: {count}", file=file.name, count=number(len(found["tables"])))
        return Outcome(found, [head, *map(_table_line, found["tables"]), *map(str, found["notes"])], found["warnings"])
    kinds = {"points": tr("points"), "lines": tr("lines"), "polygons": tr("polygons"), "grid": tr("cells with a value")}
    kind = kinds[found["kind"]]
    lines = [f"{file.name}: {number(found['count'])} {kind}", *map(str, found["notes"])]
    if found["kind"] == "grid":
        size = {"columns": number(found["columns"]), "rows": number(found["rows"]), "cell": number(found["cell"], 2)}
        lines.append(tr("A grid of {columns} by {rows} cells of {cell} m", **size))
    lines.append(tr("Coordinate system: {crs}", crs=found["crs_name"]))
    if found["bounds"]:
        lines.append(tr("Bounds: {bounds}", bounds="  ".join(number(value, 2) for value in found["bounds"])))
    if found["z_range"]:
        low, high = (number(z, 2) for z in found["z_range"])
        lines.append(tr("z: {low} to {high}", low=low, high=high))
    if found["area_m2"]:
        lines.append(tr("Area: {area}", area=area_text(found["area_m2"])))
    return Outcome(found, lines, found["warnings"])
