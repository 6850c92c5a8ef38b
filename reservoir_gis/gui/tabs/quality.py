"""The quality check: doubtful soundings on the map, and one click to exclude them."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QGridLayout

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.compute.cleaning.quality import Quality
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.fields import boxed, button, column, label, row, stacked
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import Style
from reservoir_gis.model.table import Table
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.quality import quality_of
from reservoir_gis.workflows.editing.quality import crossing_summary, crossing_table, flag_names, flagged_table
from reservoir_gis.workflows.editing.soundings import with_excluded

STYLES = {
    "spikes": Style("#e0102a", 7),
    "strays": Style("#9b30d9", 8),
    "repeats": Style("#18a06b", 2.2),
    "outside": Style("#f08c00", 4),
}
AROUND = 40  # metres of map on each side of a row's place
Findings = tuple[dict[str, np.ndarray], list[Table], str]


class QualityTab(Tab):
    key = TabKey.QUALITY

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._flags: dict[str, np.ndarray] = {}
        self.counts = {kind: label(bold=True) for kind in STYLES}
        self.exclude = {
            kind: button(
                tr("Exclude"), partial(self._exclude, kind), tr("Leave these soundings out of the map; they are kept")
            )
            for kind in STYLES
        }
        grid = QGridLayout()
        for line, (kind, name) in enumerate(flag_names().items()):
            dot = label("●")
            dot.setStyleSheet(f"color: {STYLES[kind].colour};")
            for place, widget in enumerate((dot, label(name, wrap=False), self.counts[kind], self.exclude[kind])):
                grid.addWidget(widget, line, place)
        grid.setColumnStretch(1, 1)
        self.crossings, self.tables = label(), TablePicker(context)
        rows = self.tables.view
        rows.setToolTip(tr("Click a row, or press Enter, to zoom to its place and open its line"))
        rows.selectionModel().currentRowChanged.connect(lambda index, _: self._zoom_to(index))
        rows.clicked.connect(self._open_line)
        rows.activated.connect(self._open_line)
        both = button(tr("Exclude spikes and stray fixes"), partial(self._exclude, "spikes", "strays"))
        body = stacked((self.tables, 1))
        self.arrange(None, boxed(column(grid, row(both, None), self.crossings, body, stretch=body)))

    def _cells(self, index: QModelIndex) -> dict[str, Any]:
        rows = self.tables.view.rows
        return {each.name: each.values[rows.order[index.row()]] for each in rows.table.columns if index.isValid()}

    def _zoom_to(self, index: QModelIndex) -> tuple[float, float] | None:
        cells = self._cells(index)
        if tr("Easting (m)") not in cells:
            return None
        x, y = float(cells[tr("Easting (m)")]), float(cells[tr("Northing (m)")])
        self.document.zoom_wanted.emit((x - AROUND, y - AROUND, x + AROUND, y + AROUND))
        return x, y

    def _open_line(self, index: QModelIndex) -> None:
        """With Shift or Ctrl, rows are being chosen to copy. A crossing opens the line of its nearest sounding."""
        xy = self.context.scope.survey.soundings.xy
        if len(self.tables.view.chosen_rows()) <= 1 and (place := self._zoom_to(index)):
            record = self._cells(index).get(tr("Record"))
            self.document.line_wanted.emit(int(np.hypot(*(xy - place).T).argmin() if record is None else record))

    def _exclude(self, *kinds: str) -> None:
        ids = np.concatenate([self._flags[kind] for kind in kinds])
        self.context.edit(tr("Exclude soundings"), with_excluded(self.context.scope, ids, True))

    def refresh(self) -> None:
        reservoir = self.context.scope.reservoir
        survey = self.context.scope.survey
        if not len(survey.soundings):
            self.explain(tr("Load soundings first."))
            return

        def check(progress: Progress) -> Findings:
            found = quality_of(reservoir, survey, progress)
            left = Quality(
                {kind: np.setdiff1d(ids, survey.cleaning.excluded) for kind, ids in found.flags.items()},
                found.crossings,
                found.pings,
            )
            return left.flags, [flagged_table(survey, left), crossing_table(found)], crossing_summary(found)

        self.compute((survey, id(reservoir.shape_of(survey))), tr("Checking the soundings"), check, self._show)

    def _show(self, found: Findings) -> None:
        self._flags, tables, summary = found
        xy = self.context.scope.survey.soundings.xy
        for kind, ids in self._flags.items():
            self.counts[kind].setText(number(len(ids)))
            self.exclude[kind].setEnabled(len(ids) > 0)
        self.crossings.setText(summary)
        self.tables.show_tables(tables)
        self.document.mark(
            self.key,
            *(FeatureDrawing(Features("points", xy[self._flags[kind]]), STYLES[kind]) for kind in reversed(STYLES)),
        )
