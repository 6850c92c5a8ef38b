"""The Section tab: the bed along a drawn line, a range, a survey line, or a thalweg."""

from functools import partial

import numpy as np
import pyqtgraph as pg
import shapely

from reservoir_gis.cartography.layers.stack import shown_reliefs
from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.actions import needs_heights, needs_map
from reservoir_gis.gui.canvas.tool import Pointer
from reservoir_gis.gui.commands.mapping import map_every_survey
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import NO_TABLE, export_table
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, TextField, button, stacked
from reservoir_gis.model.chart import Chart
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import RANGES, Style
from reservoir_gis.model.table import Table
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.editing.drawn_sections import with_drawn_section, with_section_renamed, without_section
from reservoir_gis.workflows.storage.sections import (
    SectionLine,
    drawn_and_range_lines,
    long_profiles,
    section,
    section_lines,
)

COLOUR = "#d6246e"
NEAR_PIXELS = 25


class SectionTab(Tab):
    key = TabKey.SECTION
    kept = ("which",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._line: shapely.LineString | None = None
        self.table = NO_TABLE
        self._offered: dict[object, SectionLine] = {}
        self._surveyed: list[SectionLine] = []
        self._listed: tuple[object, ...] = ()  # what those were found from
        self.which, self.plot = Choice({}, tr("The line to follow"), lambda _: self.refresh()), Plot(context)
        self.cursor_line = pg.InfiniteLine(angle=90, pen=pg.mkPen(COLOUR))
        self.plot.plot.addItem(self.cursor_line, ignoreBounds=True)
        self.plot.pointed.connect(lambda distance, _: self._point_at(distance))
        self.document.pointed.connect(self._pointed_on_map)
        self.document.sketched.connect(self._sketched)
        context.selection.changed.connect(self._selected)
        draw = button(tr("Draw a line"), partial(self.document.tool_wanted.emit, "section"))
        every = button(tr("Map every survey"), partial(map_every_survey, context), tr("To see the bed of every year"))
        save = button(tr("Export table…"), lambda: export_table(context, self.table))
        self.name = TextField(tr("Type a new name for this section"), self._rename)
        self.name.setMaximumWidth(150)
        self.remove = button(tr("Delete"), self._delete, tr("Delete this drawn section"))
        self.which.narrow().setMinimumWidth(150)
        self.arrange(Bar(self.which, self.name, self.remove, draw, every, save), stacked((self.plot, 1)))

    def _sketched(self, purpose: str) -> None:
        if purpose == "section":
            drawn = with_drawn_section(self.context.scope, self.document.sketches[purpose])
            self.context.edit(tr("Draw a section"), drawn)
            self._choose(("drawn", len(drawn.reservoir.sections) - 1))

    @property
    def _drawn(self) -> SectionLine | None:
        chosen = self._offered.get(self.which.value)
        return chosen if chosen and chosen.kind == "drawn" else None

    def _rename(self, name: str) -> None:
        if drawn := self._drawn:
            try:
                self.context.edit(tr("Rename"), with_section_renamed(self.context.scope, drawn.title, name))
            except ReservoirError as error:
                self.name.show_text(drawn.title)
                self.context.say(str(error), warning=True)

    def _delete(self) -> None:
        if drawn := self._drawn:
            self.context.edit(tr("Delete"), without_section(self.context.scope, drawn.title))

    def _selected(self) -> None:
        if self.context.selection.key == RANGES and len(self.context.selection.ids) == 1:
            self._choose(("range", int(self.context.selection.ids[0])))

    def _choose(self, which: object) -> None:
        self._offer()
        self.which.show_value(which)
        self.follow()

    def _list_survey_lines(self) -> None:
        """List the arms and the survey's lines in the background, since a long track takes time to cut."""
        reservoir = self.context.scope.reservoir
        survey = self.context.scope.survey
        soundings = survey.soundings
        source = (
            soundings.xy,
            soundings.line,
            reservoir.network.ranges,
            reservoir.network.monuments,
            survey.bed,
            reservoir.levels,
        )
        if list(map(id, source)) == list(map(id, self._listed)):
            return

        def work(progress: Progress) -> list[SectionLine]:
            arms = long_profiles(reservoir, survey)[1:] if survey.bed and survey.is_bed else []
            return arms + [each for each in section_lines(reservoir, survey, progress) if each.kind == "survey"]

        def listed(lines: list[SectionLine]) -> None:
            self._surveyed = lines
            self.follow()

        if not self._listed or self._listed[0] is not soundings.xy:  # else the choice stays while the map is remade
            self._surveyed = []
        self._listed = source
        self.context.jobs.run("section lines", "", work, listed)

    def _offer(self) -> None:
        reservoir = self.context.scope.reservoir
        self._offered = {(each.kind, each.place): each for each in drawn_and_range_lines(reservoir) + self._surveyed}
        long: dict[object, str] = (
            {"long": tr("Long profile")} if self.context.scope.survey.bed or not self._offered else {}
        )
        self.which.offer(long | {key: each.title for key, each in self._offered.items()})
        self.name.show_text(self._drawn.title if self._drawn else "")
        for widget in (self.name, self.remove):
            widget.setVisible(self._drawn is not None)

    def refresh(self) -> None:
        self._list_survey_lines()
        self._offer()
        project = self.context.project
        scope = self.context.scope
        title = self.which.currentText()
        chosen = self._offered.get(self.which.value)
        if missing := (needs_heights if chosen else needs_map)(self.context):
            self.explain(missing)
            return

        def work(_: object) -> tuple[shapely.LineString, Table, Chart]:
            line = chosen.line if chosen else long_profiles(scope.reservoir, scope.survey)[0].line
            return line, *section(scope, line, title, project.display.level, shown_reliefs(project))

        self.compute(
            (scope, project.shown_level, project.layers, chosen),
            tr("Drawing the section"),
            work,
            lambda found: self._show(*found),
        )

    def _show(self, line: shapely.LineString, table: Table, chart: Chart) -> None:
        self._line, self.table = line, table
        self._drawing = FeatureDrawing(Features("lines", geometry_array([line])), Style(COLOUR, 2))
        if not any(np.isfinite(series.y).any() for series in chart.series if series.style != "dashed"):
            self.explain(tr("This line crosses no map and no soundings. Draw it over the water."))
            return
        self.plot.show_charts([chart])
        self._point_at(0)

    def _point_at(self, distance: float) -> None:
        if self._line is not None and self.isVisible():
            distance = min(max(distance, 0), self._line.length)
            self.cursor_line.setValue(distance)
            spot = Features("points", shapely.get_coordinates(self._line.interpolate(distance)))
            self.document.mark(self.key, self._drawing, FeatureDrawing(spot, Style(COLOUR, 9)))

    def _pointed_on_map(self, at: Pointer | None) -> None:
        if (
            at
            and self._line is not None
            and self.plot.isVisible()
            and self._line.distance(shapely.Point(at.xy)) < NEAR_PIXELS * at.scale
        ):
            self._point_at(self._line.project(shapely.Point(at.xy)))
