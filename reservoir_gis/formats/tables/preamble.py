"""Facts that a form states above its table, such as "Muka air : 181,79 m"."""

import re
from collections.abc import Iterator

import numpy as np

from reservoir_gis.formats.tables.headers import UNITS, Heading, read_heading
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.units import METRES
from reservoir_gis.support.text import parse_number
from reservoir_gis.support.years import YEAR_IN_PROSE

# A label with any other word, such as "normal", "rencana" or "zero", is not that of the day's water level.
_DAY_S_LEVEL = set(
    "water level surface elevation wse wl lake reservoir pool at on the day time of during survey "  # noqa: SIM905
    "tma muka air permukaan elevasi elev el tinggi waduk danau bacaan peilschaal pada saat waktu "
    "pengukuran pemeruman survei ukur dpl".split()
)
_UNIT_OF_VALUES = re.compile(
    r"(?:\b(?:kedalaman|depths?|elevasi|elevations?|vertical|soundings?|heights?|z)|^\W*(?:satuan|units?))"
    r"(?:\W+(?:air|dasar|dalam|in|are|is|were|all|given|measured|recorded|expressed|shown|values?|diukur|dinyatakan"
    r"|decimal|us|survey|satuan|units?))*\W+([a-z]+)"
)
_LEVEL = re.compile(r"([-+]?\s*\d+(?:[.,]\d+){0,2})\s*([a-z]*)[a-z .]*")
_YEAR = re.compile(
    r"(?:\b(?:tahun|thn|year|surve[yi]|pemeruman|pengukuran)\W{1,4}|\b(?:tanggal|date)\b.{1,24}?\b)"
    rf"({YEAR_IN_PROSE})"
)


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
    """Yield each label with what follows it: after a colon or an equals sign, or in the only other cell of its row."""
    return (fact for row in _above(table) for fact in _facts(row, table.cells.delimiter))


def stated_zone(table: SourceTable) -> str | None:
    """Return a UTM zone on WGS 84, from a title such as "UTM Zona 49S, WGS 84"."""
    text = " ".join(cell for row in _above(table) for cell in row)
    found = re.search(r"UTM\D{0,16}?(\d\d?)\s*(S|LS|South|Selatan|N|LU|North|Utara)\b", text, re.I)
    if not found or not 1 <= int(found[1]) <= 60 or not re.search(r"WGS\W*(19)?84", text, re.I):
        return None
    return f"EPSG:{(32700 if 's' in found[2].lower() else 32600) + int(found[1])}"


def stated_system(table: SourceTable) -> str | None:
    """Return the system that a title or a heading names alone, such as "EPSG:32755"; else as `stated_zone`."""
    text = " ".join(cell for row in _above(table) for cell in row)
    codes = set(re.findall(r"EPSG(?:\W|_|code|kode){0,8}(\d{4,5}(?:\+\d{4,5})?)(?!\d)", text, re.I))
    return f"EPSG:{codes.pop()}" if len(codes) == 1 else stated_zone(table)


def column_remark(table: SourceTable, column: int) -> Heading:
    """Return what stands between a column's heading and its numbers, such as "cm below the bolt"."""
    name = table.layout.names[column]
    cells = [row[column] for row in _above(table) if column < len(row)]
    cells += table.texts(column, np.arange(min(len(table), 1)))
    under = cells[cells.index(name) + 1 :] if name and name in cells else []
    return read_heading(" ".join(cell for cell in under if not re.search(r"\d[.,]\d|[:=]", cell)))


def stated_unit(table: SourceTable) -> str:
    """Return the unit of the values, from a title such as "Kedalaman dalam cm"; else blank."""
    headings = [name for name in table.layout.names if name]
    titles = [" ".join(row).lower() for row in _above(table) if list(filter(None, row)) != headings]
    units = (UNITS.get(word, "") for title in titles for word in _UNIT_OF_VALUES.findall(title))
    return next((unit for unit in units if unit in METRES and unit != "km"), "")


def stated_year(table: SourceTable) -> int | None:
    """Return the year of a title such as "PEMERUMAN TAHUN 2019", if it names exactly one."""
    titles = [" ".join(row).lower() for row in _above(table)]
    years = {year for title in titles if not re.search("bangun|built|datum", title) for year in _YEAR.findall(title)}
    return int(years.pop()) if len(years) == 1 else None


def _level_of(label: Heading, text: str, table: SourceTable, unit: str) -> float | None:
    words = [word for word in label.words if word not in UNITS]
    found = _LEVEL.fullmatch(text.lower())
    if label.role != "level" or not found or not set(words) <= _DAY_S_LEVEL or words[-1] == "tinggi":
        return None
    metres = METRES.get(UNITS.get(found[2], label.unit), METRES[unit])
    try:
        level = parse_number(found[1]) * metres
    except ValueError:
        return None
    grouped = re.fullmatch(r"\D*\d([.,])\d{3}", found[1])  # as 1,250 ft, over a table with decimal points
    return 1000 * level if grouped and table.usual_mark not in ("", grouped[1]) else level


def stated_levels(table: SourceTable, keep: np.ndarray, unit: str) -> dict[int, list[float]]:
    """Return water levels in metres by their row, from left to right; those above the table are at row -1.

    `keep` marks the rows of data; any other may head a block. `unit` serves levels that have none.
    """
    rows = np.empty(0, int) if keep.all() else table.cells.worded_rows() - table.layout.first_row
    rows = rows[rows >= 0]
    rows = rows[~keep[rows]][:5000]
    stated = {}
    for at, row in (
        *((-1, row) for row in _above(table)[::-1]),
        *zip(rows, table.cells.rows(rows + table.layout.first_row)),
    ):
        found = (_level_of(*fact, table, unit) for fact in _facts(row, table.cells.delimiter))
        if levels := [level for level in found if level is not None]:
            stated[int(at)] = levels
    return stated
