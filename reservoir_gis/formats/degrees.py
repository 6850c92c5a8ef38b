"""Latitudes and longitudes that take more than one cell: in parts, or with the hemisphere written elsewhere."""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from reservoir_gis.formats.tables.angles import hemisphere
from reservoir_gis.formats.tables.table import Numbers, SourceTable
from reservoir_gis.support.progress import SILENT, Progress

Side = tuple[np.ndarray, str]  # the sign of each row, or of all; and the axis
ANGLE_ROLES = ("longitude", "latitude")
_PARTS = "d deg degree degrees derajat", "m min minute minutes menit", "s sec second seconds detik"
_HEADED = {"y-": "s ls south selatan", "y+": "n lu north utara", "x-": "w bb west barat", "x+": "e bt east timur"}


def _known(table: SourceTable, column: int) -> np.ndarray:
    values = table.sample(column) if column < len(table.headings) and table.is_numeric(column) else np.empty(0)
    return values[np.isfinite(values)]


def _named_parts(table: SourceTable, role: str) -> list[int]:
    """The columns of a role that are headed as degrees, minutes and seconds, as far as there are such."""
    kin = table.with_role(role) if role in ANGLE_ROLES else []
    found = [[c for c in kin if set(words.split()) & set(table.headings[c].words)] for words in _PARTS]
    parts = [columns[0] for columns in takewhile(lambda columns: len(columns) == 1, found)]
    return parts if len(set(parts)) == len(parts) > 1 else []


def angle_parts(table: SourceTable, column: int) -> list[int]:
    """The column with those of its minutes and seconds, if it holds whole degrees; else the column alone."""
    parts, role, values = [column], table.headings[column].role, _known(table, column)
    if not len(values) or np.abs(values).max() > 180 or np.ptp(values[values != 0] if values.any() else values) > 1:
        return parts
    if (named := _named_parts(table, role))[:1] == parts:
        return named
    while len(parts) < 3 and not (values % 1).any():
        values = _known(table, parts[-1] + 1)
        if not len(values) or values.min() < 0 or values.max() > 60:
            break
        if table.headings[parts[-1] + 1].role not in ("", role):
            break
        parts.append(parts[-1] + 1)
    return parts if len(parts) == 3 or role in ANGLE_ROLES else [column]


def _lettered_signs(table: SourceTable, column: int) -> Side | None:
    """From a column that holds nothing but the letters of hemispheres."""
    if not 0 <= column < len(table.headings):
        return None
    axes = {hemisphere(text)[:1] for text in table.texts(column, table.sample_rows) if text}
    if len(axes - {""}) != 1 or ("" in axes and not any(map(hemisphere, table.texts(column, table.sample_rows[:1])))):
        return None
    texts = table.texts(column)
    signs = {text: -1 if hemisphere(text).endswith("-") else 1 for text in set(texts)}
    return np.array([signs[text] for text in texts]), max(axes)


def _headed_sign(table: SourceTable, column: int) -> Side | None:
    """From a heading such as "Lintang Selatan". One that names both hemispheres, or the parts D M S, says nothing."""
    heading = table.headings[column]
    words = set(heading.words) - ({"s"} if "m" in heading.words else set())
    sides = [side for side, known in _HEADED.items() if words & set(known.split())]
    return (np.array(-1), sides[0][0]) if len(sides) == 1 and sides[0].endswith("-") else None


def read_coordinate(table: SourceTable, column: int, decimal: str | None, progress: Progress = SILENT) -> Numbers:
    """As `SourceTable.numbers`, with what the heading and the columns beside it add to an angle."""
    read, sample = table.numbers(column, decimal, progress), _known(table, column)
    if read.axis or not len(sample) or np.median(np.abs(sample)) > 180:
        return read
    parts = angle_parts(table, column)
    if len(parts) > 1:
        rest = sum(table.numbers(part, decimal).values / 60**n for n, part in enumerate(parts[1:], 1))
        read = replace(read, values=np.copysign(np.abs(read.values) + rest, read.values), unit="deg")
    elif table.headings[column].role not in ANGLE_ROLES and np.ptp(np.percentile(sample, [10, 90])) > 1:
        return read  # a local grid
    leading = _lettered_signs(table, column - 1) if not (column > 1 and table.is_numeric(column - 2)) else None
    own_axis = {"longitude": "x", "latitude": "y"}.get(table.headings[column].role)
    stated = (leading, _lettered_signs(table, parts[-1] + 1), _lettered_signs(table, column - 1))
    for sign, axis in filter(None, (*stated, _headed_sign(table, column))):
        if own_axis in (None, axis):
            return replace(read, values=np.where(sign < 0, -np.abs(read.values), read.values), axis=axis)
    return read
