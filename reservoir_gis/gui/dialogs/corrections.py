"""A survey's corrections, with their effect and what its own lines propose."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QGroupBox, QLayout, QWidget

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.readers import TABLE_SUFFIXES
from reservoir_gis.gui.actions import needs_soundings
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, NumberField, boxed, button, check_box, column, form, label, row
from reservoir_gis.model.corrections import RtkTrack
from reservoir_gis.model.table import Table
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, warnings_in
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, short_number, tr, without_options
from reservoir_gis.workflows.core.corrected import drafts_as_read
from reservoir_gis.workflows.correcting.effects import effect_table
from reservoir_gis.workflows.correcting.findings import correction_findings
from reservoir_gis.workflows.correcting.proposing import Proposals, delay_text, offset_table, propose
from reservoir_gis.workflows.correcting.setting import (
    MOST_ANTENNA,
    MOST_DELAY,
    MOST_DRAFT,
    MOST_MOVE,
    SPEEDS,
    TEMPERATURES,
    hours_ahead,
    load_track,
    matched_clock,
    speed_at,
    speed_from_bar,
    with_corrections,
)

PREVIEW, PROPOSE, TRACK = "corrections preview", "corrections proposed", "corrections track"


def needs_bed_soundings(context: Context) -> str:
    return needs_soundings(context) if context.scope.survey.is_bed else tr("These values are not a bed.")


def _group(title: str, layout: QLayout) -> QWidget:
    return boxed(layout, 8, QGroupBox(title))


class CorrectionsDialog(Dialog):
    """Nothing changes in the project until Apply is pressed."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Corrections"), tr("Apply"))
        self._context = context
        self._scope = context.scope
        self._given = self._scope.survey.cleaning.corrections
        self._track = self._scope.survey.cleaning.rtk
        self._proposals: Proposals | None = None
        self.effects, self.message = TableView(context), label()
        left = column(_group(tr("Depths"), self._depth_fields()), _group(tr("RTK track"), self._track_fields()), None)
        right = column(
            _group(tr("Delay"), self._delay_fields()),
            _group(tr("Level offsets"), self._offset_fields()),
            _group(tr("Move the whole survey"), self._move_fields()),
        )
        halves = row(left, right)
        for half in range(2):
            halves.setStretch(half, 1)
        self.effects.setMinimumHeight(175)
        self.resize(860, 600)
        body = column(
            halves, label(tr("Effect of the corrections"), bold=True), self.effects, self.message, stretch=self.effects
        )
        self.present(body, self._apply)
        for key in (PREVIEW, PROPOSE, TRACK):
            self.finished.connect(lambda _, key=key: context.jobs.cancel(key))
        self._set()
        self._propose()

    def _field(self, tip: str, name: str, empty: str, low: float, high: float) -> NumberField:
        return NumberField(tip, lambda value: self._set(**{name: value}), getattr(self._given, name), empty, low, high)

    def _depth_fields(self) -> QLayout:
        survey = self._scope.survey
        as_read = tr("as read: {draft}", draft=listing(map(short_number, dict.fromkeys(drafts_as_read(survey)))))
        tip = tr("The transducer's depth below the water; it takes the place of the draft given at the import")
        self.draft = self._field(tip, "draft", as_read, -MOST_DRAFT, MOST_DRAFT)
        self.draft.setEnabled(survey.source.from_depths and survey.source.book is None)
        self.setting = self._field(tr("The speed of sound that the sounder was set to"), "sounder_speed", "", *SPEEDS)
        self.speed = self._field(
            tr("The true speed of sound in the water"), "sound_speed", tr("as the sounder"), *SPEEDS
        )
        tip = tr("Fills in the speed of sound in fresh water")
        self.temperature = NumberField(tip, self._from_temperature, None, "–", *TEMPERATURES)
        tip = tr("The bar's depth below the transducer, and what the sounder read; they fill in the speed of sound")
        self.bar = [NumberField(tip, self._from_bar, None, empty, 0.1, 200) for empty in (tr("true"), tr("read"))]
        return form(
            (tr("Draft (m)"), self.draft),
            (tr("Sounder's setting (m/s)"), self.setting),
            (tr("Speed of sound (m/s)"), self.speed),
            (tr("From the temperature (°C)"), self.temperature),
            (tr("From a bar check (m)"), row(*self.bar)),
        )

    def _track_fields(self) -> QLayout:
        self.track_name = label()
        self.remove = button(tr("Remove"), partial(self._keep_track, (None, 0.0)))
        tip = tr("A table or GPX file of times, positions and heights from a separate receiver")
        choose = button(tr("Load a track…"), self._choose_track, tip)
        tip = tr("The antenna's height above the water; with it, the depths hang from the track's heights")
        self.antenna = self._field(tip, "antenna", tr("heights not used"), -MOST_ANTENNA, MOST_ANTENNA)
        tip = tr("The hours by which the track's clock is ahead of the sounder's; leave it blank to have it found")
        self.clock = NumberField(tip, self._match_clock, None, "–", -24, 24)
        fields = form((tr("Antenna height (m)"), self.antenna), (tr("Clock ahead (h)"), self.clock))
        return column(row(self.track_name, choose, self.remove, stretch=self.track_name), fields)

    def _delay_fields(self) -> QLayout:
        tip = tr("The seconds by which the positions lag behind the depths")
        self.delay = NumberField(tip, lambda value: self._set(delay=value or 0.0), None, "0", -MOST_DELAY, MOST_DELAY)
        self.delay_found, self.use_delay = label(tr("Checking the soundings")), button(tr("Use it"), self._use_delay)
        return column(row(tr("Delay (s)"), self.delay, self.use_delay, stretch=self.delay), self.delay_found)

    def _offset_fields(self) -> QLayout:
        choices, tip = {"day": tr("For each day"), "file": tr("For each file")}, tr("Estimated from the crossings")
        self.by = Choice(choices, tip, lambda by: self._set(offsets_by=by, offsets=()))
        self.use_offsets = check_box(tr("Add these offsets"), self._use_offsets, tip)
        self.offsets, self.no_offsets = TableView(self._context), label()
        return column(row(self.by, self.use_offsets, None), self.offsets, self.no_offsets, stretch=self.offsets)

    def _move_fields(self) -> QLayout:
        def field(name: str, tip: str) -> NumberField:
            given = getattr(self._given, name) or None
            return NumberField(tip, lambda value: self._set(**{name: value or 0.0}), given, "0", -MOST_MOVE, MOST_MOVE)

        tip = tr("For a survey whose positions are off")
        self.east = field("east", tip)
        self.north = field("north", tip)
        self.up = field("up", tr("For a survey on another vertical datum"))
        return row(tr("East (m)"), self.east, tr("North (m)"), self.north, tr("Up (m)"), self.up)

    def _from_temperature(self, celsius: float | None) -> None:
        self._set(sound_speed=None if celsius is None else speed_at(celsius))

    def _from_bar(self, _: object) -> None:
        true, read = (field.value for field in self.bar)
        if true and read:
            try:
                self._set(sound_speed=speed_from_bar(true, read, self._given.sounder_speed))
            except ReservoirError as error:
                self._say(error)

    def _use_delay(self) -> None:
        if self._proposals and self._proposals.delay:
            self._set(delay=self._proposals.delay.value)

    def _use_offsets(self, wanted: bool) -> None:
        self._set(offsets=self._proposals.level_offsets(self.by.value) if wanted and self._proposals else ())

    def _choose_track(self) -> None:
        def read(path: Path, progress: Progress) -> tuple[RtkTrack, float]:
            track = load_track(self._scope.reservoir, path, ImportOptions(), progress)
            return track, matched_clock(self._scope.survey, track)

        def chosen(paths: list[Path]) -> None:
            self._context.jobs.run(TRACK, tr("RTK track"), partial(read, paths[0]), self._keep_track, self._say)

        self._context.choose_files(tr("RTK track"), {tr("RTK track"): (*TABLE_SUFFIXES, ".gpx")}, chosen, parent=self)

    def _match_clock(self, hours: float | None) -> None:
        if track := self._track:
            survey, run = self._scope.survey, self._context.jobs.run
            run(TRACK, "", lambda _: (track, matched_clock(survey, track, hours)), self._keep_track, self._say)

    def _keep_track(self, found: tuple[RtkTrack | None, float]) -> None:
        self._track = found[0]
        self._set(track_ahead=found[1], antenna=self._given.antenna if self._track else None)
        self._propose()

    def _propose(self) -> None:
        scope, given, track = self._scope, self._given, self._track

        def work(progress: Progress) -> Proposals:
            same = (given, track) == (scope.survey.cleaning.corrections, scope.survey.cleaning.rtk)
            corrected = scope if same else with_corrections(scope, given, track)
            return propose(corrected.reservoir, corrected.survey, progress)

        self._context.jobs.run(PROPOSE, tr("Corrections"), work, self._keep_proposals, self._say)

    def _keep_proposals(self, found: Proposals) -> None:
        if not (self._proposals or self._given.offsets or found.offsets["day"]) and found.offsets["file"]:
            self._given = replace(self._given, offsets_by="file")
        self._proposals = found
        self._show()

    def _set(self, **changes: Any) -> None:
        self._given = replace(self._given, **changes)
        scope, given, track = self._scope, self._given, self._track

        def work(progress: Progress) -> tuple[Table, list[Finding]]:
            found = correction_findings(with_corrections(scope, given, track).survey)
            return effect_table(scope, given, track, progress), warnings_in(found)

        self._show()
        self._context.jobs.run(PREVIEW, tr("Corrections"), work, self._show_effects, self._say)
        if "antenna" in changes:  # the track's heights take the place of most offsets
            self._propose()

    def _show(self) -> None:
        given, track, found = self._given, self._track, self._proposals
        self.speed.show_value(given.sound_speed)
        self.delay.show_value(given.delay or None)
        self.antenna.show_value(given.antenna)
        self.clock.show_value(hours_ahead(given) if track else None)
        self.track_name.setText(track.source if track else tr("None"))
        for widget in (self.remove, self.antenna, self.clock):
            widget.setEnabled(track is not None)
        self.by.show_value(given.offsets_by)
        proposed = bool(found and found.level_offsets(given.offsets_by))
        self.use_delay.setEnabled(bool(found and found.delay))
        self.use_offsets.setChecked(bool(given.offsets))
        self.use_offsets.setEnabled(proposed or bool(given.offsets))
        if found:
            self.delay_found.setText(delay_text(found))
            self.offsets.show_table(offset_table(found, given.offsets_by))
            self.no_offsets.setText(tr("No offsets can be found, since no lines of different days or files cross."))
        self.no_offsets.setVisible(bool(found) and not proposed)

    def _show_effects(self, found: tuple[Table, list[Finding]]) -> None:
        self.effects.show_table(found[0])
        self.message.setText(without_options(" ".join(map(str, found[1]))))

    def _say(self, error: BaseException) -> None:
        if isinstance(error, ReservoirError):
            self.message.setText(without_options(str(error)))
        else:
            self._context.show_error(error)

    def accept(self) -> None:
        self._context.commit_typing()
        super().accept()

    def _apply(self) -> None:
        given, track = self._given, self._track
        given = given if given.offsets else replace(given, offsets_by="day")
        cleaning = self._scope.survey.cleaning
        if (given, track) != (cleaning.corrections, cleaning.rtk):
            self._context.change(
                tr("Corrections"), lambda scope, _: with_corrections(scope, given, track), key=self._scope.key
            )
