"""A table that can be typed and pasted into. Every edit goes through the document, so it can be undone."""

import csv
import math
import re
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QTableView, QWidget

from reservoir_gis.formats.tables.writing import inert
from reservoir_gis.gui.appearance import region_decimal_mark
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.editors.cells import Edit, Row, Sheet
from reservoir_gis.gui.views.tables import Index
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import editable_number, tr

_KEYS = (QKeySequence.StandardKey.Copy, QKeySequence.StandardKey.Paste, QKeySequence.StandardKey.Delete)


class SheetModel(QAbstractTableModel):
    """The last row is always blank; typing in it adds one."""

    edited = Signal(object)

    def __init__(self, parent: QWidget, sheet: Sheet) -> None:
        super().__init__(parent)
        self.sheet = sheet
        self.rows: list[Row] = []

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.sheet.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def text(self, row: int, column: int) -> str:
        value = self.rows[row][self.sheet.fields[column].name] if row < len(self.rows) else None
        return value if isinstance(value, str) else "" if value is None or math.isnan(value) else editable_number(value)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return (
            self.text(index.row(), index.column())
            if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole)
            else None
        )

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.sheet.fields[section].title if section < len(self.sheet.fields) else None
        return str(section + 1) if section < len(self.rows) else "+"

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if value != self.text(index.row(), index.column()):
            self.edited.emit([(index.row(), index.column(), value)])
        return True

    def show_rows(self, sheet: Sheet, rows: list[Row]) -> None:
        """Rows are added and removed at the end, so that the cursor and an open editor stay where they are."""
        if sheet.fields != self.sheet.fields:
            self.beginResetModel()
            self.sheet, self.rows = sheet, rows
            self.endResetModel()
            return
        old, new = len(self.rows), len(rows)
        if new != old:
            (self.beginInsertRows if new > old else self.beginRemoveRows)(
                QModelIndex(), min(old, new) + 1, max(old, new)
            )
        self.sheet, self.rows = sheet, rows
        if new != old:
            (self.endInsertRows if new > old else self.endRemoveRows)()
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)


class _CheckedCell(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        editor, model = QLineEdit(parent), index.model()
        assert isinstance(model, SheetModel)
        field = model.sheet.fields[index.column()]

        def check(text: str) -> None:
            try:
                field.parse(text)
                editor.setStyleSheet("")
            except ReservoirError:
                editor.setStyleSheet("QLineEdit { border: 2px solid #d9534f; }")

        editor.textChanged.connect(check)
        return editor


class SheetView(QTableView):
    def __init__(self, context: Context, sheet: Sheet) -> None:
        super().__init__()
        self._context, self.cells = context, SheetModel(self, sheet)
        self.setModel(self.cells)
        self.setItemDelegate(_CheckedCell(self))
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setMinimumSectionSize(78)
        self.cells.edited.connect(self._edit)

    def _change(self, change: Callable[[Project], Project]) -> None:
        self._context.change_project(tr("Edit the table"), lambda project, _: change(project))

    def _edit(self, edits: list[Edit]) -> None:
        sheet = self.cells.sheet
        if edits:
            self._change(lambda project: sheet.edited(project, edits))

    def insert_row(self) -> None:
        sheet, place = self.cells.sheet, max(self.currentIndex().row(), 0)
        self._change(lambda project: sheet.inserted(project, place))

    def delete_rows(self) -> None:
        sheet, gone = self.cells.sheet, {index.row() for index in self.selectedIndexes()}
        if gone:
            self._change(lambda project: sheet.without(project, gone))

    def paste(self) -> None:
        """From the current cell on. A row of headings that was copied along is passed over."""
        top, left = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        rows = list(csv.reader(QGuiApplication.clipboard().text().splitlines(), delimiter="\t"))
        numeric = (
            [cell for cell, field in zip(rows[0], self.cells.sheet.fields[left:]) if field.kind != "text"]
            if len(rows) > 1
            else []
        )
        if numeric and all(cell[:1].isalpha() for cell in numeric):
            del rows[0]
        self._edit([(top + r, left + c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row)])

    def _copy(self) -> None:
        cells, fields = (
            sorted((index.row(), index.column()) for index in self.selectedIndexes()),
            self.cells.sheet.fields,
        )
        rows: dict[int, list[str]] = {}
        for row, column in cells:
            text = self.cells.text(row, column)
            if fields[column].kind == "number":
                text = re.sub("[.,]", region_decimal_mark(), text)
            rows.setdefault(row, []).append(inert(text) if fields[column].kind == "text" else text)
        QGuiApplication.clipboard().setText("".join("\t".join(row) + "\n" for row in rows.values()))

    def _clear(self) -> None:
        self._edit(
            [
                (index.row(), index.column(), "")
                for index in self.selectedIndexes()
                if index.row() < len(self.cells.rows)
            ]
        )

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            plain = not event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
            if (plain and event.text()) or any(map(event.matches, (*_KEYS, QKeySequence.StandardKey.SelectAll))):
                event.accept()  # these belong to the table, not to the map's tools
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        run = next((run for key, run in zip(_KEYS, (self._copy, self.paste, self._clear)) if event.matches(key)), None)
        run() if run else super().keyPressEvent(event)
