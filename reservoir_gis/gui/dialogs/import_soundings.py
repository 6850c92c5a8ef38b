"""The import dialog: how to read a table of soundings, with the result shown as it changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.columns import likeness_to_soundings
from reservoir_gis.formats.crs import crs_name
from reservoir_gis.formats.import_options import ImportOptions
from reservoir_gis.formats.soundings import ReadSoundings, read_soundings
from reservoir_gis.formats.tables.headers import METRES
from reservoir_gis.formats.tables.open import TABLE_SUFFIXES, choose_sheet
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.crs import CrsDialog
from reservoir_gis.gui.widgets.dialog import Dialog, text_view
from reservoir_gis.gui.widgets.fields import Choice, NumberField, boxed, button, column, form, row
from reservoir_gis.gui.widgets.preview import PointPreview, first_rows
from reservoir_gis.gui.widgets.tables import TableView
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr, without_options
from reservoir_gis.workflows.loading import frame_of, overlap_problem


class ImportDialog(Dialog):
    """`then` gets what was read."""

    def __init__(
        self,
        context: Context,
        tables: list[SourceTable],
        options: ImportOptions,
        then: Callable[[ReadSoundings], object],
    ) -> None:
        super().__init__(context.window, tr("Import {file}", file=tables[0].name), tr("Import"))
        self._context, self._tables, self._options = context, tables, options
        self._read: ReadSoundings | None = None
        self._shown: SourceTable | None = None
        guess = {None: tr("Automatic")}
        self.sheet = Choice(
            {table.sheet: table.sheet or "" for table in tables},
            run=lambda name: self._change(sheet=name, columns=None),
        )
        self.columns = [Choice({}, run=self._columns_chosen).narrow() for _ in range(3)]
        self.decimal = self._choice(
            "decimal", guess | {".": "1,234.5", ",": "1.234,5"}, tr("Whether the point or the comma marks decimals")
        )
        self.crs = button("", lambda: CrsDialog(context, self, tr("Automatic"), lambda crs: self._change(crs=crs)))
        self.kind = self._choice(
            "z", {"elevation": tr("Bed elevation"), "depth": tr("Depth")}, tr("Depths may be positive or negative")
        )
        self.unit = self._choice(
            "z_unit", {unit: unit for unit in METRES if unit != "km"}, tr("The unit of the depths or elevations")
        )
        self.level = NumberField(
            tr("The water surface during the survey; depths hang from it"),
            partial(self._set, "water_level"),
            options.water_level,
            tr("not set"),
            -500,
            9000,
        )
        self.gauge = button("", self._choose_gauge, tr("A table of water levels by time, in place of one level"))
        self.dates = self._choice(
            "dates",
            guess | {"dmy": tr("Day first"), "mdy": tr("Month first")},
            tr("How to read a date such as 01/02/2024"),
        )
        self.draft = NumberField(
            tr("The transducer's depth, added to every sounding"),
            partial(self._set, "draft"),
            options.draft,
            low=-20,
            high=20,
        )
        self._form = form(
            (tr("Sheet"), self.sheet),
            *zip((tr("Easting or longitude"), tr("Northing or latitude"), tr("Depth or elevation")), self.columns),
            (tr("Number format"), self.decimal),
            (tr("Coordinate system"), self.crs),
            (tr("The values are"), row(self.kind, self.unit)),
            (tr("Water level (m)"), self.level),
            (tr("Gauge table"), self.gauge),
            (tr("Dates"), self.dates),
            (tr("Draft (m)"), self.draft),
        )
        self.rows, self.plot, self.account = TableView(context), PointPreview(), text_view()
        self.account.setFixedHeight(104)
        self.rows.setFixedHeight(150)
        settings = boxed(self._form)
        settings.setFixedWidth(440)
        middle = row(settings, self.plot, stretch=self.plot)
        self.resize(880, 620)
        self.present(column(self.rows, middle, self.account, stretch=middle), lambda: self._read and then(self._read))
        self._form.setRowVisible(self.sheet, len(tables) > 1)
        self.finished.connect(lambda: context.jobs.cancel("preview"))
        self._change()

    def _choice(self, name: str, choices: dict[Any, str], tip: str) -> Choice:
        return Choice(choices, tip, partial(self._set, name))

    def _set(self, name: str, value: Any) -> None:
        self._change(**{name: value})

    def _columns_chosen(self, _: object) -> None:
        self._change(columns=tuple(choice.value for choice in self.columns))

    def _choose_gauge(self) -> None:
        def chosen(paths: list[Path]) -> None:
            self._change(gauge=paths[0])

        if self._options.gauge:
            self._change(gauge=None)
        else:
            self._context.choose_files(tr("Gauge table"), {tr("Tables"): TABLE_SUFFIXES}, chosen, parent=self)

    def _change(self, **changes: Any) -> None:
        options = self._options = replace(self._options, **changes)
        tables, reservoir = self._tables, self._context.project.reservoir
        self._read = None
        self.ok.setEnabled(False)

        def read(progress: Any) -> tuple[SourceTable, ReadSoundings | None, str]:
            table = tables[0]
            try:
                table = choose_sheet(tables, options.sheet, likeness_to_soundings)
                found = read_soundings(table, options, frame_of(reservoir), progress)
            except ReservoirError as error:
                return table, None, str(error)
            return table, found, overlap_problem(reservoir.boundary, found.soundings.xy)

        self._context.jobs.run(
            "preview", tr("Reading {file}", file=tables[0].name), read, lambda found: self._show(*found)
        )

    def _show(self, table: SourceTable, read: ReadSoundings | None, problem: str) -> None:
        self._read, options = read, read.options if read else self._options
        if table is not self._shown:
            self._shown = table
            self.rows.show_table(first_rows(table))
        for place, choice in enumerate(self.columns):
            choice.offer(dict(enumerate(table.names, 1)))
            choice.show_value(options.columns[place] if options.columns else place + 1)
        for choice, value in (
            (self.sheet, table.sheet),
            (self.kind, options.z),
            (self.unit, options.z_unit),
            (self.decimal, options.decimal),
            (self.dates, options.dates),
        ):
            choice.show_value(value)
        self.crs.setText(crs_name(options.crs)[:44])
        self.gauge.setText(tr("Stop using {file}", file=options.gauge.name[:24]) if options.gauge else tr("Choose…"))
        for field in (self.gauge, self.draft):
            field.setEnabled(options.z == "depth")
        self._form.setRowVisible(self.dates, options.gauge is not None)
        self.plot.show_points(read.soundings.xy if read else np.empty((0, 2)), self._context.project.reservoir.boundary)
        problems = [*filter(None, [problem]), *(read.account.problems() if read else [])]
        self.account.setPlainText(
            "\n".join([*(f"⚠ {without_options(text)}" for text in problems), *(read.account.notes if read else [])])
        )
        self.ok.setEnabled(read is not None)
