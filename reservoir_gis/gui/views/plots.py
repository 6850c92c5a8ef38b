"""A chart on screen, which zooms, and exports as a picture or as numbers."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QApplication, QGraphicsPathItem, QMenu, QToolButton, QWidget

from reservoir_gis.cartography.charts.saving import chart_picture, save_chart
from reservoir_gis.cartography.drawing.lettering import font
from reservoir_gis.cartography.drawing.paths import faded, path_of
from reservoir_gis.gui.appearance import is_dark
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.views.tables import copy_table
from reservoir_gis.gui.widgets.fields import Choice, column, label, row
from reservoir_gis.model.chart import BAND_OPACITY, Chart, Series, chart_table
from reservoir_gis.support.text import short_number, tr


class _Axis(pg.AxisItem):
    years = False

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.years:
            return ["" if value % 1 else f"{value:.0f}" for value in values]
        return [short_number(float(value), 8) for value in values]


def _band(series: Series) -> Any:
    known = np.isfinite(series.x + series.y)
    x, y = np.asarray(series.x, float)[known], np.asarray(series.y, float)[known]
    item = QGraphicsPathItem(path_of(np.column_stack([x, y])))
    item.setPen(QPen(Qt.PenStyle.NoPen))
    item.setBrush(faded(series.colour, BAND_OPACITY))
    item.setZValue(-1)
    return item


def _item(series: Series) -> Any:
    if series.style == "band":
        return _band(series)
    if series.style == "bars":
        return pg.BarGraphItem(
            x=series.x, height=series.y, width=series.bar_width, brush=series.colour, pen=pg.mkPen(None)
        )
    dashes = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
    line = None if series.style == "points" else pg.mkPen(series.colour, width=1.6, style=dashes)
    dots = {"symbol": "o", "symbolSize": series.dot, "symbolBrush": series.colour, "symbolPen": None}
    x, y = np.asarray(series.x, float), np.asarray(series.y, float)
    return pg.PlotDataItem(
        x,
        y,
        pen=line,
        connect="finite",
        antialias=len(x) < 2000,
        **(dots if series.style in ("points", "marked") and np.isfinite(x + y).any() else {}),
    )


class Plot(QWidget):
    """`pointed` carries the (x, y) under the mouse. Items that a tab adds to `plot` itself outlive each chart."""

    pointed = Signal(float, float)

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.chart = context, Chart("", "", "", [])
        self._items: list[Any] = []
        self.view = pg.PlotWidget(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.view.setMinimumSize(170, 120)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot = self.view.getPlotItem()
        self.plot.showGrid(x=True, y=True, alpha=0.15)
        self.plot.layout.setContentsMargins(2, 6, 10, 2)
        self.view.scene().sigMouseMoved.connect(self._moved)
        self._title, self._legend, self.save = label(bold=True), label(), QToolButton()
        self._legend.setTextFormat(Qt.TextFormat.RichText)
        self.save.setText(tr("Save plot…"))
        self.save.clicked.connect(self.export)
        self.view.setToolTip(tr("Drag to move, use the wheel to zoom, and double-click to show all."))
        self.view.scene().sigMouseClicked.connect(self._clicked)
        self.menu = QMenu(self)
        self.menu.addAction(tr("Reset the view"), self.reset_view)
        self.menu.addAction(tr("Save plot…"), self.export)
        self.menu.addAction(tr("Copy the picture"), self.copy_picture)
        self.menu.addAction(tr("Copy the data"), self.copy_data)
        self._charts: list[Chart] = []
        self.choice = Choice({}, tr("The plot to show"), lambda place: self.show_chart(self._charts[place])).narrow()
        self.choice.hide()
        self._top = top = row(self._title, self.choice, self.save)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        layout = column(top, self.view, self._legend, stretch=self.view)
        layout.setSpacing(1)
        self.setLayout(layout)

    def add_button(self, text: str, run: Callable[[], object]) -> None:
        """Beside the one that saves the plot."""
        added = QToolButton()
        added.setText(text)
        added.clicked.connect(lambda: run())
        self._top.addWidget(added)

    def _clicked(self, click: Any) -> None:
        if click.button() == Qt.MouseButton.RightButton:
            self.menu.popup(click.screenPos().toQPoint())
        elif click.double():
            self.reset_view()

    def reset_view(self) -> None:
        self.plot.enableAutoRange()

    def copy_picture(self) -> None:
        chart, clipboard = self.chart, QApplication.clipboard()
        self._context.jobs.run("copy", tr("Copying"), lambda _: chart_picture(chart), clipboard.setImage)

    def copy_data(self) -> None:
        copy_table(self._context, partial(chart_table, self.chart))

    def _moved(self, position: QPointF) -> None:
        at = self.plot.vb.mapSceneToView(position)
        self.pointed.emit(at.x(), at.y())

    def show_charts(self, charts: list[Chart], rescale: bool = True) -> None:
        """Several, of which the user picks one by its title."""
        self._charts = charts
        self.choice.offer(dict(enumerate(chart.title for chart in charts)))
        self.choice.setVisible(len(charts) > 1)
        self._title.setVisible(len(charts) == 1)
        self.show_chart(charts[self.choice.value], rescale)

    def show_chart(self, chart: Chart, rescale: bool = True) -> None:
        self.chart = chart
        for item in self._items:
            self.plot.removeItem(item)
        palette = QApplication.palette()
        ink = palette.text().color()
        on_dark = is_dark()
        shown = [replace(s, colour=QColor(s.colour).lighter(135).name()) if on_dark else s for s in chart.series]
        self._items = [_item(series) for series in shown]
        for series in chart.series:
            for text, x, y in zip(series.tags, series.x, series.y):
                self._items.append(pg.TextItem(text, "#aab0b6" if on_dark else "#70777e", anchor=(0.5, 0.95)))
                self._items[-1].setFont(font(10))
                self._items[-1].setPos(x, y)
        if len(headroom := chart.headroom):  # an unseen point, which the automatic range takes in
            tagged = next(series for series in chart.series if len(series.tags))
            self._items.append(pg.PlotDataItem(tagged.x[:1], [np.nanmax(headroom)], pen=pg.mkPen(None)))
        for item in self._items:
            self.plot.addItem(item)
        self.view.setBackground(palette.base().color())
        for side, text in (("bottom", chart.x_label), ("left", chart.y_label)):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.years = chart.x_is_year and side == "bottom"
            axis.setPen(ink)
            axis.setTextPen(ink)
            axis.setLabel(escape(text))
            self.plot.showAxis(side, bool(text))
        self._title.setText(chart.title)
        marks = {"points": "●", "bars": "■", "band": "▒", "dashed": "╍"}
        keys = [
            f'<nobr><span style="color:{s.colour}">{marks.get(s.style, "━")}</span> {escape(s.name)}</nobr>'
            for s in shown
            if s.name
        ]
        self._legend.setText(" &nbsp; ".join(keys))
        self._legend.setVisible(bool(keys))
        if rescale:
            self.plot.enableAutoRange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._items:
            self.show_chart(self.chart, rescale=False)

    def export(self) -> None:
        chart = self.chart
        kinds = {"PNG": (".png",), "SVG": (".svg",), "PDF": (".pdf",)}
        self._context.export(tr("Save plot"), kinds, chart.title, lambda path, _: save_chart(chart, path))
