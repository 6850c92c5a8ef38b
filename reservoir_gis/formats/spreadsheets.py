"""Tables written for spreadsheets. Users' text stays text."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.model.table import Table
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import editable_number

TABLE_FORMATS = {".csv": "CSV"}


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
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
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    return "'" + value if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@") else value


def write_csv(path: Path, table: Table, progress: Progress = SILENT) -> None:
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


def write_table(path: Path, table: Table, progress: Progress = SILENT) -> None:
    file_kind(path, TABLE_FORMATS)
    write_csv(path, table, progress)


def as_pasted_text(table: Table, progress: Progress = SILENT) -> str:
    """Tab-separated, for the clipboard."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(inert(column.name) for column in table.columns)
    for row in _rows(table, progress):
        writer.writerow(editable_number(value) if isinstance(value, float) else inert(value) for value in row)
    return text.getvalue()
