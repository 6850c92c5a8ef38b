"""Importing monuments, ranges and field books."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from reservoir_gis.formats.books.book_sheets import BookOptions, is_field_book
from reservoir_gis.formats.books.field_books import ReadBook, read_field_book
from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.formats.tables.preamble import stated_year
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.crs import CrsDialog
from reservoir_gis.gui.views.preview import PreviewDialog, decimal_choice, draft_field, kind_choice, unit_choice
from reservoir_gis.gui.widgets.fields import Choice, NumberField, button, form, row, year_field
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, short_number, tr
from reservoir_gis.support.years import year_in
from reservoir_gis.workflows.editing.levels import lacks_water_level
from reservoir_gis.workflows.editing.slips import place_doubt
from reservoir_gis.workflows.importing.range_lines import range_problems, with_field_book


class BookDialog(PreviewDialog):
    """`files` holds each file's sheets. The settings apply to the last, which is the field book if there is one."""

    def __init__(self, context: Context, files: list[list[SourceTable]], then: Callable[[], object]) -> None:
        table = next((table for table in files[-1] if is_field_book(table)), files[-1][0])
        super().__init__(context, table.name)
        self._files, self._options, self._crs = files, BookOptions(), None
        self._reads: list[ReadBook] = []
        names = {None: tr("Automatic")} | dict(enumerate(table.names, 1))
        self.columns = {
            name: Choice(names, run=partial(self._set, name)).narrow() for name in ("range", "distance", "value")
        }
        self.columns |= {name: unit_choice(partial(self._set, name)) for name in ("distance_unit", "value_unit")}
        self.columns |= {
            "kind": kind_choice(partial(self._set, "kind")),
            "decimal": decimal_choice(partial(self._set, "decimal")),
        }
        survey = context.scope.survey
        self.year = year_field(year_in(table.name) or stated_year(table) or (survey.year if survey.is_blank else None))
        self.year.textChanged.connect(self._refresh)
        self.level = NumberField(
            tr("The water surface during the survey; depths hang from it"),
            self._refresh,
            empty=tr("not set"),
            low=-500,
            high=9000,
        )
        self.draft = draft_field(partial(self._set, "draft"), 0)
        self.crs = button("", lambda: CrsDialog(context, self, tr("Automatic"), self._set_crs))
        choices = self.columns
        self._form = form(
            (tr("Range"), choices["range"]),
            (tr("Distance"), row(choices["distance"], choices["distance_unit"], stretch=choices["distance"])),
            (tr("Depth or elevation"), row(choices["value"], choices["value_unit"], stretch=choices["value"])),
            (tr("The values are"), choices["kind"]),
            (tr("Year"), self.year),
            (tr("Water level (m)"), self.level),
            (tr("Draft (m)"), self.draft),
            (tr("Number format"), choices["decimal"]),
            (tr("Coordinate system"), self.crs),
        )
        self.arrange(self._form, partial(self._import, then))
        self.show_rows(table)
        self._refresh()

    def _import(self, then: Callable[[], object]) -> None:
        merge = partial(self._merge, self._reads, *self._given())
        self.context.change(tr("Load a field book"), merge, then, reveal=True)

    def _given(self) -> tuple[int | None, float | None, str | None]:
        return self.year.value, self.level.value, self._crs

    @staticmethod
    def _merge(
        reads: list[ReadBook], year: int | None, level: float | None, crs: str | None, scope: Scope, _: Progress
    ) -> Scope:
        for read in reads:
            scope = with_field_book(scope, read, year, level, crs)
        return scope

    def _set(self, name: str, value: Any) -> None:
        self._options = replace(self._options, **{name: value})
        self._refresh()

    def _set_crs(self, crs: Any) -> None:
        self._crs = crs
        self._refresh()

    def _refresh(self, *_: object) -> None:
        files, options, given, scope = self._files, self._options, self._given(), self.context.scope

        def read(progress: Progress) -> tuple[list[ReadBook], Scope, list[str]]:
            try:
                reads = [
                    read_field_book(tables, options if tables is files[-1] else BookOptions(), progress)
                    for tables in files
                ]
                merged = self._merge(reads, *given, scope, progress)
            except ReservoirError as error:
                return [], scope, [str(error)]
            held = {survey.key: survey for survey in scope.reservoir.surveys if not survey.is_blank}
            replaced = [
                s.label
                for s in merged.reservoir.surveys
                if s.key in held and s.source.book is not held[s.key].source.book
            ]
            problems = [
                tr("This replaces the survey of {year}. Give another year to keep both.", year=year)
                for year in replaced
            ]
            if lacks_water_level(merged.reservoir, merged.survey):
                problems.append(tr("These are depths: type the water level of the survey."))
            problems += [str(problem) for read in reads for problem in read.account.problems()]
            problems[:0] = (found := list(map(str, range_problems(merged.reservoir, merged.survey.source.book))))[:2]
            far = place_doubt(scope.reservoir, merged.reservoir)
            return reads, merged, [*([str(far)] if far else []), *problems, *found[2:]]

        self.preview(read, self._show)

    def _show(self, found: tuple[list[ReadBook], Scope, list[str]]) -> None:
        self._reads, scope, problems = found
        reservoir, notes = scope.reservoir, [str(note) for read in self._reads for note in read.account.notes]
        if self._reads:
            last = self._reads[-1]
            for name, choice in self.columns.items():
                choice.show_value(getattr(last.options, name))
            self.level.setPlaceholderText(listing(map(short_number, last.levels.values())) or tr("not set"))
            wanted = {4: None in last.books, 6: last.options.kind == "depth"}
            for place in range(7):
                self._form.setRowVisible(place, bool(last.books) and wanted.get(place, True))
            if years := list(filter(None, last.books)):
                notes.append(tr("Years: {years}.", years=listing(years, 30)))
        self.crs.setText(crs_name(reservoir.crs)[:44])
        monuments = np.array([(m.x, m.y) for m in reservoir.network.monuments], float).reshape(-1, 2)
        self.plot.show_points(np.concatenate([monuments, scope.survey.soundings.xy]), reservoir.boundary.shape)
        self.report(notes, problems, bool(self._reads))
