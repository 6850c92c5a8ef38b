"""Remembering how the user read a table, for others like it."""

import hashlib
import json
from dataclasses import replace

from PySide6.QtCore import QSettings

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.tables.table import SourceTable

# The water level and the gauge table belong to one day, and are never carried over.
_HABITS = ("columns", "decimal", "crs", "z", "z_unit", "sheet", "dates", "draft", "quantity", "surface")


def likeness(tables: list[SourceTable]) -> str:
    """The same for files with the same sheets, delimiter and headings."""
    described = repr([(table.sheet, table.cells.delimiter, table.layout.labels) for table in tables])
    return "imports/" + hashlib.sha256(described.encode()).hexdigest()[:24]


def remember_options(settings: QSettings, tables: list[SourceTable], options: ImportOptions) -> None:
    settings.setValue(likeness(tables), json.dumps({name: getattr(options, name) for name in _HABITS}))


def recalled_options(settings: QSettings, tables: list[SourceTable], options: ImportOptions) -> ImportOptions:
    try:
        saved = json.loads(str(settings.value(likeness(tables), "")))
        return replace(options, **saved | {"columns": tuple(saved["columns"]), "draft": saved["draft"] or None})
    except (ValueError, TypeError, KeyError):
        return options
