"""Any file that holds a table, opened as one."""

from pathlib import Path

from reservoir_gis.formats.tables.cells import TextCells
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.tables.layout import find_delimiter
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.limits import check_bytes
from reservoir_gis.support.files import reading
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr


def text_table(data: bytes, name: str) -> SourceTable:
    return SourceTable(name, TextCells(data, find_delimiter(data), name))


def open_table(path: Path, progress: Progress = SILENT) -> SourceTable:
    with reading(path, tr("a text table")):
        check_bytes(path.stat().st_size, path.name)
        data = as_utf8(path.read_bytes(), path.name)
    progress.report(0.3)
    return text_table(data, path.name)
