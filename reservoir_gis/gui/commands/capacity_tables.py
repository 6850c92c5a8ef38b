"""Importing earlier capacity tables."""

from functools import partial
from pathlib import Path

import numpy as np

from reservoir_gis.formats.books.capacity_headings import VOLUME_UNITS
from reservoir_gis.formats.books.capacity_series import Series
from reservoir_gis.formats.books.capacity_tables import TableOptions, find_capacity_tables, level_unit_of
from reservoir_gis.formats.readers import TABLE_SUFFIXES, open_tables
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.views.preview import unit_choice
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.gui.widgets.dialog import Dialog, text_view
from reservoir_gis.gui.widgets.fields import Choice, NumberField, column, form
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import Finding, warnings_in
from reservoir_gis.support.text import listing, tr, without_options
from reservoir_gis.support.years import sole_year_in
from reservoir_gis.workflows.importing.capacity_tables import (
    options_for,
    read_tables,
    table_names,
    with_capacity_tables,
)


def choose_capacity_table(context: Context) -> None:
    context.choose_files(
        tr("Earlier capacity table"),
        {tr("Tables"): TABLE_SUFFIXES},
        lambda paths: open_capacity_table(context, paths[0]),
    )


def open_capacity_table(context: Context, path: Path, decimal: str | None = None) -> None:
    def failed(error: BaseException) -> None:
        if decimal or not isinstance(error, UnclearInputError):
            context.show_error(error)
            return
        answers: Buttons = {
            "1,234.5": partial(open_capacity_table, context, path, "."),
            "1.234,5": partial(open_capacity_table, context, path, ","),
            tr("Cancel"): lambda: None,
        }
        context.ask(without_options(str(error)), answers)

    context.jobs.run(
        f"import table {path}",
        tr("Reading {file}", file=path.name),
        lambda _: find_capacity_tables(open_tables(path), decimal),
        context.on_this_survey(partial(CapacityTableDialog, context)),
        failed,
    )


def _as_read(tables: list[CapacityTable]) -> Table:
    years = [str(table.year) for table in tables for _ in table.level]
    columns = [
        Column(tr("Year"), years),
        Column(tr("Elevation (m)"), np.concatenate([table.level for table in tables] or [np.empty(0)]), 2),
        Column(tr("Capacity (m³)"), np.concatenate([table.volume for table in tables] or [np.empty(0)]), 0),
    ]
    return Table(tr("Capacity table"), columns)


class CapacityTableDialog(Dialog):
    """Shows the tables as they will be stored, and asks only for what the file leaves open."""

    def __init__(self, context: Context, found: list[Series]) -> None:
        super().__init__(context.window, tr("Earlier capacity table"), tr("Import"))
        self._context, self._found, self._tables = context, found, list[CapacityTable]()
        self.rows, self.account = TableView(context), text_view()
        self.account.setFixedHeight(84)
        year = sole_year_in(found[0].file) or context.scope.reservoir.design.opened or 2000
        self.table = Choice(table_names(found), tr("Which of the file's tables is of this reservoir"), self._pick)
        self.year = NumberField(tr("The year that the table stands for"), self._read, year, "", 1800, 2200, True)
        names = ("m³", tr("million m³"), tr("thousand m³"), tr("acre-feet"))
        units = {None: tr("Automatic")} | dict(zip(VOLUME_UNITS.values(), names))
        self.unit, self.level_unit = Choice(units, tr("The unit of this column"), self._read), unit_choice(self._read)
        full = options_for(context.scope).water_level or 0.0
        self.level = NumberField(tr("The level of the full reservoir, in metres"), self._read, full, "", -9000, 9000)
        self._form = form(
            (tr("Table"), self.table),
            (tr("Year"), self.year),
            (tr("Volumes are in"), self.unit),
            (tr("Levels are in"), self.level_unit),
            (tr("Water level"), self.level),
        )
        self._form.setRowVisible(self.table, self.table.count() > 1)
        self._pick()
        self.resize(520, 520)
        self.present(column(self.rows, self._form, self.account, stretch=self.rows), self._import)

    @property
    def _picked(self) -> list[Series]:
        return [each for each in self._found if each.name == self.table.value]

    def _pick(self, _: object = None) -> None:
        self._form.setRowVisible(self.year, not all(each.year for each in self._picked))
        self._form.setRowVisible(self.level, any(each.by_depth for each in self._picked))
        self.level_unit.show_value(level_unit_of(self._picked[0]))
        self._read()

    def _read(self, _: object = None) -> None:
        unit = None if self.level_unit.value == level_unit_of(self._picked[0]) else self.level_unit.value
        options = options_for(self._context.scope, TableOptions(self.unit.value, unit, self.level.value))
        try:
            self._tables = read_tables(self._picked, self.year.value, options)
            said = [tr("Years: {years}", years=listing(str(table.year) for table in self._tables))]
            said += [f"⚠ {each.text}" for each in self._warnings()]
        except ReservoirError as error:
            self._tables, said = [], [f"⚠ {error}"]
        self.rows.show_table(_as_read(self._tables))
        self.account.setPlainText(without_options("\n".join(said)))
        self.ok.setEnabled(bool(self._tables))

    def _warnings(self) -> list[Finding]:
        return warnings_in(each for table in self._tables for each in table.findings)

    def _import(self) -> None:
        self._read()  # a number may have been typed and not yet entered
        context, tables, warnings = self._context, self._tables, self._warnings()

        def done() -> None:
            context.say_found(warnings)
            context.document.tab_wanted.emit(TabKey.CAPACITY)

        if tables:
            context.change(
                tr("Earlier capacity table"), lambda scope, _: with_capacity_tables(scope, tables), done, reveal=True
            )
        else:
            context.say(self.account.toPlainText(), warning=True)
