"""Reservoirs, surveys, monuments, ranges and the field book, as tables to edit."""

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.editors.cells import Row, Sheet
from reservoir_gis.gui.editors.tables import sheets_of
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.sheet import SheetView
from reservoir_gis.gui.views.tables import export_table
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.dialog import text_view
from reservoir_gis.gui.widgets.fields import Choice, button, stacked
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.range_lines import range_problems


class TablesTab(Tab):
    key = TabKey.TABLES
    kept = ("sheet",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        sheets = sheets_of(context.project)
        self.sheet = Choice(
            {key: sheet.title for key, sheet in sheets.items()}, tr("The table to edit"), lambda _: self.refresh()
        )
        self.sheet.show_value("ranges" if context.scope.survey.source.book else "reservoirs")
        self.view, self.problems = SheetView(context, sheets[self.sheet.value]), text_view()
        buttons = (
            button(tr("Paste"), self.view.paste, tr("Paste cells from a spreadsheet, from the current cell on")),
            button(tr("Insert a row"), self.view.insert_row),
            button(tr("Delete rows"), self.view.delete_rows, tr("Delete the rows that are selected")),
            button(tr("Export table…"), self._export),
        )
        self.arrange(Bar(self.sheet, *buttons), stacked((self.view, 5), (self.problems, 2)))
        self._fitted: object = None

    def refresh(self) -> None:
        project = self.context.project
        scope = project.shown
        sheet = sheets_of(project)[self.sheet.value]

        def read(_: object) -> tuple[Sheet, list[Row], list[Finding]]:
            return sheet, sheet.read(project), range_problems(scope.reservoir, scope.survey.source.book)

        self.compute((self.sheet.value, project.reservoirs, scope.key), "", read, lambda found: self._show(*found))

    def _show(self, sheet: Sheet, rows: list[Row], problems: list[Finding]) -> None:
        self.view.cells.show_rows(sheet, rows)
        self.view.viewport().update()
        if self._fitted != (sheet.title, bool(rows)):
            self._fitted = sheet.title, bool(rows)
            self.view.resizeColumnsToContents()
        self.problems.setPlainText("\n".join(map(str, problems)))
        self.problems.setVisible(bool(problems))

    def _export(self) -> None:
        sheet, rows = self.view.cells.sheet, self.view.cells.rows
        export_table(
            self.context,
            Table(sheet.title, [Column(field.title, [row[field.name] for row in rows]) for field in sheet.fields]),
        )
