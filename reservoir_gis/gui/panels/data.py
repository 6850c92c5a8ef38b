"""The Data panel: which reservoir, which files, which levels."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QToolButton, QWidget

from reservoir_gis.gui.commands.importing import Importer
from reservoir_gis.gui.commands.surveys import SurveyActions
from reservoir_gis.gui.commands.terrain import choose_terrain
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import Choice, Folded, NumberField, TextField, boxed, check_box, column, form, row
from reservoir_gis.model.levels import Level
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import phrase
from reservoir_gis.support.text import listing, number, tr
from reservoir_gis.workflows.editing.levels import with_level, with_own_levels
from reservoir_gis.workflows.editing.slips import level_doubt, year_doubt


class _Source(QPushButton):
    """Names what was loaded, as far as there is room, and loads another."""

    def __init__(self, tip: str, run: Callable[[], object]) -> None:
        super().__init__()
        self._source, self._tip = "", tip
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setStyleSheet("text-align: left; padding: 3px 6px;")
        self.clicked.connect(lambda: run())

    def show_source(self, source: str) -> None:
        self._source = source
        fitting = self.fontMetrics().elidedText(source or tr("Choose…"), Qt.TextElideMode.ElideRight, self.width() - 14)
        self.setText(fitting.replace("&", "&&"))
        self.setToolTip(f"<p>{escape(source)}</p>{self._tip}" if source else self._tip)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_source(self._source)


def _tool(action: QAction) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setAutoRaise(True)
    return widget


class DataPanel(QWidget):
    """With one reservoir or one survey its name or year can be typed here; with several, a list stands in its place."""

    def __init__(self, context: Context, importer: Importer, actions: SurveyActions) -> None:
        super().__init__()
        self._context = context
        self.reservoir = Choice({}, tr("The reservoir on show"), self._choose_reservoir).narrow()
        self.survey = Choice({}, tr("The survey on show"), self._choose_survey).narrow()
        self.name = TextField(tr("The reservoir's name, for the map's title"), self._rename, tr("name"))
        self.year = NumberField(
            tr("The year of the survey"), self._date, empty=tr("year"), low=1800, high=2200, whole=True
        )
        self.boundary = _Source(tr("Load the shoreline, or any outline to clip to"), importer.choose_boundary)
        self.soundings = _Source(tr("Load the soundings of this survey"), importer.choose_soundings)
        rows = {
            Level.WATER: (tr("Water level (m)"), tr("The water surface during the survey; depths hang from it")),
            Level.SHORE: (
                tr("Shore level (m)"),
                tr("The level of the boundary if it is a waterline; blank if it only clips"),
            ),
            Level.LOW_WATER: (tr("Low water (m)"), tr("The lowest operating level; dead storage lies below it")),
            Level.HIGH_WATER: (tr("High water (m)"), tr("The full supply level")),
            Level.FLOOD: (tr("Flood level (m)"), tr("The highest level in a flood; flood storage lies below it")),
        }
        self.levels = {
            name: NumberField(tip, partial(self._set_level, name), empty=tr("not set"), low=-500, high=9000)
            for name, (_, tip) in rows.items()
        }
        for choice in (self.reservoir, self.survey):
            choice.setMinimumWidth(60)  # so that the panel still fits beside a scroll bar
        level_rows = [(title, self.levels[name]) for name, (title, _) in rows.items()]
        self._form = form(
            (tr("Reservoir"), row(self.name, self.reservoir, _tool(actions.add_reservoir))),
            (tr("Year"), row(column(self.survey, self.year), _tool(actions.add_survey))),
            (tr("Boundary"), self.boundary),
            (tr("Soundings"), self.soundings),
            *level_rows[:2],
        )
        self.own_levels = check_box(
            tr("For this survey only"),
            self._set_own_levels,
            tr("Give this survey its own operating levels; the others keep the reservoir's"),
        )
        self.terrain = _Source(
            tr("The land around the water, for the storage above the shore"), partial(choose_terrain, context)
        )
        self._operating = Folded(
            tr("Operating levels"), form(*level_rows[2:], ("", self.own_levels), (tr("Terrain"), self.terrain))
        )
        boxed(column(self._form, self._operating, None), 8, self)
        context.choices.keep("data.operating", self._operating.toggle)
        context.document.changed.connect(self._refresh)
        self._refresh()

    def _choose_reservoir(self, place: int) -> None:
        self._context.document.adjust(self._context.project.showing_reservoir(place))

    def _choose_survey(self, place: int) -> None:
        self._context.show_survey(self._context.scope.reservoir.keys[place])

    def _rename(self, name: str) -> None:
        self._context.edit(tr("Rename"), self._context.scope.with_reservoir(name=name))

    def _date(self, year: int | None) -> None:
        dated = self._context.scope.with_survey(year=year, date="")
        self._context.edit(tr("Change the year"), dated)
        if doubt := year_doubt(dated.reservoir, dated.survey):
            self._context.say(doubt, warning=True)

    def _set_level(self, name: Level, level: float | None) -> None:
        try:
            self._context.edit(tr("Change a level"), with_level(self._context.scope, name, level))
        except ReservoirError as error:
            self._refresh()
            self._context.show_error(error)
        self._context.say_found(filter(None, [level_doubt(self._context.scope.survey)]))

    def _set_own_levels(self, own: bool) -> None:
        self._context.edit(tr("Change a level"), with_own_levels(self._context.scope, own))

    def _refresh(self) -> None:
        project = self._context.project
        scope = project.shown
        reservoir = scope.reservoir
        survey = scope.survey
        for choice, field, names, current in (
            (
                self.reservoir,
                self.name,
                [each.name or tr("No name") for each in project.reservoirs],
                project.display.reservoir,
            ),
            (self.survey, self.year, [each.label for each in reservoir.surveys], reservoir.keys.index(survey.key)),
        ):
            choice.offer(dict(enumerate(names)))
            choice.show_value(current)
            choice.setVisible(len(names) > 1)
            field.setVisible(len(names) == 1)
        self.year.setVisible(len(reservoir.surveys) == 1 or survey.year is None)
        self.name.show_text(reservoir.name)
        self.year.show_value(survey.year)
        boundary = reservoir.boundary_of(survey)
        self.boundary.show_source(str(boundary.description or ""))
        count = tr("{count} points", count=number(len(survey.soundings))) if len(survey.soundings) else ""
        if len(survey.used) < len(survey.soundings):
            count = tr("{count} in use", count=number(len(survey.used)))
        self.levels[Level.SHORE].setEnabled(not boundary.only_clips)
        self.soundings.show_source(count)
        self.terrain.show_source(
            (listing(reservoir.terrain.sources) or str(phrase("simulated"))) if reservoir.terrain else ""
        )
        self._operating.setVisible(survey.is_bed)
        self.own_levels.setChecked(survey.own_levels is not None)
        self.own_levels.setVisible(len(reservoir.surveys) > 1 or survey.own_levels is not None)
        for name in (Level.WATER, Level.SHORE):
            self._form.setRowVisible(self.levels[name], survey.is_bed)
        values = {Level.WATER: survey.water_level, Level.SHORE: survey.shore_level, **scope.levels.by_name()}
        for name, field in self.levels.items():
            unknown = not field.isEnabled() or (name == Level.WATER and survey.level_assumed)
            field.show_value(None if unknown else values[name])
