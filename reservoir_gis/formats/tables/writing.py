"""Tables written for spreadsheets. Users' text stays text."""

import csv
import io
import math
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from itertools import chain, count, islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from reservoir_gis.model.moments import moment_text
from reservoir_gis.model.table import Table, findings_table
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import pasted_number

TABLE_FORMATS = {".csv": "CSV", ".xlsx": "Excel"}
SHEET_ROWS = 1_048_575
_COMPANION = "Reservoir GIS report"
_PROPERTIES = "docProps/core.xml"


def _plain(value: Any) -> Any:
    if isinstance(value, np.datetime64 | np.timedelta64):
        return moment_text(value) or None
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not np.isfinite(value) else value


def _numeric(values: Any) -> bool:
    return isinstance(values, np.ndarray) and values.dtype.kind in "fiu"


def _rows(table: Table, progress: Progress) -> Iterator[tuple[Any, ...]]:
    for part in chunks(len(table), 20_000):
        progress.report(part.start / len(table))
        pieces = [column.values[part] for column in table.columns]
        yield from zip(
            *(
                piece.tolist() if _numeric(piece) and np.isfinite(piece).all() else map(_plain, piece)
                for piece in pieces
            )
        )


def inert(value: Any) -> Any:
    """Return a cell's value, with an apostrophe before any text that a spreadsheet would run as a formula."""
    return "'" + value if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@") else value


def write_csv(path: Path, table: Table, progress: Progress = SILENT) -> None:
    """Write a table with commas between the columns, and decimal points."""
    table = table.as_exported
    texts = [column.name for column in table.columns]
    texts += [v for c in table.columns if not _numeric(c.values) for v in c.values if isinstance(v, str)]
    # Excel needs the mark to see UTF-8; plain files go without, for the sake of simpler readers.
    encoding = "utf-8" if all(text.isascii() for text in texts) else "utf-8-sig"
    with replacing(path) as temporary, temporary.open("w", newline="", encoding=encoding) as stream:
        writer = csv.writer(stream)
        writer.writerow(inert(column.name) for column in table.columns)
        rows = _rows(table, progress)
        writer.writerows(
            rows if len(texts) == len(table.columns) else ([inert(value) for value in row] for row in rows)
        )


def _sheet_name(title: str, taken: list[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\]", " ", title)[:27].strip(" '") or "1"
    names = (stem if n == 1 else f"{stem} {n}" for n in range(1, len(taken) + 2))
    return next(name for name in names if name.lower() not in map(str.lower, taken))


def _seal(book: zipfile.ZipFile) -> bytes:
    """Our mark, with a checksum of the content. A spreadsheet saves the mark too, but the sum no longer fits."""
    parts = sorted((part.filename, part.CRC) for part in book.infolist() if part.filename != _PROPERTIES)
    return f"{_COMPANION} {zlib.crc32(repr(parts).encode()):08x}".encode()


def _is_untouched_companion(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as book, book.open(_PROPERTIES) as properties:
            return _seal(book) in properties.read(10_000)
    except (OSError, KeyError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False


def write_companion(document: Path, tables: Sequence[Table]) -> Path:
    """Write a workbook beside a document, and return its path.

    The user did not choose its name, so it replaces only our own, unedited.
    """
    stems = chain([document.stem], (f"{document.stem} ({n})" for n in count(2)))
    names = (document.with_name(f"{stem}.xlsx") for stem in stems)
    path = next(name for name in names if not name.exists() or _is_untouched_companion(name))
    with replacing(path) as temporary:
        memory = io.BytesIO()
        _fill_workbook(memory, tables, SILENT, _COMPANION)
        with zipfile.ZipFile(memory) as book, zipfile.ZipFile(temporary, "w") as sealed:
            for part in book.infolist():
                data = book.read(part)
                if part.filename == _PROPERTIES:
                    data = data.replace(_COMPANION.encode(), _seal(book))
                sealed.writestr(part.filename, data, zipfile.ZIP_DEFLATED)
    return path


def write_workbook(path: Path, tables: Sequence[Table], progress: Progress = SILENT) -> None:
    """Write one sheet a table; a table too long for a sheet goes on in the next."""
    with replacing(path) as temporary, temporary.open("wb") as stream:
        _fill_workbook(stream, tables, progress)


def _fill_workbook(stream: BinaryIO, tables: Sequence[Table], progress: Progress, category: str = "") -> None:
    import xlsxwriter

    if doubts := findings_table(each for table in tables for each in table.findings):
        tables = [*tables, doubts]
    book = xlsxwriter.Workbook(stream, {"constant_memory": True})
    book.set_properties({"category": category} if category else {})
    bold = book.add_format({"bold": True, "bottom": 1})
    try:
        for index, table in enumerate(each.as_exported for each in tables):
            rows = _rows(table, progress.nth(index, len(tables)))
            for _ in range(max(1, math.ceil(len(table) / SHEET_ROWS))):
                sheet = book.add_worksheet(_sheet_name(table.title, list(book.sheetnames)))
                _start_sheet(book, sheet, table, bold)
                for line, row in enumerate(islice(rows, SHEET_ROWS), 1):
                    for place, value in enumerate(row):
                        if isinstance(value, str):
                            sheet.write_string(line, place, value)
                        elif value is not None:
                            sheet.write_number(line, place, value)
    finally:
        try:
            book.close()  # which also removes its scratch files
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None


def _start_sheet(book: Any, sheet: Any, table: Table, bold: Any) -> None:
    sheet.freeze_panes(1, 0)
    for place, column in enumerate(table.columns):
        width = max([len(column.name), *(len(column.text(row)) for row in range(min(len(table), 50)))])
        shown = {} if column.decimals is None else {"num_format": f"#,##0.{'0' * column.decimals}".rstrip(".")}
        sheet.set_column(place, place, min(width + 3, 80), book.add_format(shown))
        sheet.write_string(0, place, column.name, bold)


def write_table(path: Path, table: Table, progress: Progress = SILENT) -> None:
    """Write a table as CSV or as a workbook, by the path's ending."""
    if file_kind(path, TABLE_FORMATS) == "CSV":
        write_csv(path, table, progress)
    else:
        write_workbook(path, [table], progress)


def as_pasted_text(table: Table, decimal_mark: str, progress: Progress = SILENT) -> str:
    """Return a table as tab-separated text, for the clipboard."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(inert(column.name) for column in table.columns)
    for row in _rows(table, progress):
        writer.writerow(
            pasted_number(value, decimal_mark) if isinstance(value, float) else inert(value) for value in row
        )
    return text.getvalue()
