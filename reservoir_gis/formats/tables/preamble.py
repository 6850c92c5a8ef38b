"""Facts that a form states above its table, such as "Muka air : 181,79 m"."""

import re
from collections.abc import Iterator

from reservoir_gis.formats.tables.headers import UNITS, Heading, read_heading
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.units import METRES
from reservoir_gis.support.text import parse_number

# Words of the reservoir's fixed levels, which are not that of the day.
_OPERATING = {"normal", "banjir", "rendah", "tertinggi", "terendah", "flood", "high", "low", "full", "min", "max"}
_OPERATING |= {"minimum", "maximum", "maksimum", "hwl", "lwl"}


def stated_facts(table: SourceTable) -> Iterator[tuple[Heading, str]]:
    """Each label with what follows it: after a colon or an equals sign, or in the only other cell of its row."""
    for row in table.cells.rows(slice(min(table.layout.first_row, 40))):
        line = "\t".join(filter(None, row))
        pairs = re.findall(r"([^\t:=]+)\s*[:=]\s*([^\t]+)", line) or re.findall(r"^([^\t]+)\t([^\t]+)$", line)
        yield from ((read_heading(label), text.strip()) for label, text in pairs)


def stated_zone(table: SourceTable) -> str | None:
    """A UTM zone on WGS 84, from a title such as "UTM Zona 49S, WGS 84"."""
    text = " ".join(cell for row in table.cells.rows(slice(min(table.layout.first_row, 40))) for cell in row)
    found = re.search(r"UTM\D{0,16}?(\d\d?)\s*(S|LS|South|Selatan|N|LU|North|Utara)\b", text, re.I)
    if not found or not 1 <= int(found[1]) <= 60 or not re.search(r"WGS\W*(19)?84", text, re.I):
        return None
    return f"EPSG:{(32700 if 's' in found[2].lower() else 32600) + int(found[1])}"


def stated_level(table: SourceTable) -> float | None:
    """The water level, in metres."""
    for label, text in stated_facts(table):
        found = re.fullmatch(r"([-+]?\s*\d+(?:[.,]\d+)?)\s*([a-z]*)[a-z .]*", text.lower())
        if label.role == "level" and not _OPERATING & set(label.words) and found:
            return parse_number(found[1]) * METRES.get(UNITS.get(found[2], label.unit), 1.0)
    return None
