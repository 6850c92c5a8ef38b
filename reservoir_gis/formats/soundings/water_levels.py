"""The water level that a table gives for each of its rows."""

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import NO_SURFACE
from reservoir_gis.formats.tables.preamble import stated_levels
from reservoir_gis.formats.tables.table import SourceTable, filled_down, no_data
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import finding

AGREEING = 0.05  # metres


def _warn_of_rival(levels: np.ndarray, column: str, stated: dict[int, list[float]], account: Account) -> None:
    """A column far from the level that the title gives may be a gauge's reading, above a zero of its own."""
    titled = np.array([level for row in stated.values() for level in row])
    levels = levels[np.isfinite(levels)]
    if len(titled) and len(levels) and np.abs(titled - np.clip(titled, levels.min(), levels.max())).min() > AGREEING:
        account.add(finding("level-from-column", column=column, level=titled[0]))


def own_levels(
    table: SourceTable,
    value: int,
    unit: str,
    keep: np.ndarray,
    decimal: str | None,
    account: Account,
    surface: str | int | None = None,
) -> tuple[np.ndarray | None, list[int]]:
    """Return each row's water level in metres, or None; and the rows that only state a level.

    Levels come from a column, or from lines above or below each block of rows. `value` is the column of depths, in
    `unit`, and `keep` marks the rows of data. `surface` is a chosen column.
    """
    if not keep.any():
        return None, []
    unit = unit if unit in ("ft", "us-ft") else "m"  # centimetres are for depths alone
    place = table.layout.names[:value].count(table.layout.names[value])  # among tables that stand side by side
    columns = [column for column in table.with_role("level") if table.headings[column].extra <= 1]
    if surface is not None:
        columns = [] if surface == NO_SURFACE else [table.column(surface)]
    if columns:
        column = columns[min(place, len(columns) - 1)]
        read = table.numbers(column, decimal)
        metres = METRES.get(read.unit, METRES[unit])
        levels = np.where(no_data(read.values, metres), np.nan, read.values * metres)
        _warn_of_rival(levels[keep], table.names[column], stated_levels(table, keep, unit), account)
        return filled_down(levels), []  # sheets often give it only where it changes
    if not (stated := stated_levels(table, keep, unit)):
        return None, []
    levels = np.full(len(table), np.nan)
    for row, found in stated.items():
        levels[max(row, 0)] = found[min(place, len(found) - 1)]
    if not keep[max(*stated, 0) :].any() and keep[: max(min(stated), 0)].any():  # each closes its block
        levels = filled_down(levels[::-1])[::-1]
    return filled_down(levels), [row for row in stated if row >= 0]
