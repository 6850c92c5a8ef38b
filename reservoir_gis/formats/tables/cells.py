"""A grid of cells with no meaning yet, from delimited text or from typed columns."""

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from reservoir_gis.formats.tables import scan
from reservoir_gis.model.limits import check_rows
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress

Parsed = tuple[np.ndarray, np.ndarray]
WIDEST = 1024
_UNCOUNTED = np.empty(0, np.int32)


class Cells(ABC):
    """The rows and columns of a file. Blank rows are left out; `lines` gives each row's number in its file, from 1."""

    lines: np.ndarray
    delimiter = ""

    def __len__(self) -> int:
        return len(self.lines)

    @property
    @abstractmethod
    def widths(self) -> np.ndarray:
        """Return the number of cells in each row, up to its last filled one."""

    @abstractmethod
    def texts(self, column: int, rows: slice | np.ndarray) -> list[str]: ...

    @abstractmethod
    def numbers(self, column: int, rows: slice, progress: Progress = SILENT) -> Parsed:
        """Values, and the kinds that `scan` names."""

    def spans(self, column: int, rows: slice) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Bytes of UTF-8, and where each cell starts and ends in them."""
        return _packed(self.texts(column, rows))

    def rows(self, which: slice | np.ndarray) -> list[list[str]]:
        widths = self.widths[which]
        columns = [self.texts(column, which) for column in range(min(int(widths.max(initial=0)), WIDEST))]
        return [[column[row] for column in columns[:width]] for row, width in enumerate(widths)]

    def worded_rows(self) -> np.ndarray:
        """Return the rows that may begin with a word or a sign, and so may be totals or comments."""
        return np.flatnonzero(self.numbers(0, slice(None))[1] <= scan.BLANK)


def _packed(texts: Sequence[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    encoded = [text.encode(errors="replace") for text in texts]
    lengths = np.array([len(text) for text in encoded], np.int64)
    ends = np.cumsum(lengths)
    return np.frombuffer(b"".join(encoded), np.uint8), ends - lengths, ends


def parse_texts(texts: Sequence[str]) -> Parsed:
    """Return each text's number, or NaN, and its kind as `scan` names it."""
    values = np.empty(len(texts))
    kinds = np.empty(len(texts), np.int8)
    scan.read_numbers(*_packed(texts), values, kinds)
    return values, kinds


class TextCells(Cells):
    """A space as the delimiter stands for any run of spaces and tabs."""

    _starts: np.ndarray

    def __init__(self, data: bytes, delimiter: str, name: str = "") -> None:
        self.delimiter = delimiter
        self._data = data
        self._bytes = np.frombuffer(data, np.uint8)
        feeds, returns = (self._count(byte) for byte in (scan.LF, scan.CR))
        check_rows(max(feeds, returns) - 1, name)
        starts, ends, lines = (np.empty(feeds + returns + 1, kind) for kind in (np.int64, np.int64, np.int32))
        count = scan.find_rows(self._bytes, ord(delimiter), starts, ends, lines)
        self._starts = starts[:count]
        self._ends = ends[:count]
        self.lines = lines[:count]

    def _count(self, byte: int) -> int:
        return sum(int(np.count_nonzero(self._bytes[part] == byte)) for part in chunks(len(self._bytes), 1 << 18))

    def _locate(self, column: int, starts: np.ndarray, ends: np.ndarray, widths: np.ndarray = _UNCOUNTED) -> Parsed:
        found = np.empty(len(starts), np.int64), np.empty(len(starts), np.int64)
        scan.find_field(self._bytes, ord(self.delimiter), starts, ends, column, *found, widths)
        return found

    @cached_property
    def widths(self) -> np.ndarray:
        widths = np.empty(len(self), np.int32)

        def count(part: slice) -> None:
            self._locate(0, self._starts[part], self._ends[part], widths[part])

        run_parallel(count, chunks(len(self), 1 << 15))
        return widths

    def spans(self, column: int, rows: slice) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return self._bytes, *self._locate(column, self._starts[rows], self._ends[rows])

    def texts(self, column: int, rows: slice | np.ndarray) -> list[str]:
        starts, ends = self._locate(column, self._starts[rows], self._ends[rows])
        pieces = (self._data[a:b] for a, b in zip(starts.tolist(), ends.tolist()))
        return [piece.decode(errors="replace").replace('""', '"').strip() for piece in pieces]

    def numbers(self, column: int, rows: slice, progress: Progress = SILENT) -> Parsed:
        starts = self._starts[rows]
        ends = self._ends[rows]
        values = np.empty(len(starts))
        kinds = np.empty(len(starts), np.int8)

        def read(part: slice) -> None:
            scan.read_numbers(self._bytes, *self._locate(column, starts[part], ends[part]), values[part], kinds[part])

        run_parallel(read, chunks(len(starts), 1 << 15), progress)
        return values, kinds

    def worded_rows(self) -> np.ndarray:
        first = self._bytes[self._starts]
        return np.flatnonzero(((first < scan.ZERO) | (first > scan.ZERO + 9)) & (first != scan.MINUS))

    @property
    def unterminated(self) -> bool:
        return len(self) > 0 and self._ends[-1] == len(self._data)


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return "" if value is None else str(value).strip()


class ColumnCells(Cells):
    """Columns of numbers, or of mixed objects, as workbooks and attribute tables hold them."""

    def __init__(self, columns: list[np.ndarray], lines: np.ndarray) -> None:
        self._columns = columns
        self.lines = lines

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[Any]]) -> "ColumnCells":
        filled = [(line, row) for line, row in enumerate(rows, 1) if any(map(_cell_text, row))]
        grid = np.full((len(filled), max((len(row) for _, row in filled), default=0)), None, object)
        for index, (_, row) in enumerate(filled):
            grid[index, : len(row)] = row
        return cls(list(grid.T), np.array([line for line, _ in filled], np.int32))

    @cached_property
    def widths(self) -> np.ndarray:
        widths = np.zeros(len(self), np.int32)
        for index, column in enumerate(self._columns, 1):
            widths[(column != "") & (column != None) if column.dtype == object else column == column] = index  # noqa: E711
        return widths

    def _values(self, column: int, rows: slice | np.ndarray) -> np.ndarray:
        return self._columns[column][rows] if column < len(self._columns) else np.full(len(self.lines[rows]), np.nan)

    def texts(self, column: int, rows: slice | np.ndarray) -> list[str]:
        return [_cell_text(value) for value in self._values(column, rows).tolist()]

    def numbers(self, column: int, rows: slice, progress: Progress = SILENT) -> Parsed:
        cells = self._values(column, rows)
        if cells.dtype.kind in "fiu":
            typed = np.ones(len(cells), bool)
        else:
            typed = np.array([type(cell) in (int, float) for cell in cells], bool)
        values = np.empty(len(cells))
        kinds = np.empty(len(cells), np.int8)
        values[typed] = cells[typed]
        kinds[typed] = np.where(np.isfinite(values[typed]), scan.WHOLE, scan.BLANK)  # no mark to doubt
        values[~typed], kinds[~typed] = parse_texts([_cell_text(cell) for cell in cells[~typed]])
        progress.report(1)
        return values, kinds
