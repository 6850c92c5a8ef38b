"""The Capacity tab. The level on its curves is the water-level slider's."""

from dataclasses import replace
from functools import partial

import pyqtgraph as pg

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.actions import needs_bed
from reservoir_gis.gui.commands.capacity_tables import choose_capacity_table
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import NumberField, boxed, button, column, row, stacked
from reservoir_gis.gui.widgets.plots import Plot
from reservoir_gis.gui.widgets.stale import StaleSign
from reservoir_gis.gui.widgets.tables import TablePicker
from reservoir_gis.model.chart import Chart, colour
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import Style
from reservoir_gis.model.table import Table
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.storage import capacity
from reservoir_gis.workflows.terrain.banks import whole_storage
from reservoir_gis.workflows.terrain.joined_maps import flooded_map

AREA_TABLE = 3  # the place of the drawn area's table among the others


class CapacityTab(Tab):
    key = "capacity"
    kept = ("target",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._reservoir: object = None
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
        if (project := self.context.project).survey.bed:
            self.context.jobs.run("look up", "", lambda _: whole_storage(project).level(volume), self._set_level)

    def _step_typed(self, step: float | None) -> None:
        self.tables.choice.show_value(1)
        self.document.adjust(self.context.project.with_display(capacity_step=step))

    def refresh(self) -> None:
        if missing := needs_bed(self.context):
            self.explain(missing)
            return
        project, area, step, target = (
            self.context.project,
            self.document.sketches.get("area"),
            self.context.project.display.capacity_step,
            self.target.value,
        )
        survey = project.survey
        self.step.show_value(step)
        self.stale.refresh()
        self._dredging.setVisible(area is not None)

        def work(progress: Progress) -> tuple[list[Table], list[Chart], float]:
            top, error = max(survey.top_level, project.level), capacity.error_of_mean(project, progress)
            tables = [
                capacity.storage_summary(project, error),
                capacity.capacity_table(whole_storage(project), top, step),
                capacity.cross_checks(project, error),
            ]
            if area is not None:
                tables.append(capacity.within_table(capacity.within(flooded_map(project), area, project.level, target)))
            tables = [replace(table, findings=map_findings(project)) for table in tables]
            return tables, capacity.curves(project, error), float(whole_storage(project).volume(project.level))

        self.compute(
            (project.reservoir, project.settings, project.level, step, area, target),
            tr("Computing the capacity"),
            work,
            lambda found: self._show(*found),
        )

    def _show(self, tables: list[Table], charts: list[Chart], volume: float) -> None:
        project, area = self.context.project, self.document.sketches.get("area")
        self.tables.show_tables(tables)
        if project.reservoir is not self._reservoir:
            self.plot.show_charts(charts)
        self._reservoir = project.reservoir
        self.level.show_value(round(project.level, 3))
        self.volume.show_value(round(volume))
        if not self.line.moving:
            self.line.setValue(project.level)
        self.document.mark(
            self.key,
            *(
                []
                if area is None
                else [FeatureDrawing(Features("polygons", geometry_array([area])), Style("#d6246e", 2, 0.15))]
            ),
        )
