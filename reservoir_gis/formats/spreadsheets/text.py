"""Tables in delimited text."""

import re
from pathlib import Path

from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.tables.cells import TextCells
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.tables.layout import find_delimiter
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.progress import Progress

_TWO_NUMBERS = re.compile(rb"\d[^\r\n]*[\t;|, ][^\r\n]*\d")


def text_table(data: bytes, name: str) -> SourceTable:
    """Return the table in delimited UTF-8 text. `name` is the file's, for messages."""
    return SourceTable(name, TextCells(data, find_delimiter(data), name))


def _recognises(sample: Sample) -> bool:
    """Text in which some line holds two numbers, and which is no markup."""
    lines = (line[:400] for line in sample.text.splitlines())
    return not sample.text.startswith((b"<", b"{")) and any(map(_TWO_NUMBERS.search, lines))


def _read(path: Path, progress: Progress) -> list[SourceTable]:
    data = as_utf8(path.read_bytes(), path.name)
    progress.report(0.3)
    return [text_table(data, path.name)]


TEXT = Reader("CSV", (".csv", ".txt", ".xyz", ".tsv", ".dat"), _recognises, _read)
