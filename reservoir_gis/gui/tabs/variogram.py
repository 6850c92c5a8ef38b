"""The Variogram tab: the model, the trend, and the models compared. It edits the kriging settings directly."""

from dataclasses import replace
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QStackedLayout

from reservoir_gis.compute.variogram.empirical import Lags
from reservoir_gis.gui.actions import needs_soundings
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import TablePicker, export_table
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, NumberField, boxed, button, column, form, label, row, stacked
from reservoir_gis.model.chart import Chart, colour
from reservoir_gis.model.settings import Method, drift_names, fit_names
from reservoir_gis.model.table import Table
from reservoir_gis.model.variogram import Variogram, model_names
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.geostatistics import variogram_views as views
from reservoir_gis.workflows.geostatistics.variograms import (
    Comparison,
    compare_variograms,
    sampling_findings,
    tested,
    tests_note,
    verdict,
    what_to_try,
)
from reservoir_gis.workflows.mapping.variogram import fitted_variogram, lags_of

_PARAMETERS = ("nugget", "partial_sill", "range")


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


class VariogramTab(Tab):
    key = TabKey.VARIOGRAM
    kept = ("page", "direction", "turn")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._shown: tuple[Variogram, Lags] | None = None
        self._comparison: Comparison | None = None
        self._hold_axes = False
        pages = {"model": tr("Model"), "trend": tr("Statistics and trend"), "compare": tr("Compare models")}
        self.page = Choice(pages, run=lambda _: self.refresh())
        self.model = Choice(
            {None: tr("Automatic"), **model_names()}, tr("The variogram model"), partial(self._set, "model")
        )
        self.fit = Choice(fit_names(), tr("How the model is fitted"), self._choose_fit)
        self.drift = Choice(
            drift_names(), tr("A trend in position, under the local variation"), partial(self._set, "drift")
        )
        self._stack = QStackedLayout()
        for page in (self._model_page(), self._trend_page(), self._compare_page()):
            self._stack.addWidget(page)
        krige = button(tr("Krige with this"), self._krige, tr("Make the map by kriging, with this variogram"))
        self.arrange(Bar(self.page, self.model, self.fit, row(tr("Drift"), self.drift), krige), boxed(self._stack))

    def _model_page(self) -> Any:
        self.plot, self.verdict, automatic = Plot(self.context), label(), tr("automatic")
        titles = tr("Nugget"), tr("Partial sill"), tr("Range (m)")
        tip = tr("Type a value, or drag a handle on the plot")
        self.fields = {
            name: NumberField(tip, partial(self._by_hand, name), low=1e-6 * (name == "range"), high=1e15)
            for name in _PARAMETERS
        }
        more: dict[str, tuple[str, str, dict[str, Any]]] = {
            "lag": (tr("Lag (m)"), tr("The width of a bin"), {"empty": automatic, "low": 1e-3, "high": 1e7}),
            "cutoff": (tr("Cutoff (m)"), tr("The longest distance"), {"empty": automatic, "low": 1e-3, "high": 1e7}),
            "ellipse_ratio": (
                tr("Anisotropy"),
                tr("The range along the bearing over the range across it"),
                {"low": 1, "high": 1000},
            ),
            "ellipse_angle": (
                tr("Bearing (°)"),
                tr("The ellipse's long axis, clockwise from north"),
                {"low": -360, "high": 360},
            ),
        }
        self._settings = {
            name: NumberField(hint, partial(self._set, name), **limits) for name, (_, hint, limits) in more.items()
        }
        self.direction = Choice(
            {None: tr("All")} | {float(a): f"{a}°" for a in (0, 45, 90, 135)},
            tr("Show only the pairs along one bearing"),
            lambda _: self.refresh(),
        ).narrow()
        left = form(*zip(titles, self.fields.values()), (tr("Direction"), self.direction))
        right = form(*((more[name][0], field) for name, field in self._settings.items()))
        self.handles = [
            pg.TargetItem(size=12, symbol="s", pen=colour(1), brush=pg.mkBrush(colour(1) + "60")) for _ in range(2)
        ]
        for handle in self.handles:
            self.plot.plot.addItem(handle, ignoreBounds=True)
            handle.sigPositionChanged.connect(self._dragging)
            handle.sigPositionChangeFinished.connect(self._dragged)
        self.plot.choice.chosen.connect(self._place_handles)
        self.plot.add_button(tr("Export table…"), self._export_lags)
        plot = stacked((self.plot, 1))
        plot.setMinimumHeight(200)
        return boxed(column(plot, row(left, right), self.verdict, stretch=plot))

    def _export_lags(self) -> None:
        if self._shown:
            export_table(self.context, views.lag_table(self._shown[1], self._shown[0]))

    def _trend_page(self) -> Any:
        self.statistics, self.trends, self.advice = TablePicker(self.context), Plot(self.context), label()
        self.turn = QSlider(Qt.Orientation.Horizontal)
        self.turn.setRange(0, 360)
        self.turn.setValue(30)
        self.turn.valueChanged.connect(self.follow)
        self._turning = boxed(row(tr("Turn the 3D plot"), self.turn))
        self.trends.choice.chosen.connect(self._offer_turning)
        body = stacked((self.statistics, 2), (self.trends, 3))
        return boxed(column(self.advice, body, self._turning, stretch=body))

    def _offer_turning(self, *_: object) -> None:
        self._turning.setVisible(self.trends.choice.value == 2)

    def _compare_page(self) -> Any:
        self.models = TablePicker(self.context)
        self.models.view.clicked.connect(self._use_row)
        self.models.view.activated.connect(self._use_row)
        hint = tr("Click a row to use it. RMSE is by leaving out one point at a time.")
        advice = tr("Survey lines often fail every test; the Automatic method needs no variogram.")
        meaning = tr("Q1 is near 0 if a model has no bias. Q2 is near 1 if it expects errors of the right size.")
        return stacked((boxed(column(self.models, label(f"{hint} {meaning} {advice}"))), 1))

    def _set(self, name: str, value: Any) -> None:
        self.document.set_method(**{name: value})

    def _choose_fit(self, fit: str) -> None:
        self.document.set_method(fit=fit, **dict.fromkeys(_PARAMETERS))

    def _by_hand(self, name: str, value: float) -> None:
        if self._shown:
            self._use_by_hand(replace(self._shown[0], **{name: value}))  # type: ignore[arg-type]

    def _use_by_hand(self, model: Variogram) -> None:
        self.document.set_method(
            fit="manual", model=model.model, **{name: getattr(model, name) for name in _PARAMETERS}
        )

    def _handled(self, model: Variogram) -> Variogram:
        nugget, sill = max(self.handles[0].pos().y(), 0), self.handles[1].pos()
        return replace(
            model,
            nugget=_rounded(nugget),
            partial_sill=_rounded(max(sill.y() - nugget, 0)),
            range=_rounded(max(sill.x(), 1e-3)),
        )

    def _dragging(self, handle: Any) -> None:
        if self._shown and handle.moving:
            self.plot.plot.disableAutoRange()
            self.plot.show_chart(views.variogram_chart(self._shown[1], self._handled(self._shown[0])), rescale=False)

    def _dragged(self) -> None:
        if self._shown:
            self._hold_axes = True
            self._use_by_hand(self._handled(self._shown[0]))

    def _place_handles(self) -> None:
        if self._shown:
            model, lags = self._shown
            for handle, place in zip(self.handles, ((0, model.nugget), (model.range, model.sill))):
                handle.setPos(*place)
                handle.setVisible(self.plot.choice.value == 0 and self.direction.value is None)
            if self.handles[1].isVisible() and not self._hold_axes:  # keep the handle in reach, unless it is far away
                right = min(max(model.range, lags.distance.max(initial=1)), 3 * lags.distance.max(initial=1))
                self.plot.plot.setRange(
                    xRange=(0, right),
                    yRange=(
                        0,
                        1.08 * max(lags.gamma.max(initial=0), float(model(right)), model.sill * (model.range <= right))
                        or 1,
                    ),
                )
        self._hold_axes = False

    def _use_row(self, index: Any) -> None:
        if self._comparison:
            chosen = self._comparison.settings[index.row()]
            self.document.set_method(
                **vars(chosen) | {"method": Method.KRIGING, "cell": self.context.project.settings.cell}
            )

    def _krige(self) -> None:
        if self.page.value == "compare" and self._comparison and not len(self.models.view.chosen_rows()):
            self._use_row(self.models.view.rows.index(self._comparison.best, 0))
        self.document.set_method(method=Method.KRIGING)
        if not needs_soundings(self.context):
            start_map(self.context)

    def refresh(self) -> None:
        survey = self.context.scope.survey
        settings = self.context.scope.settings
        if needs_soundings(self.context):
            self.explain(needs_soundings(self.context))
            return
        for name, widget in {"model": self.model, "fit": self.fit, "drift": self.drift, **self._settings}.items():
            widget.show_value(getattr(settings, name))  # type: ignore[attr-defined]
        self._stack.setCurrentIndex(self.page.currentIndex())
        points, bearing, azimuth, text = (
            survey.used,
            self.direction.value,
            self.turn.value(),
            tr("Fitting the variogram"),
        )

        def model(progress: Progress) -> tuple[Variogram, Lags, list[Chart], str]:
            fit, lags = fitted_variogram(points, settings, progress), lags_of(points, settings, bearing)
            test = tested(points, settings, fit.variogram)
            words = [
                tr("Fitted: {how}.", how=fit.how),
                f"Q1 = {number(test.q1, 3)}; Q2 = {number(test.q2, 3)}.",
                verdict(test),
                what_to_try(test),
                tests_note(test),
            ]
            charts = [
                views.variogram_chart(lags, fit.variogram, bearing),
                views.cloud_chart(points, settings.drift, bearing),
            ]
            return fit.variogram, lags, charts, " ".join([*filter(None, words), *map(str, sampling_findings(points))])

        def trend(_: Progress) -> tuple[Table, list[Chart], str]:
            suggested, advice = views.suggested_drift(points)
            drift = suggested if settings.drift == "none" else settings.drift
            charts = [views.trend_chart(points, axis, drift, survey.value_name) for axis in (0, 1)]
            return views.statistics_table(points.z), [*charts, views.trend_chart_3d(points, drift, azimuth)], advice

        if self.page.value == "model":
            self.compute((points, settings, bearing), text, model, lambda found: self._show_model(*found))
        elif self.page.value == "trend":
            self.compute((points, settings.drift, azimuth), text, trend, lambda found: self._show_trend(*found))
        else:  # using a row must not compute the table again
            same = settings if settings.fit == "manual" else replace(settings, model=None, fit="wls")
            self.compute(
                (points, replace(same, method=Method.KRIGING)),
                text,
                partial(compare_variograms, points, settings),
                self._show_comparison,
            )

    def _show_model(self, model: Variogram, lags: Lags, charts: list[Chart], words: str) -> None:
        self._shown = model, lags
        self.plot.show_charts(charts, rescale=not self._hold_axes)
        self.verdict.setText(words)
        for name, field in self.fields.items():
            field.show_value(_rounded(getattr(model, name)))
        self._place_handles()

    def _show_trend(self, table: Table, charts: list[Chart], advice: str) -> None:
        self.statistics.show_tables([table])
        self.trends.show_charts(charts)
        self.advice.setText(advice)
        self._offer_turning()

    def _show_comparison(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self.models.show_tables([comparison.table])
