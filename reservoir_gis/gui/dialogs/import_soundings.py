"""The import dialog: how to read a table of soundings, with the result shown as it changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.formats.options import NO_SURFACE, ImportOptions
from reservoir_gis.formats.rasters.cells import GridTable
from reservoir_gis.formats.readers import TABLE_SUFFIXES
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.soundings.sheets import ALL, first_table, read_sounding_sheets
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.crs import CrsDialog
from reservoir_gis.gui.views.preview import (
    PreviewDialog,
    decimal_choice,
    draft_field,
    kind_choice,
    unit_choice,
    zone_choice,
)
from reservoir_gis.gui.widgets.fields import Choice, NumberField, TextField, button, form, row
from reservoir_gis.gui.widgets.readings import Readings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.overlap import overlap_problem
from reservoir_gis.workflows.importing.coordinates import frame_of


class ImportDialog(PreviewDialog):
    """`then` gets what was read."""

    def __init__(
        self,
        context: Context,
        tables: list[SourceTable],
        options: ImportOptions,
        then: Callable[[ReadSoundings], object],
    ) -> None:
        super().__init__(context, tables[0].name)
        self._tables, self._options = tables, options
        self._read: ReadSoundings | None = None
        self._shown: SourceTable | None = None
        self.sheet = Choice(
            {table.sheet: table.sheet or tr("The first table") for table in tables} | {ALL: tr("All, as one survey")},
            run=lambda name: self._change(sheet=name, columns=None, bottom=None, surface=None),
        )
        self.columns = [Choice({}, run=self._columns_chosen).narrow() for _ in range(3)]
        self.bottom = Choice(
            {},
            tr("The column of the ground under the silt, or of the silt's thickness; it becomes an earlier survey"),
            lambda column: self._change(bottom=column, bottom_is=None, find_bottom=False),
        ).narrow()
        kinds = {"depth": tr("Depths"), "elevation": tr("Elevations"), "thickness": tr("Thickness")}
        self.bottom_is = Choice(kinds, tr("What the hard bottom's column holds"), partial(self._set, "bottom_is"))
        self._bottom_row = row(self.bottom, self.bottom_is, stretch=self.bottom)
        self.decimal = decimal_choice(partial(self._set, "decimal"))
        self.crs = button("", lambda: CrsDialog(context, self, tr("Automatic"), lambda crs: self._change(crs=crs)))
        self.kind, self.unit = (
            kind_choice(partial(self._set, "z"), value=tr("Something else")),
            unit_choice(partial(self._set, "z_unit")),
        )
        self.level = NumberField(
            tr("The water surface during the survey; depths hang from it"),
            partial(self._set, "water_level"),
            options.water_level,
            tr("not set"),
            -500,
            9000,
        )
        self.surface = Choice(
            {}, tr("The column that gives the water surface at each sounding"), partial(self._set, "surface")
        ).narrow()
        self.readings = Readings(self._change)
        self.gauge = button("", self._choose_gauge, tr("A table of water levels by time, in place of one level"))
        orders = {None: tr("Automatic"), "dmy": tr("Day first"), "mdy": tr("Month first")}
        self.dates = Choice(orders, tr("How to read a date such as 01/02/2024"), partial(self._set, "dates"))
        self.time_zone = zone_choice(partial(self._set, "time_zone"))
        self.draft = draft_field(partial(self._set, "draft"), options.draft, tr("the log's own, or 0"))
        self.quantity = TextField(tr("For the legend, such as: Rainfall (mm)"), partial(self._set, "quantity"))
        self._form = form(
            (tr("Sheet"), self.sheet),
            *zip((tr("Easting or longitude"), tr("Northing or latitude"), tr("Depth or elevation")), self.columns),
            (tr("Hard bottom"), self._bottom_row),
            (tr("Number format"), self.decimal),
            (tr("Coordinate system"), self.crs),
            (tr("The values are"), row(self.kind, self.unit)),
            (tr("Name and unit"), self.quantity),
            (tr("Water level (m)"), self.level),
            (tr("Water level column"), self.surface),
            (tr("Gauge table"), self.gauge),
            (tr("Dates"), self.dates),
            (tr("Time zone"), self.time_zone),
            (tr("Draft (m)"), self.draft),
        )
        self.arrange(self._form, lambda: self._read and then(self._read), self.readings)
        named = [name.casefold() for name in tables[0].layout.names if name]
        self._form.setRowVisible(self.sheet, len(tables) > 1 or len(set(named)) < len(named))
        self._change()

    def _set(self, name: str, value: Any) -> None:
        self._change(**{name: value})

    def _columns_chosen(self, _: object) -> None:
        self._change(columns=tuple(choice.value for choice in self.columns), surface=None)

    def _choose_gauge(self) -> None:
        def chosen(paths: list[Path]) -> None:
            self._change(gauge=paths[0])

        if self._options.gauge:
            self._change(gauge=None)
        else:
            self.context.choose_files(tr("Gauge table"), {tr("Tables"): TABLE_SUFFIXES}, chosen, parent=self)

    def _change(self, **changes: Any) -> None:
        options = self._options = replace(self._options, **changes)
        tables, reservoir = self._tables, self.context.scope.reservoir
        self._read = None

        def read(progress: Any) -> tuple[SourceTable, ReadSoundings | None, str]:
            table = tables[0]
            try:
                table = first_table(tables, options.sheet)
                found = read_sounding_sheets(tables, options, frame_of(reservoir), progress)
            except ReservoirError as error:
                return table, None, str(error)
            return table, found, overlap_problem(reservoir.boundary.shape, found.soundings.xy)

        self.preview(read, lambda found: self._show(*found))

    def _show(self, table: SourceTable, read: ReadSoundings | None, problem: str) -> None:
        self._read, options = read, read.options if read else self._options
        if table is not self._shown:
            self._shown = table
            self.show_rows(table)
            self.readings.forget()
        self._show_weighing(table, read, options)
        for place, choice in enumerate(self.columns):
            choice.offer(dict(enumerate(table.names, 1)))
            choice.show_value(options.columns[place] if options.columns else place + 1)
        self.bottom.offer({None: tr("Not measured")} | dict(enumerate(table.names, 1)))
        several = len(table.names) > 3 and not isinstance(table, GridTable)
        self._form.setRowVisible(self._bottom_row, several and options.z != "value")
        self.bottom_is.setVisible(several and options.z != "value" and options.bottom is not None)
        for choice, value in (
            (self.bottom, options.bottom),
            (self.bottom_is, options.bottom_is),
            (self.sheet, options.sheet or table.sheet),
            (self.kind, options.z),
            (self.unit, options.z_unit),
            (self.decimal, options.decimal),
            (self.dates, options.dates),
        ):
            choice.show_value(value)
        self.crs.setText(crs_name(options.crs)[:44])
        self.gauge.setText(tr("Stop using {file}", file=options.gauge.name[:24]) if options.gauge else tr("Choose…"))
        self.quantity.show_text(options.quantity or "")
        self.unit.setVisible(options.z != "value")
        self._form.setRowVisible(self.quantity, options.z == "value")
        self._form.setRowVisible(self.level, options.z != "value")
        for field in (self.gauge, self.draft):
            self._form.setRowVisible(field, options.z == "depth")
        self._form.setRowVisible(self.dates, options.gauge is not None)
        self._form.setRowVisible(self.time_zone, options.gauge is not None)
        self.plot.show_points(
            read.soundings.xy if read else np.empty((0, 2)), self.context.scope.reservoir.boundary.shape
        )
        problems: list[str | Finding] = [*filter(None, [problem]), *(read.account.problems() if read else [])]
        notes = read.account.notes_without_explanations if read else []
        self.report(notes, problems, read is not None)

    def _show_weighing(self, table: SourceTable, read: ReadSoundings | None, options: ImportOptions) -> None:
        self.surface.offer({None: tr("Automatic"), NO_SURFACE: tr("No column")} | dict(enumerate(table.names, 1)))
        self.surface.show_value(options.surface)
        from_table = options.z == "depth" and options.water_level is None and options.gauge is None
        self._form.setRowVisible(
            self.surface, (from_table and len(table.names) > 3) or self._options.surface is not None
        )
        if read:
            self.readings.show_verdicts(read.account.verdicts, options)
