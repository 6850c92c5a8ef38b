"""Latitudes and longitudes that take more than one cell: in parts, or with the hemisphere written elsewhere."""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from reservoir_gis.formats.tables.angles import hemisphere
from reservoir_gis.formats.tables.table import Numbers, SourceTable
from reservoir_gis.support.progress import SILENT, Progress

Side = tuple[np.ndarray, str]  # the sign of each row, or of all; and the axis
ANGLE_ROLES = ("longitude", "latitude")
_PARTS = "d deg degree degrees derajat", "m min minute minutes menit", "s sec second seconds detik"
_SIDE_WORDS = {*"nsew", "ns", "ew", "lu", "ls", "bt", "bb", "hem", "hemi", "hemisphere", "belahan"}
_HEADED = {"y-": "s ls south selatan", "y+": "n lu north utara", "x-": "w bb west barat", "x+": "e bt east timur"}


def _known(table: SourceTable, column: int) -> np.ndarray:
    values = table.sample(column) if column < len(table.headings) and table.is_numeric(column) else np.empty(0)
    return values[np.isfinite(values)]


def _named_parts(table: SourceTable, role: str) -> list[int]:
    """Return the columns of a role that are headed as degrees, minutes and seconds, as far as there are such."""
    kin = table.with_role(role) if role in ANGLE_ROLES else []
    found = [[c for c in kin if set(words.split()) & set(table.headings[c].words)] for words in _PARTS]
    parts = [columns[0] for columns in takewhile(lambda columns: len(columns) == 1, found)]
    return parts if len(set(parts)) == len(parts) > 1 else []


def _following_parts(table: SourceTable, column: int) -> list[int]:
    """Return the column with those after it that could be its minutes and seconds."""
    parts = [column]
    values = _known(table, column)
    if not len(values) or np.abs(values).max() > 180 or np.ptp(values[values != 0] if values.any() else values) > 1:
        return parts
    while len(parts) < 3 and not (values % 1).any():
        values = _known(table, parts[-1] + 1)
        if not len(values) or values.min() < 0 or values.max() > 60:
            break
        if table.headings[parts[-1] + 1].role not in ("", table.headings[column].role):
            break
        parts.append(parts[-1] + 1)
    return parts


def angle_parts(table: SourceTable, column: int) -> list[int]:
    """Return the column with those of its minutes and seconds, if it holds whole degrees; else the column alone."""
    role = table.headings[column].role
    parts = _following_parts(table, column)
    if role in ANGLE_ROLES:
        return named if (named := _named_parts(table, role))[:1] == [column] else parts
    # With no heading to say so, it takes two such angles side by side, perhaps with a letter between.
    others = (other for other in (column - 4, column - 3, column + 3, column + 4) if other >= 0)
    return parts if len(parts) == 3 and any(len(_following_parts(table, other)) == 3 for other in others) else [column]


def _lettered_signs(table: SourceTable, column: int, angle: int) -> Side | None:
    """From a column that holds nothing but the letters of hemispheres, and is not headed as something else."""
    if not 0 <= column < len(table.headings):
        return None
    heading = table.headings[column]
    sample = table.sample(angle)
    if heading.role not in ANGLE_ROLES and not set(heading.words) <= _SIDE_WORDS:
        return None
    sides = {hemisphere(text) for text in table.texts(column, table.sample_rows[np.isfinite(sample)]) if text}
    astride = np.nanmin(np.abs(sample) % 179) < 1  # a lake may lie on the equator
    if "" in sides or len({side[0] for side in sides}) != 1 or (len(sides) > 1 and not astride):
        return None
    texts = table.texts(column)
    signs = {text: -1 if hemisphere(text).endswith("-") else 1 for text in set(texts)}
    return np.array([signs[text] for text in texts]), sides.pop()[0]


def _headed_sign(table: SourceTable, column: int) -> Side | None:
    """From a heading such as "Lintang Selatan". One that names both hemispheres, or the parts D M S, says nothing."""
    heading = table.headings[column]
    words = set(heading.words) - ({"s"} if "m" in heading.words else set())
    sides = [side for side, known in _HEADED.items() if words & set(known.split())]
    explains_sign = re.search(r"neg|minus|=|[(\[ ]-|-(ve)?[)\] ]", table.layout.labels[column], re.I)
    return (np.array(-1), sides[0][0]) if sides in (["x-"], ["y-"]) and not explains_sign else None


def read_coordinate(table: SourceTable, column: int, decimal: str | None, progress: Progress = SILENT) -> Numbers:
    """Read a column as `SourceTable.numbers` does, with what the heading and the columns beside it add to an angle."""
    read = table.numbers(column, decimal, progress)
    sample = _known(table, column)
    if read.axis or not len(sample) or np.median(np.abs(sample)) > 180:
        return read
    parts = angle_parts(table, column)
    if len(parts) > 1:
        rest = sum(table.numbers(part, decimal).values / 60**n for n, part in enumerate(parts[1:], 1))
        read = replace(read, values=np.copysign(np.abs(read.values) + rest, read.values), unit="deg")
    elif table.headings[column].role not in ANGLE_ROLES and np.ptp(np.percentile(sample, [10, 90])) > 1:
        return read  # a local grid
    before, after = (_lettered_signs(table, beside, column) for beside in (column - 1, max(parts) + 1))
    own_axis = {"longitude": "x", "latitude": "y"}.get(table.headings[column].role)
    # A letter between two angles belongs to the first, unless the row has one before each.
    leads = column < 2 or not table.is_numeric(column - 2) or _lettered_signs(table, column - 2 - len(parts), column)
    stated = (before, after) if leads else (after,)
    for sign, axis in filter(None, (*stated, _headed_sign(table, column))):
        if own_axis in (None, axis):
            return replace(read, values=np.where(sign < 0, -np.abs(read.values), read.values), axis=axis)
    return read
