"""The attribute table of the active layer, linked both ways with the map."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt

from reservoir_gis.gui.actions import needs_features
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, action_button, boxed, column, label
from reservoir_gis.model.features import Features
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.selecting.features import attribute_table, selection_summary, with_titles


class SelectionTab(Tab):
    """Features selected on the map rise to the top, where they are one range of rows however many they are."""

    key = TabKey.SELECTION

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._selection = context.selection
        self._features: Features | None = None
        self._ids: np.ndarray | None = None
        self._sorted: np.ndarray | None = None
        self._linking = False
        self.layer = Choice({}, tr("The layer to select from"), self._selection.activate).narrow()
        self.layer.setMinimumWidth(130)
        self.summary, self.table = label(), TableView(context)
        header = self.table.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        header.sectionPressed.disconnect()  # which would select the whole column
        self.table.addAction(tr("&Sort by this column"), self._sort_by_current)
        self.table.selectionModel().selectionChanged.connect(self._rows_chosen)
        names = "range", "where", "zoom", "copy", "export", "exclude", "restore"
        buttons = [action_button(context.actions[name]) for name in names]
        self.arrange(None, boxed(column(Bar(self.layer, *buttons), self.summary, self.table)))
        self._selection.changed.connect(self.follow)

    def refresh(self) -> None:
        selection = self._selection
        if selection.active is None:
            self.explain(needs_features(self.context))
            return
        self.reveal()
        self.layer.offer({a.key: a.title for a in self.context.project.layers if a.key in selection.layers})
        self.layer.show_value(selection.key)
        features, before = selection.active.features, self._features
        if features is not before:
            self._features, self._ids, self._sorted = features, None, None
            self.context.jobs.cancel("sort")
            own = not any(a.key == selection.key and a.features for a in self.context.project.layers)
            self.table.show_table(with_titles(attribute_table(features, self.layer.currentText()), own))
            self.table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        if selection.ids is not self._ids:
            self._raise_selected()
        self.summary.setText(selection_summary(selection.key, features, selection.ids))

    def _raise_selected(self) -> None:
        self._ids, rows = self._selection.ids, self.table.rows
        chosen = np.zeros(len(rows.order), bool)
        chosen[self._ids] = True
        if self._sorted is None:
            rows.order = np.concatenate([self._ids, np.flatnonzero(~chosen)])
        else:
            rows.order = np.concatenate([self._sorted[part] for part in (chosen[self._sorted], ~chosen[self._sorted])])
        top = QItemSelection(rows.index(0, 0), rows.index(len(self._ids) - 1, rows.columnCount() - 1))
        self._linking = True
        self.table.selectionModel().select(top, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._linking = False
        self.table.scrollToTop()
        self.table.viewport().update()

    def _rows_chosen(self) -> None:
        if not self._linking:
            self._ids = np.unique(self.table.chosen_rows())
            self._selection.set_ids(self._ids)

    def _sort_by_current(self) -> None:
        """Once more, the other way round."""
        header, place = self.table.horizontalHeader(), max(self.table.currentIndex().column(), 0)
        again = header.sortIndicatorSection() == place and header.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
        header.setSortIndicator(place, Qt.SortOrder.DescendingOrder if again else Qt.SortOrder.AscendingOrder)

    def _sort(self, index: int, direction: Qt.SortOrder) -> None:
        if not 0 <= index < len(self.table.table.columns):
            return
        values, features = self.table.table.columns[index].values, self._features

        def done(order: np.ndarray) -> None:
            if self._selection.active and self._selection.active.features is features:
                self._sorted = order[::-1] if direction == Qt.SortOrder.DescendingOrder else order
                self._raise_selected()

        self.context.jobs.run("sort", tr("Sorting"), lambda _: np.argsort(values, kind="stable"), done)
