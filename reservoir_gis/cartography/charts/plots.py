"""Plots on paper and in files."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import INK, STEPS
from reservoir_gis.cartography.drawing.lettering import CENTRE, RIGHT, shortened, text_width, write
from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.model.chart import BAND_OPACITY, Chart, Series
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.support.text import short_number

SIZE = 11


def _limits(values: list[np.ndarray]) -> tuple[float, float]:
    known = np.concatenate([*values, []])
    known = known[np.isfinite(known)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
    is_flat = high - low <= 1e-9 * abs(high)
    margin = max(0.01 * abs(high), 0.5) if is_flat else 0.05 * (high - low)
    return float(low if low == 0 else low - margin), float(high + margin)


def _ticks(limits: tuple[float, float], most: float) -> dict[float, str]:
    step = round_up((limits[1] - limits[0]) / max(most, 2), STEPS)
    return {float(value): short_number(value, 8) for value in multiples(*limits, step)}


def _draw_series(painter: QPainter, series: Series, x: np.ndarray, y: np.ndarray, base: float, unit: float) -> None:
    known = np.isfinite(x + y)
    if series.style == "band":
        painter.fillPath(path_of(np.column_stack([x, y])[known]), faded(series.colour, BAND_OPACITY))
    if series.style == "bars":
        width = series.bar_width * unit
        for left, top in zip(x[known] - width / 2, y[known]):
            painter.fillRect(QRectF(left, top, width, base - top).normalized(), QColor(series.colour))
    if series.style in ("line", "dashed", "marked"):
        path = path_of(np.column_stack([x, y])[known], np.cumsum(~known)[known])
        dashed = series.style == "dashed"
        painter.strokePath(path, pen(series.colour, 1.2 if dashed else 1.7, dashed))
    if series.style in ("points", "marked") and known.any():
        painter.setPen(pen(series.colour, series.dot))
        painter.drawPointsNp(x[known], y[known])
    for text, across, down in zip(series.tags, x, y):
        write(painter, across, down - 9, text, 9, CENTRE)


def _draw_legend(painter: QPainter, chart: Chart, box: QRectF) -> float:
    """In rows under the title. Returns its height."""
    named = [series for series in chart.series if series.name]
    x, y = box.left(), box.top() + 9
    for series in named:
        name = shortened(series.name, box.width() - 40, SIZE)
        width = text_width(name, SIZE) + 38
        if x + width > box.right() and x > box.left():
            x, y = box.left(), y + 16
        if series.style == "band":
            painter.fillRect(QRectF(x, y - 5, 18, 10), faded(series.colour, BAND_OPACITY))
        else:
            style = "points" if series.style == "bars" else series.style
            symbol = Series("", series.x[:1], series.y[:1], style, series.colour)
            across = np.array([x + 9.0] if style == "points" else [x, x + 18.0])
            _draw_series(painter, symbol, across, np.full(len(across), y), 0, 1)
        write(painter, x + 24, y, name, SIZE)
        x += width
    return y - box.top() + 12 if named else 0


def _axis_limits(chart: Chart) -> tuple[tuple[float, float], tuple[float, float]]:
    """Return the limits of x and of y. They take in the whole of each bar, down to zero."""
    x_values = [series.x for series in chart.series]
    y_values = [series.y for series in chart.series] + [chart.headroom]
    for series in chart.series:
        if series.style == "bars":
            x_values += [series.x - series.bar_width / 2, series.x + series.bar_width / 2]
            y_values.append(np.zeros(1))
    return _limits(x_values), _limits(y_values)


def draw_chart(painter: QPainter, chart: Chart, box: QRectF) -> None:
    """Draw a chart within a box, with its title, legend and axes."""
    write(painter, box.left(), box.top() + 9, shortened(chart.title, box.width(), 13, True), 13, bold=True)
    top = 26 + _draw_legend(painter, chart, box.adjusted(0, 22, 0, 0))
    xs, ys = _axis_limits(chart)
    y_ticks = _ticks(ys, (box.height() - top - 40) / 34) if chart.y_label else {}
    widest_tick = max((text_width(text, SIZE) for text in y_ticks.values()), default=0)
    plot = box.adjusted(widest_tick + 28, top, -26, -40)
    x_unit = plot.width() / (xs[1] - xs[0])
    y_unit = plot.height() / (ys[1] - ys[0])
    for value, text in y_ticks.items():
        y = plot.bottom() - (value - ys[0]) * y_unit
        painter.setPen(pen("#dfe3e7", 0.6))
        painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
        write(painter, plot.left() - 5, y, text, SIZE, RIGHT)
    x_ticks = _ticks(xs, plot.width() / (text_width(short_number(xs[1], 0), SIZE) + 42)) if chart.x_label else {}
    if chart.x_is_year:
        x_ticks = {value: f"{value:.0f}" for value in x_ticks if value % 1 == 0}
    for value, text in x_ticks.items():
        x = plot.left() + (value - xs[0]) * x_unit
        painter.setPen(pen("#dfe3e7", 0.6))
        painter.drawLine(QLineF(x, plot.top(), x, plot.bottom()))
        write(painter, x, plot.bottom() + 11, text, SIZE, CENTRE)
    write(painter, plot.center().x(), box.bottom() - 10, shortened(chart.x_label, box.width(), SIZE), SIZE, CENTRE)
    with QPainterStateGuard(painter):
        painter.translate(box.left() + 8, plot.center().y())
        painter.rotate(-90)
        write(painter, 0, 0, shortened(chart.y_label, box.height() - top, SIZE), SIZE, CENTRE)
    for series in sorted(chart.series, key=lambda each: each.style != "band"):
        across = plot.left() + (series.x - xs[0]) * x_unit
        down = plot.bottom() - (series.y - ys[0]) * y_unit
        _draw_series(painter, series, across, down, plot.bottom() + ys[0] * y_unit, x_unit)
    painter.setPen(pen(INK, 0.7))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(plot)
