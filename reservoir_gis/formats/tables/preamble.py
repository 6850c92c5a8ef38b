"""Facts that a form states above its table, such as "Muka air : 181,79 m"."""

import re
from collections.abc import Iterator

import numpy as np

from reservoir_gis.formats.tables.headers import UNITS, Heading, read_heading
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.units import METRES
from reservoir_gis.support.text import parse_number

# Words of the reservoir's fixed levels, which are not that of the day.
_OPERATING = {"normal", "banjir", "rendah", "tertinggi", "terendah", "flood", "high", "low", "full", "min", "max"}
_OPERATING |= {"minimum", "maximum", "maksimum", "hwl", "lwl"}


_UNIT_OF_VALUES = re.compile(
    r"\b(?:kedalaman|depths?|elevasi|elevations?|satuan|units?)(?:\W+(?:air|dasar|dalam|in|are|is|satuan))*\W+([a-z]+)"
)
_LEVEL = re.compile(r"([-+]?\s*\d+(?:[.,]\d+)?)\s*([a-z]*)[a-z .]*")


def _above(table: SourceTable) -> list[list[str]]:
    return table.cells.rows(slice(min(table.layout.first_row, 40)))


def _facts(row: list[str], delimiter: str) -> Iterator[tuple[Heading, str]]:
    line = (" " if delimiter == " " else "\t").join(filter(None, row))
    if delimiter == ",":  # which may have cut a number in two
        line = re.sub(r"(?<=\d)\t(?=\d)", ",", line)
    pairs = (
        re.findall(r"([^\t:=]+)\s*[:=]\s*([^\t]+)", line)
        or re.findall(r"^([^\t]+)\t([^\t]+)$", line)
        or re.findall(r"^([^\t\d+]+) (\+ ?\d[^\t]*|\d+[.,]\d+ ?m)$", line)
    )
    return ((read_heading(label), text.strip()) for label, text in pairs)


def stated_facts(table: SourceTable) -> Iterator[tuple[Heading, str]]:
    """Each label with what follows it: after a colon or an equals sign, or in the only other cell of its row."""
    return (fact for row in _above(table) for fact in _facts(row, table.cells.delimiter))


def _title(table: SourceTable) -> str:
    return " ".join(cell for row in _above(table) for cell in row)


def stated_zone(table: SourceTable) -> str | None:
    """A UTM zone on WGS 84, from a title such as "UTM Zona 49S, WGS 84"."""
    text = _title(table)
    found = re.search(r"UTM\D{0,16}?(\d\d?)\s*(S|LS|South|Selatan|N|LU|North|Utara)\b", text, re.I)
    if not found or not 1 <= int(found[1]) <= 60 or not re.search(r"WGS\W*(19)?84", text, re.I):
        return None
    return f"EPSG:{(32700 if 's' in found[2].lower() else 32600) + int(found[1])}"


def stated_unit(table: SourceTable) -> str:
    """That of the values, from a title such as "Kedalaman dalam cm"; else blank."""
    headings = [name for name in table.layout.names if name]
    titles = [" ".join(row).lower() for row in _above(table) if list(filter(None, row)) != headings]
    units = (UNITS.get(word, "") for title in titles for word in _UNIT_OF_VALUES.findall(title))
    return next((unit for unit in units if unit in METRES and unit != "km"), "")


def stated_year(table: SourceTable) -> int | None:
    """From a title such as "PEMERUMAN TAHUN 2019", if it names one year alone."""
    years = set(re.findall(r"(?<![\w.,+])(?:19[5-9]|20[0-9])\d(?![.,]?\d|\s*m\b)", _title(table)))
    return int(years.pop()) if len(years) == 1 else None


def _level_in(row: list[str], delimiter: str) -> float | None:
    for label, text in _facts(row, delimiter):
        numbered = label.words in (("stage",), ("gauge",)) and text.isdecimal()  # as in "Stage: 2"
        if (
            label.role == "level"
            and not numbered
            and not _OPERATING & set(label.words)
            and (found := _LEVEL.fullmatch(text.lower()))
        ):
            return parse_number(found[1]) * METRES.get(UNITS.get(found[2], label.unit), 1.0)
    return None


def stated_levels(table: SourceTable, others: np.ndarray) -> dict[int, float]:
    """Water levels in metres, by the row from which each holds; the one above the table is at row -1.

    `others` are the rows that hold no data, and so may head a block.
    """
    rows = np.intersect1d(others, table.cells.worded_rows() - table.layout.first_row)[:5000] if len(others) else others
    lines = [*((-1, row) for row in _above(table)[::-1]), *zip(rows, table.cells.rows(rows + table.layout.first_row))]
    return {int(at): level for at, row in lines if (level := _level_in(row, table.cells.delimiter)) is not None}
