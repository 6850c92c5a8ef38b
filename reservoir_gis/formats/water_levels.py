"""The water level that a table gives for each of its rows."""

import numpy as np

from reservoir_gis.formats.tables.preamble import stated_levels
from reservoir_gis.formats.tables.table import SourceTable, filled_down, no_data
from reservoir_gis.model.units import METRES


def own_levels(table: SourceTable, keep: np.ndarray, decimal: str | None) -> tuple[np.ndarray | None, list[int]]:
    """In metres, from a column, or from lines above the table and above its blocks; with the rows of those lines.

    `keep` marks the rows of data. Sheets often give the level once, or only where it changes.
    """
    stated = stated_levels(table, np.flatnonzero(~keep))
    columns = [column for column in table.with_role("level") if table.headings[column].extra <= 1]
    if not (stated or columns):
        return None, []
    levels = np.full(len(table), np.nan)
    for row, level in stated.items():
        levels[max(row, 0)] = level
    for column in columns[:1]:
        read = table.numbers(column, decimal)
        given = np.isfinite(read.values) & ~no_data(read.values)
        levels[given] = read.values[given] * METRES.get(read.unit, 1.0)
    return filled_down(levels), [row for row in stated if row >= 0]
