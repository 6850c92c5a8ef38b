"""Printing a map sheet."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QMarginsF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from reservoir_gis.cartography.drawing.images import painting
from reservoir_gis.cartography.map.scene import title_of
from reservoir_gis.cartography.sheets.map_sheet import Sheet
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import show_dialog
from reservoir_gis.model.outputs import SheetOptions
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr

MOST_DPI = 300


def set_paper(printer: QPrinter, options: SheetOptions) -> bool:
    """Returns whether the printer took the paper and its orientation.

    Qt refuses a whole layout whose margins are below the printer's least. Then the two are set one by one.
    """
    size = QPageSize(QSizeF(*options.paper), QPageSize.Unit.Millimeter)
    turn = QPageLayout.Orientation.Portrait if options.landscape is False else QPageLayout.Orientation.Landscape
    layout = QPageLayout(size, turn, QMarginsF())
    layout.setMode(QPageLayout.Mode.FullPageMode)
    if not printer.setPageLayout(layout):
        printer.setPageSize(size)
        printer.setPageOrientation(turn)
    return printer.pageLayout().pageSize().isEquivalentTo(size) and printer.pageLayout().orientation() == turn


def _print(project: Project, options: SheetOptions, printer: QPrinter, progress: Progress) -> Sheet:
    """On the paper that the print dialog ended with. Qt cannot call a page back, so one that is begun is finished."""
    page = printer.pageLayout().fullRect(QPageLayout.Unit.Millimeter)
    sides = min(page.width(), page.height()), max(page.width(), page.height())
    sheet = Sheet(project, replace(options, paper=sides, landscape=page.width() > page.height()))
    wanted = printer.pageRanges()
    places = [place for place in range(len(sheet.tiles)) if wanted.isEmpty() or wanted.contains(place + 1)]
    if not places:
        raise ReservoirError(tr("The last sheet is number {count}. Choose other pages.", count=len(sheet.tiles)))
    printer.setFullPage(True)
    progress.check()
    try:
        with painting(printer, printer.resolution() / 96) as painter:
            for place in places:
                if place != places[0]:
                    progress.check()
                    printer.newPage()
                sheet.draw(painter, min(options.dpi, MOST_DPI), page=place)
    except ReservoirError as error:
        raise ReservoirError(tr("The printer did not start. Check it, or save the sheet as a PDF.")) from error
    return sheet


def print_sheet(
    context: Context, parent: QWidget, project: Project, options: SheetOptions, then: Callable[[], object]
) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title_of(project) or tr("Map"))
    taken = set_paper(printer, options)

    def done(sheet: Sheet) -> None:
        file = printer.outputFileName()
        text = tr("Wrote {file}", file=file) if file else tr("The map was sent to the printer.")
        other = not taken and abs(sheet.options.paper[0] - options.paper[0]) > 1
        note = tr(
            "The printer has other paper, so the sheet was laid out again, at 1:{scale}.", scale=number(sheet.scale)
        )
        context.say(f"{note} {text}" if other else text, warning=other)

    def start(accepted: int) -> None:
        if accepted:
            context.run_on_fresh_map(
                "print",
                tr("Printing"),
                project,
                lambda ready, progress: _print(ready, options, printer, progress),
                done,
            )
            then()

    dialog = QPrintDialog(printer, parent)
    dialog.finished.connect(start)
    show_dialog(dialog)
