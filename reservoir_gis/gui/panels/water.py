"""The water-level slider, with the area and volume that it gives."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QPushButton, QSlider, QWidget

from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import NumberField, boxed, button, column, form, label, row
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.support.text import area_text, tr, volume_text
from reservoir_gis.workflows.storage.intervals import volume_margin
from reservoir_gis.workflows.terrain.banks import banks_of, whole_storage

STEPS_A_METRE = 100


def _storage_and_top(project: Project) -> tuple[Reservoir, Storage, float]:
    """The land is worked out here, in a job, so that the slider never waits for it."""
    storage, banks = whole_storage(project), banks_of(project.reservoir)
    top = banks.top() if banks and banks.land() and banks.terrain else storage.highest
    return project.reservoir, storage, max(top, storage.highest)


class WaterPanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._storage: tuple[Reservoir, Storage, float] | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip(tr("Raise or lower the water; nothing is computed again"))
        self.slider.valueChanged.connect(self._slid)
        self.level = NumberField(
            tr("The water level shown, in metres"), self._set, empty=" ", low=-500, high=9000
        ).compact(66)
        self.low = button(tr("Low"), lambda: self._set(context.project.survey.low_water))
        self.high = button(tr("High"), lambda: self._set(context.project.survey.high_water))
        self.flood = button(tr("Flood"), lambda: self._set(context.project.survey.flood_level))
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

    def _keep(self, found: tuple[Reservoir, Storage, float]) -> None:
        self._storage = found
        self._refresh()

    def _refresh(self) -> None:
        project = self._context.project
        survey, level, bed = project.survey, project.level, project.survey.bed
        operating = {} if survey.quantity else survey.operating_levels
        self._offer(self.low, operating.get("low_water"), tr("Show low water"))
        self._offer(self.high, operating.get("high_water"), tr("Show high water"))
        self._offer(self.flood, operating.get("flood_level"), tr("Show the flood level"))
        self.setEnabled(bed is not None)
        self.setToolTip("" if bed else tr("Make a map first."))
        self.level.show_value(round(level, 3) if bed else None)
        if bed is None or self._storage is None or self._storage[0] is not project.reservoir:
            self.area.setText("–")
            self.volume.setText("–")
            self._storage = None
            if bed is not None:
                self._context.jobs.run("storage", "", lambda _: _storage_and_top(project), self._keep)
            return
        _, storage, top = self._storage
        levels = [v for v in (storage.lowest, top, survey.level, *operating.values(), level) if v is not None]
        with QSignalBlocker(self.slider):
            self.slider.setRange(math.floor(min(levels) * STEPS_A_METRE), math.ceil(max(levels) * STEPS_A_METRE))
            self.slider.setSingleStep(10)
            self.slider.setPageStep(100)
            self.slider.setValue(round(level * STEPS_A_METRE))
        self.area.setText(area_text(float(storage.area(level))))
        self.volume.setText(volume_text(float(storage.volume(level)), volume_margin(storage, level, bed.error_of_mean)))
