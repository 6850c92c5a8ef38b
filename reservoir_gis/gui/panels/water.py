"""The water-level slider, with the area and volume that it gives."""

import math
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QPushButton, QSlider, QWidget

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import NumberField, boxed, button, column, form, label, row
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import area_text, tr
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.storage.curve import CapacityCurve, curve_of, whole_storage
from reservoir_gis.workflows.terrain.banks import banks_of

STEPS_A_METRE = 100
JOB = "storage"


@dataclass(frozen=True)
class _Prepared:
    """A survey's capacity curve, and the highest level that is worth sliding to."""

    curve: CapacityCurve
    top: float


def _prepare(scope: Scope, _: Progress) -> _Prepared:
    """Return what the slider needs, with the land worked out. The interval is there only if the map brings one."""
    storage = whole_storage(scope.reservoir, scope.survey)
    top = storage.highest
    banks = banks_of(scope.reservoir, scope.survey)
    if banks and banks.land() and banks.terrain:
        top = max(top, banks.top())
    bed = required_bed(scope.survey)
    return _Prepared(CapacityCurve(storage, bed.error_of_mean, bed.leeway), top)


class WaterPanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._followed: tuple[Reservoir, str] | None = None  # the survey that is prepared, or is being
        self._prepared: _Prepared | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip(tr("Raise or lower the water; nothing is computed again"))
        self.slider.valueChanged.connect(self._slid)
        self.level = NumberField(
            tr("The water level shown, in metres"), self._set, empty=" ", low=-500, high=9000
        ).compact(66)
        self.low = button(tr("Low"), lambda: self._set(context.scope.levels.low_water))
        self.high = button(tr("High"), lambda: self._set(context.scope.levels.high_water))
        self.flood = button(tr("Flood"), lambda: self._set(context.scope.levels.flood_level))
        self.surveyed = button(tr("Survey"), lambda: self._set(None), tr("Go back to the level of the survey"))
        buttons = (self.low, self.high, self.flood, self.surveyed)
        for each in buttons:
            each.setMinimumWidth(40)
        switches = row(*buttons)
        switches.setSpacing(2)
        self.area, self.volume = label(wrap=False, bold=True), label(wrap=False, bold=True)
        figures = form((tr("Area"), self.area), (tr("Volume"), self.volume))
        boxed(column(row(self.slider, self.level, "m"), switches, figures, None), 8, self)
        context.document.changed.connect(self._refresh)
        self._refresh()

    def _slid(self, value: int) -> None:
        self._set(value / STEPS_A_METRE)

    def _set(self, level: float | None) -> None:
        self._context.document.adjust(self._context.project.with_display(level=level))

    def _offer(self, widget: QPushButton, level: float | None, tip: str) -> None:
        widget.setEnabled(level is not None)
        widget.setToolTip(tip if level is not None else tr("Set this level under Operating levels in the Data panel."))

    def _follow(self, scope: Scope) -> None:
        """Prepare another survey. An interval from held-out lines takes long, so the slider does not wait for it."""
        jobs = self._context.jobs

        def add_interval(prepared: _Prepared) -> None:
            self._keep(prepared)
            if prepared.curve.error_of_mean is None:
                whole = partial(curve_of, scope.reservoir, scope.survey)
                jobs.run(JOB, "", whole, lambda curve: self._keep(replace(prepared, curve=curve)))

        self._followed = scope.reservoir, scope.key
        self._prepared = None
        jobs.cancel(JOB)
        if scope.survey.bed:
            jobs.run(JOB, "", partial(_prepare, scope), add_interval)

    def _keep(self, prepared: _Prepared) -> None:
        self._prepared = prepared
        self._refresh()

    def _refresh(self) -> None:
        scope = self._context.scope
        level = self._context.project.shown_level
        operating = scope.levels if scope.survey.is_bed else OperatingLevels()
        self._offer(self.low, operating.low_water, tr("Show low water"))
        self._offer(self.high, operating.high_water, tr("Show high water"))
        self._offer(self.flood, operating.flood_level, tr("Show the flood level"))
        mapped = scope.survey.bed is not None
        self.setEnabled(mapped)
        self.setToolTip("" if mapped else tr("Make a map first."))
        self.level.show_value(round(level, 3) if mapped else None)

        if self._followed != (scope.reservoir, scope.key):
            self._follow(scope)
        prepared = self._prepared
        if prepared is None:
            self.area.setText("–")
            self.volume.setText("–")
            return
        ends = (prepared.curve.storage.lowest, prepared.top, scope.levels.default, level, *operating.by_name().values())
        levels = [each for each in ends if each is not None]
        with QSignalBlocker(self.slider):
            self.slider.setRange(math.floor(min(levels) * STEPS_A_METRE), math.ceil(max(levels) * STEPS_A_METRE))
            self.slider.setSingleStep(10)
            self.slider.setPageStep(100)
            self.slider.setValue(round(level * STEPS_A_METRE))
        volume = prepared.curve.below(level)
        self.area.setText(area_text(prepared.curve.area(level)))
        self.volume.setText(volume.rounded)
