"""What a table says of each sounding besides its position and its value: its line, its time and the rest."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.tables import scan
from reservoir_gis.formats.tables.cells import parse_texts
from reservoir_gis.formats.tables.distinct import like_cells
from reservoir_gis.formats.tables.marks import DoubtfulMark, settle_marks
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.tables.times import read_times
from reservoir_gis.model.moments import as_moments, moment_text
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding

MOST_CELLS = 20_000_000  # of attributes, at 8 bytes each
MOST_COLUMNS = 60
MOST_TEXTS = 100_000  # different ones in a column
_CODE = re.compile(r"0\d+|\d{16,}")  # as a number, it would lose digits


def _lines(table: SourceTable, column: int, keep: np.ndarray) -> tuple[np.ndarray, tuple[str, ...]] | None:
    """Return each kept row's line, and the lines' names; None if the column does not part the rows into lines."""
    groups = like_cells(table, column)
    codes = groups.codes[keep]
    present = np.flatnonzero(np.bincount(codes))
    if len(present) > len(codes) / 2 + MOST_TEXTS:  # far too many, even if some are two spellings of one
        return None
    texts = table.texts(column, groups.first[present])
    labels = parse_texts(texts)[0]
    _, first, ranks = np.unique(labels if np.isfinite(labels).all() else texts, return_index=True, return_inverse=True)
    if not 1 < len(first) <= len(codes) / 2:
        return None
    line_of = np.zeros(len(groups.first), np.int32)
    line_of[present] = ranks
    return line_of[codes], tuple(texts[place] for place in first)


class _RowTimes(NamedTuple):
    seconds: np.ndarray | None = None
    replaced_columns: Sequence[int] = ()  # those that say no more than `seconds`
    from_numbers: Finding | None = None  # the note, if they were read from plain numbers


def _times(table: SourceTable, used: list[int], keep: np.ndarray, order: str | None, account: Account) -> _RowTimes:
    """Return the kept rows' times. A column that is in doubt is not replaced, and so stays as it is written."""
    sure = True
    try:
        seconds, columns = read_times(table, order)
    except ReservoirError:
        try:
            readings = {each: read_times(table, each) for each in ("dmy", "mdy")}
        except ReservoirError:
            return _RowTimes()
        # A survey's days lie close together.
        order = min(readings, key=lambda each: np.nanmax(readings[each][0]) - np.nanmin(readings[each][0]))
        seconds, columns = readings[order]
        sure = False
        account.add(finding("dates-day-first" if order == "dmy" else "dates-month-first"))
    seconds = seconds[keep]
    known = np.isfinite(seconds)
    if not known.any() or {*columns} & {*used}:
        return _RowTimes()
    from_numbers = None
    if counted := [table.titles[column] for column in columns if table.is_numeric(column)]:
        first = moment_text(as_moments(seconds[known][:1])[0])
        from_numbers = finding("times-from-numbers", names=counted, time=first)
        account.add(from_numbers)
    replaced = [column for column in columns if sure and known.all() and not table.is_numeric(column)]
    return _RowTimes(seconds, replaced, from_numbers)


def column_values(table: SourceTable, column: int, keep: np.ndarray, decimal: str | None) -> np.ndarray | None:
    """Return a column's kept rows: numbers if every filled cell is one, else texts; None if too many to hold."""
    if table.is_numeric(column) and not any(map(_CODE.fullmatch, table.texts(column, table.sample_rows[:200]))):
        values, kinds = (each[keep] for each in table.cells.numbers(column, table.rows))
        if not (kinds == scan.NOT_NUMBER).any():
            with suppress(DoubtfulMark):
                settle_marks(values, kinds, decimal, lambda: table.usual_mark, table.cells.delimiter)
                return values
    groups = like_cells(table, column)
    if len(groups.first) > MOST_TEXTS:
        return None
    return np.array(table.texts(column, groups.first), object)[groups.codes[keep]]


def _other_columns(table: SourceTable, used: list[int]) -> list[int]:
    """Without the position in another system, and without the columns of tables that stand beside this one."""
    names = [name.casefold() for name in table.layout.names]
    found = []
    place = names[: used[2]].count(names[used[2]])
    tables = names.count(names[used[2]]) if names[used[2]] else 1
    for column, heading in enumerate(table.headings):
        name = names[column]
        beside = name and tables > 1 and names.count(name) == tables and names[:column].count(name) != place
        placing = heading.role in ("east", "north", "longitude", "latitude") or {"x", "y"} & {*heading.words}
        if column not in used and not beside and not (placing and not heading.extra and table.is_numeric(column)):
            found.append(column)
    return found


def _attributes(
    table: SourceTable, columns: list[int], keep: np.ndarray, decimal: str | None, account: Account
) -> dict[str, np.ndarray]:
    room = min(MOST_COLUMNS, MOST_CELLS // len(table))
    left_out = []
    found: dict[str, np.ndarray] = {}
    for column in columns:
        values = column_values(table, column, keep, decimal) if len(found) < room else None
        if values is None:
            left_out.append(table.titles[column])
        elif (values != "").any() if values.dtype == object else np.isfinite(values).any():
            name = table.layout.names[column].strip() or f"column_{column + 1}"
            found[f"{name}_{column + 1}" if name in found else name] = values
    if left_out:
        account.add(finding("attributes-left-out", names=left_out))
    return found


class TableFields(NamedTuple):
    """The columns of a table by name, and the guesses and omissions that may change a query's answer."""

    columns: dict[str, np.ndarray]
    caveats: list[Finding]


def table_fields(table: SourceTable, keep: np.ndarray) -> TableFields:
    """Return every column of the kept rows as it is written, but with the times as one column, "time"."""
    account = Account(table.name)
    times = _times(table, [], keep, None, account)
    others = [column for column in range(len(table.headings)) if column not in times.replaced_columns]
    fields = _attributes(table, others, keep, None, account)
    if times.seconds is not None:
        fields["time"] = as_moments(times.seconds)
    return TableFields(fields, account.without(times.from_numbers).notes)


def with_attributes(
    soundings: Soundings, table: SourceTable, used: list[int], keep: np.ndarray,
    options: ImportOptions, account: Account,
) -> Soundings:  # fmt: skip
    """Return the soundings with their lines, their times and the table's other columns.

    `used` are the columns of x, y and the value, and `keep` marks the rows that the soundings are from.
    """
    if not (others := _other_columns(table, used)):
        return soundings
    named = [c for c in table.with_role("line", numeric=False) if c not in used and table.headings[c].extra <= 1]
    if named and (lines := _lines(table, named[0], keep)):
        soundings = replace(soundings, line=lines[0], line_names=lines[1])
        others = [column for column in others if column != named[0]]
    times = _times(table, used, keep, options.dates, account) if others else _RowTimes()
    others = [column for column in others if column not in times.replaced_columns]
    return replace(soundings, time=times.seconds, attributes=_attributes(table, others, keep, options.decimal, account))
