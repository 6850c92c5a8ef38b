"""A column as its distinct texts, so that a million rows do not become a million strings."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.kernel import inner_kernel, lean_kernel

ZERO, COLON, POINT, COMMA = b"0:.,"


@inner_kernel
def _two_digits(data: np.ndarray, at: int) -> int:
    """Return the number after a colon, as in ":07"; else -1."""
    tens = int(data[at + 1]) - ZERO
    ones = int(data[at + 2]) - ZERO
    return 10 * tens + ones if data[at] == COLON and 0 <= tens <= 9 and 0 <= ones <= 9 else -1


@lean_kernel
def _hash_fields(data: np.ndarray, starts: np.ndarray, ends: np.ndarray, hashes: np.ndarray, past: np.ndarray) -> None:
    """FNV-1a in 64 bits. If `past` has room, a field's first ":MM:SS.s" goes there as seconds, and is not hashed."""
    for row in range(len(starts)):
        i = starts[row]
        stop = ends[row]
        clock = len(past) > 0
        value = np.uint64(0xCBF29CE484222325)
        while i < stop:
            value = (value ^ np.uint64(data[i])) * np.uint64(0x100000001B3)
            if (
                clock
                and data[i] == COLON
                and i + 6 <= stop
                and min(_two_digits(data, i), _two_digits(data, i + 3)) >= 0
            ):
                seconds = 60.0 * _two_digits(data, i) + _two_digits(data, i + 3)
                scale = 1.0
                i += 6
                if i + 1 < stop and (data[i] == POINT or data[i] == COMMA):
                    i += 1
                    while i < stop and ZERO <= data[i] <= ZERO + 9:
                        seconds = 10 * seconds + (int(data[i]) - ZERO)
                        scale = 10 * scale
                        i += 1
                past[row] = seconds / scale
                clock = False
            else:
                clock = clock and data[i] != COLON
                i += 1
        hashes[row] = value


@dataclass(frozen=True, eq=False)
class Groups:
    """The rows of a column, grouped by their text.

    `first` is one row of each group of like cells, and `codes` is each row's group.
    """

    first: np.ndarray
    codes: np.ndarray


def _grouped(table: SourceTable, column: int, past: np.ndarray) -> Groups:
    hashes = np.empty(len(table), np.uint64)
    _hash_fields(*table.cells.spans(column, table.rows), hashes, past)
    runs = np.flatnonzero(np.r_[True, hashes[1:] != hashes[:-1]][: len(table)])  # logs repeat a cell for long
    _, first, codes = np.unique(hashes[runs], return_index=True, return_inverse=True)
    return Groups(runs[first], np.repeat(codes, np.diff(np.r_[runs, len(table)])))


def like_cells(table: SourceTable, column: int) -> Groups:
    """Return the groups of rows that have the same text in a column."""
    return _grouped(table, column, np.empty(0))


def like_hours(table: SourceTable, column: int) -> tuple[Groups, np.ndarray]:
    """Return groups of cells that differ only in minutes and seconds, and each cell's seconds after its first."""
    past = np.zeros(len(table))
    groups = _grouped(table, column, past)
    return groups, past - past[groups.first][groups.codes]
