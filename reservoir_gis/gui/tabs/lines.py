"""The Lines tab: one survey line at a time as a profile, to exclude soundings and to correct them."""

from collections.abc import Callable
from functools import partial
from html import escape

import numpy as np
import shapely
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QSizePolicy, QToolButton

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.compute.lines.survey_lines import SurveyLines
from reservoir_gis.gui.canvas.tool import Pointer
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.selection import Mode
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.line_layers import as_shown, legend_of, profile_layers, shows_depths
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.profile import COLOUR, ProfileView
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import (
    Choice,
    NumberField,
    action_button,
    boxed,
    button,
    column,
    label,
    row,
    stacked,
)
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import SOUNDINGS, Style
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.lines import lines_of
from reservoir_gis.workflows.core.quality import quality_of
from reservoir_gis.workflows.editing.lines import OtherYear, line_table, line_titles, other_years
from reservoir_gis.workflows.editing.soundings import (
    measured_levels,
    with_edits_removed,
    with_levels_edited,
    with_soundings_shifted,
)

NEAR_PIXELS = 25
HARMLESS = ("repeats", "outside")  # flags that are drawn, but neither counted nor stepped to


class LinesTab(Tab):
    """Lines are found once, in the background. Stepping and editing then only read what is at hand."""

    key = TabKey.LINES
    kept = ("tool",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.lines: SurveyLines | None = None
        self.place, self._wanted = 0, -1
        self._source: tuple[object, ...] = ()  # the positions that the lines belong to
        self._checked: tuple[object, ...] = ()
        self._titles: list[str] = []
        self._others: list[OtherYear] = []
        self._flags: dict[str, np.ndarray] = {}
        self._flagged = self._followed = np.arange(0)
        self._drawn: Scope | None = None
        self.list, self.profile = TableView(context), ProfileView()
        self.list.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.list.selectionModel().currentRowChanged.connect(lambda index, _: self._go_to(index.row()))
        self.profile.picked.connect(self._pick)
        self.profile.dragged.connect(self._drag)
        self.profile.pointed.connect(self._point_at)
        self.profile.setToolTip(tr("Shift adds, Ctrl takes away. The wheel zooms, and a double click shows all."))
        self.legend, self.reading = label(), label(wrap=False)
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        beside = column(self.profile, self.legend, self.reading, stretch=self.profile)
        beside.setSpacing(1)
        self.list.horizontalHeader().setStretchLastSection(True)
        self._bar = self._controls()
        self.arrange(self._bar, stacked((boxed(beside), 5), (self.list, 2)))
        context.choices.track("lines.line", lambda: self.place, self._start_at)
        self.document.pointed.connect(self._pointed_on_map)
        context.selection.changed.connect(self._selected)

    def _start_at(self, place: int) -> None:
        self.place = max(int(place), 0)

    def _stepper(self, arrow: Qt.ArrowType, tip: str, keys: str, step: int) -> QToolButton:
        widget = QToolButton()
        widget.setArrowType(arrow)
        widget.setToolTip(f"{tip}  ({keys})")
        widget.setAccessibleName(tip)
        widget.clicked.connect(lambda: self.step(step))
        QShortcut(QKeySequence(keys), self).activated.connect(lambda: self.step(step))
        return widget

    def _controls(self) -> Bar:
        back = self._stepper(Qt.ArrowType.UpArrow, tr("The previous line"), "PgUp", -1)
        onward = self._stepper(Qt.ArrowType.DownArrow, tr("The next line"), "PgDown", 1)
        self.next_flag = button(tr("Next flag"), self._to_next_flag, tr("Select the next flagged sounding") + "  (N)")
        QShortcut(QKeySequence("N"), self).activated.connect(self._to_next_flag)
        tools = {"box": tr("Box"), "lasso": tr("Lasso"), "drag": tr("Drag")}
        self.tool = Choice(tools, tr("What the mouse does in the profile"), partial(setattr, self.profile, "tool"))
        self.value_name = label(wrap=False)
        tip = tr("Type the right value for the selected soundings of this line; the measured one is kept")
        self.value = NumberField(tip, self._type, empty="–").compact(64)
        tip = tr("Metres by which to raise the whole line; a negative number lowers it")
        self.shift = NumberField(tip, self._shift, empty="0", low=-1000, high=1000).compact(56)
        tip = tr("Take back the corrections by hand of the selected soundings, or else of the whole line")
        self.revert = button(tr("As measured"), self._revert, tip)
        exclude, restore = (action_button(self.context.actions[name]) for name in ("exclude", "restore"))
        self.profile.menu.addActions([self.context.actions[name] for name in ("exclude", "restore", "zoom", "copy")])
        edits = row(self.value_name, self.value), row(tr("Raise line (m)"), self.shift)
        return Bar(row(back, onward), self.next_flag, self.tool, row(exclude, restore), *edits, self.revert)

    def refresh(self) -> None:
        reservoir = self.context.scope.reservoir
        survey = self.context.scope.survey
        source = survey.soundings.xy, survey.soundings.line
        if list(map(id, source)) != list(map(id, self._source)):
            self._source, self._checked, self.lines, self._flags = source, (), None, {}
            self.explain("")
        self._bar.setEnabled(self.lines is not None)
        self.profile.tool = self.tool.value
        if not len(survey.soundings):
            self.explain(tr("Load soundings first."))
            return

        def find(progress: Progress) -> tuple[SurveyLines, list[str], list[OtherYear]]:
            lines = lines_of(survey, progress)
            return lines, line_titles(reservoir, survey, lines), other_years(reservoir, survey)

        others = [each for each in reservoir.surveys if each is not survey]
        text = tr("Finding the lines") if self.lines is None else ""
        self.compute((others, reservoir.network.ranges), text, find, lambda found: self._adopt(*found))
        if self.lines is not None:
            self._check()
            if self.context.scope != self._drawn:
                self._show_all()
            self._selected()

    def forget(self) -> None:
        super().forget()
        self.lines, self._checked = None, ()
        self.context.jobs.cancel("line flags")

    @property
    def _ready(self) -> bool:
        """Whether the lines are in sight, and those of the survey on show."""
        current = self.lines is not None and self._source[0] is self.context.scope.survey.soundings.xy
        return current and self.isVisible()

    def _adopt(self, lines: SurveyLines, titles: list[str], others: list[OtherYear]) -> None:
        fresh, self.lines, self._titles, self._others = self.lines is None, lines, titles, others
        self.place = self.place if self.place < len(lines) else 0
        self._bar.setEnabled(True)
        self._check()
        self._show_all()
        if fresh:
            self.profile.fit()
        self.show_sounding(self._wanted) if self._wanted >= 0 else self._selected()

    def _check(self) -> None:
        """The flags follow later, so that an edit shows at once."""
        reservoir = self.context.scope.reservoir
        survey = self.context.scope.survey
        soundings = survey.soundings
        if list(map(id, self._checked)) == [id(soundings), id(reservoir.shape_of(survey))]:
            return

        def masks(progress: Progress) -> dict[str, np.ndarray]:
            flags = quality_of(reservoir, survey, progress).flags
            return {kind: np.bincount(ids, minlength=len(soundings)) > 0 for kind, ids in flags.items()}

        def checked(flags: dict[str, np.ndarray]) -> None:
            self._flags, self._drawn = flags, None
            self.follow()

        self._checked = soundings, reservoir.shape_of(survey)
        self.context.jobs.run("line flags", tr("Checking the soundings"), masks, checked)

    def _show_all(self) -> None:
        assert self.lines is not None
        survey = self.context.scope.survey
        flagged = np.zeros(len(survey.soundings), bool)
        for kind in self._flags.keys() - HARMLESS:
            flagged |= self._flags[kind]
        flagged[survey.cleaning.excluded] = False
        self._flagged = np.flatnonzero(flagged)
        self.next_flag.setEnabled(len(self._flagged) > 0)
        self.list.show_table(line_table(self._titles, self.lines, self._flagged))
        name = tr("Depth (m)") if shows_depths(survey) else survey.value_name
        self.value_name.setText(name)
        self.profile.dress(name, shows_depths(survey))
        self._show_line()

    def _show_line(self) -> None:
        assert self.lines is not None
        self._drawn = scope = self.context.scope
        points, layers = profile_layers(
            scope.reservoir, scope.survey, self.lines, self.place, self._flags, self._others
        )
        self.profile.show_points(points, layers)
        self.legend.setText(f"<b>{escape(self._titles[self.place])}</b> &nbsp; {legend_of(layers)}")
        self.list.setCurrentIndex(self.list.rows.index(self.place, 0))
        self._path = FeatureDrawing(Features("lines", self.lines.paths[[self.place]]), Style(COLOUR, 3.5))
        self.document.mark(self.key, self._path)
        self._show_chosen()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and getattr(self, "lines", None):
            self._drawn = None
            self.follow()

    @property
    def ids(self) -> np.ndarray:
        """The soundings of the line on show, in order."""
        return self.lines.ids[self.place] if self.lines and self._ready else np.arange(0)

    def step(self, by: int) -> None:
        self.context.commit_typing()
        self._go_to(self.place + by)

    def _go_to(self, place: int, follow: bool = True) -> None:
        """With `follow`, a map that does not show the whole line is moved to it."""
        if not (self.lines and self._ready) or place == self.place or not 0 <= place < len(self.lines):
            return
        self.place = place
        self._show_line()
        self.profile.fit()
        path = self.lines.paths[place]
        if follow and not shapely.box(*self.document.view.bounds).covers(path):
            self.document.zoom_wanted.emit(path.bounds)

    def show_sounding(self, sounding: int) -> None:
        """Open its line and select it, now or as soon as the lines are found."""
        self._wanted = sounding
        if self.lines and self._ready:
            self._wanted = -1
            if sounding < len(self.lines.line_of):
                self._go_to(int(self.lines.line_of[sounding]), follow=False)
                self._select(np.array([sounding]))
                self.profile.fit()
                self.profile.setFocus()

    def _to_next_flag(self) -> None:
        if not (self.lines and self._ready and len(self._flagged)):
            return
        in_order = np.concatenate(self.lines.ids)
        passed = sum(map(len, self.lines.ids[: self.place])) + self.profile.chosen.max(initial=-1)
        places = np.flatnonzero(np.isin(in_order, self._flagged))
        sounding = int(in_order[places[np.searchsorted(places, passed, "right") % len(places)]])
        self._go_to(int(self.lines.line_of[sounding]))
        self.show_sounding(sounding)

    def _select(self, ids: np.ndarray) -> None:
        self.context.selection.activate(SOUNDINGS)
        self.context.selection.set_ids(np.sort(ids))

    def _pick(self, places: np.ndarray, mode: Mode) -> None:
        if self._ready:
            ids, before = self.ids[places], self.context.selection.sounding_ids
            self._select(ids if mode == "replace" else (np.union1d if mode == "add" else np.setdiff1d)(before, ids))

    def _selected(self) -> None:
        """A selection that misses this line opens the line that has most of it."""
        if self.lines and self._ready:
            ids = self.context.selection.sounding_ids
            counts = np.bincount(self.lines.line_of[ids], minlength=len(self.lines))
            if ids is not self._followed and len(ids) and not counts[self.place]:
                self._go_to(int(counts.argmax()), follow=False)
            self._followed = ids
            self._show_chosen()

    def _show_chosen(self) -> None:
        survey, ids = self.context.scope.survey, self.ids
        places = np.flatnonzero(np.isin(ids, self.context.selection.sounding_ids))
        self.profile.show_chosen(places)
        self.value.setEnabled(len(places) > 0)
        one = ids[places] if len(places) == 1 else None
        self.value.show_value(None if one is None else round(as_shown(survey, survey.soundings.z[one]).item(), 3))
        if one is None:
            self.reading.setText(tr("{count} selected", count=number(len(places))) if len(places) else "")
        else:
            measured = as_shown(survey, measured_levels(survey)[one]).item()
            self.reading.setText(tr("Record {record}, measured {value}", record=one.item(), value=number(measured, 2)))

    def _edit(self, name: str, change: Callable[..., Scope], ids: np.ndarray, *values: object) -> None:
        try:
            if len(ids):
                self.context.edit(name, change(self.context.scope, ids, *values))
        except ReservoirError as error:
            self.context.show_error(error)

    def _set_values(self, places: np.ndarray, values: np.ndarray) -> None:
        if self._ready:
            z = as_shown(self.context.scope.survey, values)
            self._edit(tr("Correct soundings"), with_levels_edited, self.ids[places], z)

    def _drag(self, places: np.ndarray, by: float) -> None:
        values = self.profile.points[places, 1] + round(by, 2)
        self._pick(places, "replace")
        self._set_values(places, values)

    def _type(self, value: float | None) -> None:
        if value is not None:
            self._set_values(self.profile.chosen, np.full(len(self.profile.chosen), value))
            self.profile.fit()

    def _shift(self, metres: float | None) -> None:
        self.shift.show_value(None)
        if metres:
            self._edit(tr("Shift a line"), with_soundings_shifted, self.ids, metres)
            self.profile.fit()

    def _revert(self) -> None:
        if self._ready:
            chosen = self.profile.chosen
            self._edit(tr("As measured"), with_edits_removed, self.ids[chosen] if len(chosen) else self.ids)

    def _point_at(self, distance: float) -> None:
        if self.lines and self._ready:
            path = self.lines.paths[self.place]
            distance = min(max(distance, 0), path.length)
            self.profile.cursor_line.setValue(distance)
            spot = Features("points", shapely.get_coordinates(path.interpolate(distance)))
            self.document.mark(self.key, self._path, FeatureDrawing(spot, Style(COLOUR, 9)))

    def _pointed_on_map(self, at: Pointer | None) -> None:
        if at and self.lines and self._ready:
            path, spot = self.lines.paths[self.place], shapely.Point(at.xy)
            if path.length and path.distance(spot) < NEAR_PIXELS * at.scale:
                self._point_at(path.project(spot))
