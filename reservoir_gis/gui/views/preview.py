"""What the import dialogs share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QLayout, QWidget

from reservoir_gis.cartography.drawing.colours import PAPER
from reservoir_gis.cartography.drawing.images import painting
from reservoir_gis.cartography.drawing.paths import area_path, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.furniture import draw_scale_bar
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.tables.zones import HOUR, zone_name
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.dialog import Dialog, text_view
from reservoir_gis.gui.widgets.fields import Choice, NumberField, boxed, column, row
from reservoir_gis.model.grid import bounds_of, joined_box
from reservoir_gis.model.table import Column, Table
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr, without_options

FIRST_ROWS = 60
MOST_POINTS = 6000


def first_rows(table: SourceTable) -> Table:
    rows = np.arange(min(len(table), FIRST_ROWS))
    columns = [Column(name, table.texts(index, rows)) for index, name in enumerate(table.names)]
    return Table(table.name, [Column(tr("Line"), table.lines[rows]), *columns])


class PointPreview(QWidget):
    """Points over the boundary, with both in sight, so that a wrong coordinate system shows at a glance."""

    def __init__(self) -> None:
        super().__init__()
        self._xy = np.empty((0, 2))
        self._boundary: shapely.Geometry | None = None
        self.setMinimumSize(260, 120)

    def show_points(self, xy: np.ndarray, boundary: shapely.Geometry | None) -> None:
        xy = xy[subsample(len(xy), MOST_POINTS)]
        self._xy, self._boundary = xy[np.isfinite(xy).all(axis=1)], boundary
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        boxes = [
            *([bounds_of(self._xy)] if len(self._xy) else []),
            *([self._boundary.bounds] if self._boundary else []),
        ]
        with painting(self) as painter:
            painter.fillRect(self.rect(), QColor(PAPER))
            if not boxes:
                return
            view = View(width=self.width(), height=self.height()).fitted(joined_box(boxes), (12, 12, 12, 34))
            if self._boundary:
                painter.fillPath(area_path(self._boundary, view), QColor("#bfe0ef"))
                painter.strokePath(area_path(self._boundary, view), pen("#37474f"))
            if len(self._xy):
                painter.setPen(pen("#8c2d04", 2 if len(self._xy) > 300 else 4))
                painter.drawPointsNp(*view.to_pixels(self._xy).T.copy())
            draw_scale_bar(painter, 14, view.height - 28, view.scale, view.width / 3)


def decimal_choice(run: Callable[[Any], object]) -> Choice:
    return Choice(
        {None: tr("Automatic"), ".": "1,234.5", ",": "1.234,5"},
        tr("Whether the point or the comma marks decimals"),
        run,
    )


def kind_choice(run: Callable[[Any], object], **more: str) -> Choice:
    return Choice(
        {"elevation": tr("Bed elevation"), "depth": tr("Depth"), **more}, tr("Depths may be positive or negative"), run
    )


def zone_choice(run: Callable[[Any], object]) -> Choice:
    """Indonesia's zones come first."""
    hours = sorted({*range(-11, 15), -3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5} - {0})
    zones = ["WIB", "WITA", "WIT", "UTC", *(zone_name(round(each * HOUR)) for each in hours)]
    tip = tr("The time zone of the gauge or of the soundings, whichever names none")
    return Choice({None: tr("Automatic")} | {zone: zone for zone in zones}, tip, run)


def draft_field(run: Callable[[Any], object], draft: float | None, empty: str = "") -> NumberField:
    return NumberField(tr("The transducer's depth, added to every sounding"), run, draft, empty, low=-20, high=20)


def unit_choice(run: Callable[[Any], object]) -> Choice:
    return Choice({unit: unit for unit in METRES if unit != "km"}, tr("The unit of this column"), run)


class PreviewDialog(Dialog):
    """The first rows of a file, settings beside a plot, and the account of reading it with those settings."""

    def __init__(self, context: Context, name: str) -> None:
        super().__init__(context.window, tr("Import {file}", file=name), tr("Import"))
        self.context, self._name = context, name
        self.rows, self.plot, self.account = TableView(context), PointPreview(), text_view()
        self.account.setFixedHeight(104)
        self.rows.setFixedHeight(128)
        self.finished.connect(lambda: context.jobs.cancel("preview"))

    def arrange(self, settings: QLayout, then: Callable[[], object], under_plot: QWidget | None = None) -> None:
        panel = boxed(settings)
        panel.setFixedWidth(440)
        right = column(self.plot, under_plot, stretch=self.plot) if under_plot else self.plot
        middle = row(panel, right, stretch=right)
        self.resize(880, 620)
        self.present(column(self.rows, middle, self.account, stretch=middle), then)
        self.plot.setFocus()  # which leaves Enter to the Import button

    def show_rows(self, table: SourceTable) -> None:
        self.rows.show_table(first_rows(table))

    def preview(self, read: Callable[[Progress], Any], show: Callable[[Any], object]) -> None:
        """Import waits until the settings in force have been tried."""
        self.ok.setEnabled(False)
        self.context.jobs.run("preview", tr("Reading {file}", file=self._name), read, show)

    def report(self, notes: Sequence[str | Finding], problems: Sequence[str | Finding], usable: bool) -> None:
        said, marked = list(map(str, notes)), [f"⚠ {each}" for each in problems]
        self.account.setPlainText(without_options("\n".join(said + marked if len(marked) > 2 else marked + said)))
        self.ok.setEnabled(usable)
