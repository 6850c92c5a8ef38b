"""A read-only table of any length, which copies and exports."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from reservoir_gis.formats.spreadsheets import as_pasted_text, write_csv
from reservoir_gis.gui.context import Context
from reservoir_gis.model.table import Table
from reservoir_gis.support.text import tr

Index = QModelIndex | QPersistentModelIndex
NO_TABLE = Table("", [])


def export_table(context: Context, table: Table) -> None:
    context.export(
        tr("Export table"), {"CSV": (".csv",)}, table.title, lambda path, progress: write_csv(path, table, progress)
    )


def copy_table(context: Context, table: Table) -> None:
    clipboard = QGuiApplication.clipboard()
    context.jobs.run("copy", tr("Copying"), lambda progress: as_pasted_text(table, progress), clipboard.setText)


class TableModel(QAbstractTableModel):
    """Cells are formatted as they come into view. `order` lists the table's rows as shown."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table, self.order = NO_TABLE, np.arange(0)

    def show_table(self, table: Table, order: np.ndarray | None = None) -> None:
        self.beginResetModel()
        self.table, self.order = table, np.arange(len(table)) if order is None else order
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.table.columns[index.column()].text(self.order[index.row()])
        if role == Qt.ItemDataRole.TextAlignmentRole:
            worded = isinstance(self.table.columns[index.column()].values[self.order[index.row()]], str)
            return (
                Qt.AlignmentFlag.AlignLeft if worded else Qt.AlignmentFlag.AlignRight
            ) | Qt.AlignmentFlag.AlignVCenter
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return self.table.columns[section].name if section < len(self.table.columns) else None
        return None


class TableView(QTableView):
    def __init__(self, context: Context, model: type[TableModel] = TableModel) -> None:
        super().__init__()
        self.context, self.rows = context, model(self)
        self.setModel(self.rows)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setHighlightSections(False)  # highlighting asks about every row of a column
        self.horizontalHeader().setMaximumSectionSize(520)

    @property
    def table(self) -> Table:
        return self.rows.table

    def show_table(self, table: Table, order: np.ndarray | None = None) -> None:
        self.rows.show_table(table, order)
        self.resizeColumnsToContents()

    def chosen_rows(self) -> np.ndarray:
        spans = [self.rows.order[span.top() : span.bottom() + 1] for span in self.selectionModel().selection()]  # type: ignore[attr-defined]
        return np.concatenate(spans) if spans else self.rows.order[:0]

    def export(self) -> None:
        export_table(self.context, self.table)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            chosen = self.chosen_rows()
            copy_table(self.context, self.table.take(chosen) if len(chosen) else self.table)
        else:
            super().keyPressEvent(event)
