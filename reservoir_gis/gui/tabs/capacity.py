"""The Capacity tab. The level on its curves is the water-level slider's."""

from dataclasses import replace
from functools import partial

import pyqtgraph as pg

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.actions import needs_bed
from reservoir_gis.gui.commands.capacity_tables import choose_capacity_table
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.stale import StaleSign
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import NumberField, boxed, button, column, row, stacked
from reservoir_gis.model.chart import Chart, colour
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import Style
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Table
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.storage.areas import volumes_within, within_table
from reservoir_gis.workflows.storage.capacity import Capacity, capacity_of
from reservoir_gis.workflows.storage.charts import curve_charts
from reservoir_gis.workflows.storage.curve import whole_storage
from reservoir_gis.workflows.storage.tables import capacity_table, cross_checks, storage_summary

AREA_TABLE = 3  # the place of the drawn area's table among the others


class CapacityTab(Tab):
    key = TabKey.CAPACITY
    kept = ("target",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._plotted: Scope | None = None
        self.step = NumberField(
            tr("Metres between the rows of the table"), self._step_typed, empty=tr("automatic"), low=0.001, high=100
        ).compact(76)
        self.level = NumberField(
            tr("Type a level to find its volume"), self._set_level, 0, low=-500, high=9000
        ).compact(66)
        self.volume = NumberField(
            tr("Type a volume to find its level"), self._volume_typed, 0, low=0, high=1e13
        ).compact(100)
        self.volume.grouped = True
        self.target = NumberField(
            tr("The level to dredge down to, inside the drawn area"),
            lambda _: self.refresh(),
            empty=" ",
            low=-500,
            high=9000,
        ).compact(60)
        self.tables, self.plot = TablePicker(context), Plot(context)
        self.line = pg.InfiniteLine(angle=0, movable=True, pen=pg.mkPen(colour(5), width=2))
        self.line.sigDragged.connect(lambda: self._set_level(round(self.line.value(), 2)))
        self.plot.plot.addItem(self.line, ignoreBounds=True)
        draw = button(
            tr("Draw an area"),
            partial(self.document.tool_wanted.emit, "area"),
            tr("For its volume, and the dredging there"),
        )
        earlier = button(
            tr("Earlier table…"),
            partial(choose_capacity_table, context),
            tr("Import an original or earlier capacity table"),
        )
        forget = button(tr("Remove the area"), partial(self.document.sketch, "area", None))
        self._dredging = Bar(row(tr("Dredge down to the level (m)"), self.target), forget)
        bar = Bar(
            row(tr("Level (m)"), self.level),
            row(tr("Volume (m³)"), self.volume),
            row(tr("Step (m)"), self.step),
            draw,
            earlier,
        )
        self.stale = StaleSign(context, self.key)
        body = stacked((self.tables, 1), (self.plot, 1))
        self.arrange(None, boxed(column(self.stale, bar, self._dredging, body, stretch=body)))
        self.document.sketched.connect(self._sketched)

    def _sketched(self, purpose: str) -> None:
        if purpose == "area" and self.document.sketches[purpose] is not None:
            self.tables.choice.prefer(AREA_TABLE)

    def _set_level(self, level: float) -> None:
        self.document.adjust(self.context.project.with_display(level=level))

    def _volume_typed(self, volume: float) -> None:
        scope = self.context.scope

        def found(level: float) -> None:
            if self.context.scope.key == scope.key:
                self._set_level(level)

        if scope.survey.bed:
            self.context.jobs.run(
                "look up", "", lambda _: whole_storage(scope.reservoir, scope.survey).level(volume), found
            )

    def _step_typed(self, step: float | None) -> None:
        self.tables.choice.show_value(1)
        self.document.adjust(self.context.project.with_display(capacity_step=step))

    def refresh(self) -> None:
        if missing := needs_bed(self.context):
            self.explain(missing)
            return
        scope = self.context.scope
        level = self.context.project.shown_level
        step = self.context.project.display.capacity_step
        area = self.document.sketches.get("area")
        target = self.target.value
        self.step.show_value(step)
        self.stale.refresh()
        self._dredging.setVisible(area is not None)

        def work(progress: Progress) -> tuple[Capacity, list[Table], list[Chart]]:
            capacity = capacity_of(scope, level, progress)
            tables = [
                storage_summary(scope, capacity),
                capacity_table(capacity.curve.storage, max(capacity.levels.top, level), step),
                cross_checks(scope.survey, capacity),
            ]
            if area is not None:
                tables.append(within_table(volumes_within(scope, area, level, target)))
            tables = [replace(table, findings=capacity.findings) for table in tables]
            return capacity, tables, curve_charts(scope, capacity)

        inputs = scope, level, step, area, target
        self.compute(inputs, tr("Computing the capacity"), work, lambda found: self._show(*found))

    def _show(self, capacity: Capacity, tables: list[Table], charts: list[Chart]) -> None:
        self.tables.show_tables(tables)
        if self.context.scope != self._plotted:  # moving the level must not undo a zoom
            self.plot.show_charts(charts)
        self._plotted = self.context.scope
        self.level.show_value(round(capacity.level, 3))
        self.volume.show_value(round(capacity.volume.value))
        if not self.line.moving:
            self.line.setValue(capacity.level)
        marks = []
        if (area := self.document.sketches.get("area")) is not None:
            marks.append(FeatureDrawing(Features("polygons", geometry_array([area])), Style("#d6246e", 2, 0.15)))
        self.document.mark(self.key, *marks)
