"""A read-only table of any length, which copies and exports."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QEvent, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView, QToolButton, QWidget

from reservoir_gis.formats.tables.writing import TABLE_FORMATS, as_pasted_text, write_table
from reservoir_gis.gui.appearance import region_decimal_mark
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.widgets.fields import Choice, column, label, row
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.findings import on_topic
from reservoir_gis.support.text import tr

Index = QModelIndex | QPersistentModelIndex
NO_TABLE = Table("", [])


def _marked_if_stale(table: Table, path: Path) -> Table:
    """A workbook lists its findings on a sheet. A CSV file has none, so a column says that it is out of date."""
    stale = [str(each) for each in on_topic(table.findings, Topic.OUT_OF_DATE)]
    if not stale or path.suffix.lower() != ".csv":
        return table
    return replace(table, in_files=[*table.in_files, Column(tr("Doubt"), stale[:1] * len(table))])


def export_table(context: Context, table: Table, parent: QWidget | None = None) -> None:
    context.export(
        tr("Export table"),
        kinds_of(dict(reversed(TABLE_FORMATS.items()))),  # a workbook first: it opens rightly with any decimal mark
        f"{table.title} {context.scope.reservoir.name} {context.scope.survey.year or ''}",
        lambda path, progress: write_table(path, _marked_if_stale(table, path), progress),
        parent,
    )


def copy_table(context: Context, table: Callable[[], Table]) -> None:
    clipboard, mark = QGuiApplication.clipboard(), region_decimal_mark()
    context.jobs.run("copy", tr("Copying"), lambda progress: as_pasted_text(table(), mark, progress), clipboard.setText)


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
        # A header that shares the selection asks about every row of a column each time that it is painted.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.rows, self))
        self.horizontalHeader().setMaximumSectionSize(520)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(tr("&Copy"), self.copy)
        self.addAction(tr("Export table…"), self.export)

    @property
    def table(self) -> Table:
        return self.rows.table

    def show_table(self, table: Table, order: np.ndarray | None = None) -> None:
        self.rows.show_table(table, order)
        self.resizeColumnsToContents()

    def chosen_rows(self) -> np.ndarray:
        spans = [self.rows.order[span.top() : span.bottom() + 1] for span in self.selectionModel().selection()]  # type: ignore[attr-defined]
        return np.concatenate(spans) if spans else self.rows.order[:0]

    def copy(self) -> None:
        """The selected rows; with none selected, all."""
        table, chosen = self.table, self.chosen_rows()
        copy_table(self.context, lambda: table.take(chosen) if len(chosen) else table)

    def export(self) -> None:
        export_table(self.context, self.table, self.window())

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and event.matches(QKeySequence.StandardKey.Copy)
        ):
            event.accept()  # this table's rows, not the map's selection
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)


class TablePicker(QWidget):
    """One of several tables, chosen by its title, with an Export button."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.tables: list[Table] = []
        self.view, self.choice, self._title = TableView(context), Choice({}, run=self._show).narrow(), label(bold=True)
        save = QToolButton()
        save.setText(tr("Export table…"))
        save.clicked.connect(self.view.export)
        top = row(self._title, self.choice, save)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        layout = column(top, self.view)
        layout.setSpacing(1)
        self.setLayout(layout)

    def show_tables(self, tables: list[Table], first: int | None = None) -> None:
        self.tables = tables
        self.choice.offer(dict(enumerate(table.title for table in tables)))
        if first is not None:
            self.choice.show_value(first)
        self.choice.setVisible(len(tables) > 1)
        self._title.setVisible(len(tables) == 1)
        self._title.setText(tables[0].title)
        self._show(self.choice.value)

    def _show(self, index: int) -> None:
        self.view.show_table(self.tables[index])
