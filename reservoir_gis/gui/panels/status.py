"""The status bar: what is under the pointer, the scale, and the work in hand."""

import time

import numpy as np
import shapely
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from reservoir_gis.cartography.layers.rasters import ground_at
from reservoir_gis.cartography.layers.stack import map_crs
from reservoir_gis.cartography.map.themes import theme_of
from reservoir_gis.gui.canvas.tool import PICK_PIXELS, Pointer
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import button, label
from reservoir_gis.model.display import Theme
from reservoir_gis.model.grid import sample
from reservoir_gis.model.project import Project
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.sediment.levels import sediment_map
from reservoir_gis.workflows.selecting.features import feature_name

SHOW_AFTER = 0.15  # seconds; quicker jobs would only flicker


def _thickness(found: Comparison, xy: tuple[float, float]) -> list[str]:
    change, limit = (sample(found.grid, values, np.array([xy]))[0] for values in (found.change, found.limit))
    if np.isnan(change) or not shapely.Point(xy).intersects(found.outline):
        return []
    amount = number(abs(change), 2) + (f" ± {number(limit, 2)}" if np.isfinite(limit) else "")
    text = tr("scour {amount} m", amount=amount) if change < 0 else tr("deposit {amount} m", amount=amount)
    return [text if abs(change) >= limit else tr("{thickness}, uncertain", thickness=text)]


def _readout(project: Project, xy: tuple[float, float]) -> list[str]:
    scope = project.shown
    bed = scope.survey.bed
    parts = [tr("{x} E  {y} N", x=number(xy[0], 1), y=number(xy[1], 1))]
    if theme_of(project) == Theme.CHANGE and (found := sediment_map(scope.reservoir)):
        return parts + _thickness(found, xy)
    if bed is not None and shapely.Point(xy).intersects(bed.outline):
        z = sample(bed.surface.grid, bed.surface.z, np.array([xy]))[0]
        if not scope.survey.is_bed:
            return [*parts, f"{scope.survey.quantity}: {number(z, 2)}"]
        depth = project.shown_level - z
        parts.append(tr("bed {level} m", level=number(z, 2)))
        parts.append(
            tr("{height} m above water", height=number(-depth, 2))
            if depth < 0
            else tr("depth {depth} m", depth=number(depth, 2))
        )
        if bed.surface.variance is not None:
            parts[-1] += f" ± {number(np.sqrt(sample(bed.surface.grid, bed.surface.variance, np.array([xy]))[0]), 2)}"
    elif (ground := ground_at(project, xy, map_crs(project))) is not None:
        parts.append(tr("ground {level} m", level=number(ground, 2)))
    return parts


class StatusBar(QStatusBar):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.readout, self.task, self.scale = label(wrap=False), label(wrap=False), label(wrap=False)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar, self.cancel = QProgressBar(), button(tr("Cancel"), context.jobs.cancel_shown)
        self.bar.setFixedSize(140, 14)
        self.bar.setTextVisible(False)
        self.setFixedHeight(self.cancel.sizeHint().height() + 6)
        self.hint = label(wrap=False)
        self.hint.setSizePolicy(self.readout.sizePolicy())
        self.addWidget(self.readout, 4)
        self.addWidget(self.hint, 3)
        for widget in (self.task, self.bar, self.cancel, self.scale):
            self.addPermanentWidget(widget)
        self._timer = QTimer(self, interval=80)
        self._timer.timeout.connect(self._show_work)
        context.jobs.changed.connect(self._show_work)
        self._show_work()

    def show_pointer(self, at: Pointer | None) -> None:
        selection, parts = self._context.selection, [] if at is None else _readout(self._context.project, at.xy)
        if at is not None and (found := selection.under(at.xy, PICK_PIXELS * at.scale)):
            parts.append(feature_name(found[0], selection.layers[found[0].key].features, found[1]))
        self.readout.setText("     ".join(parts))

    def show_scale(self) -> None:
        scale = float(f"{self._context.document.view.scale_number:.3g}")
        self.scale.setText(f"1:{number(scale, 0 if scale >= 10 else 1)}")

    def _show_work(self) -> None:
        jobs = self._context.jobs.shown
        self._timer.start() if jobs else self._timer.stop()
        slow = [job for job in jobs if time.monotonic() - job.started > SHOW_AFTER]
        for widget in (self.task, self.bar, self.cancel):
            widget.setVisible(bool(slow))
        if slow:
            self.task.setText(slow[-1].text[:70] + "…")
            self.bar.setMaximum(1000 if slow[-1].fraction else 0)
            self.bar.setValue(round(1000 * slow[-1].fraction))
