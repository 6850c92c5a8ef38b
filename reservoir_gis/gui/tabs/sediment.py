"""The Sediment tab: two surveys compared, and capacity over the years."""

from functools import partial

from reservoir_gis.gui.commands.mapping import compare_surveys, map_every_survey
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.forecast import ForecastView
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, boxed, button, column, label, row, stacked
from reservoir_gis.model.chart import Chart
from reservoir_gis.model.table import Table
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import comparison_is_current
from reservoir_gis.workflows.sediment.results import sediment_results


class SedimentTab(Tab):
    key = TabKey.SEDIMENT
    kept = ("earlier", "later", "ahead")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._keys: list[str] = []
        self.earlier, self.later = Choice({}, tr("The earlier survey")), Choice({}, tr("The later survey"))
        self.compare = button(tr("Compare"), self._compare)
        self.tables, self.plot, self.notes = TablePicker(context), Plot(context), label()
        every = button(tr("Map every survey"), partial(map_every_survey, context), tr("For the capacity of every year"))
        self.forecast = ForecastView(context)
        self.ahead = button(tr("Forecast"), self.refresh, tr("Show or hide the capacity in years to come"))
        self.ahead.setCheckable(True)
        body = stacked((self.tables, 1), (self.plot, 1))
        self.arrange(
            Bar(row(tr("From"), self.earlier), row(tr("To"), self.later), self.compare, self.ahead, every),
            boxed(column(self.notes, body, stretch=body)),
        )
        self._pages.addWidget(self.forecast)
        self.document.replaced.connect(lambda: self._keys.clear())

    def _compare(self) -> None:
        def in_order_of_time() -> None:
            if comparison := self.context.scope.reservoir.comparison:
                self.earlier.show_value(comparison.earlier)
                self.later.show_value(comparison.later)

        compare_surveys(self.context, (self.earlier.value, self.later.value), in_order_of_time)

    def refresh(self) -> None:
        scope = self.context.scope
        compared = scope.reservoir.compared
        sounded = scope.reservoir.sounded_surveys
        surveys = {survey.key: survey.label for survey in sounded}
        for choice in (self.earlier, self.later):
            choice.offer(surveys)
        if list(surveys) != self._keys and len(surveys) > 1:
            earlier, later = compared or sounded[-2:]
            self.earlier.suggest(earlier.key)
            self.later.suggest(later.key)
        self._keys = list(surveys)
        second = tr("Load a second survey, or import an earlier table in the Capacity tab.")
        self.compare.setEnabled(len(surveys) > 1)
        self.compare.setToolTip("" if len(surveys) > 1 else second)
        if self.ahead.isChecked():
            self.forget()
            self._pages.setCurrentWidget(self.forecast)
            return

        def work(_: object) -> tuple[list[Table], list[Chart], list[str]]:
            tables, charts, notes = sediment_results(scope)
            if compared and not comparison_is_current(scope):
                notes = ["⚠ " + tr("The surveys or the method have changed. Press Compare."), *notes]
            return tables, charts, notes

        def show(found: tuple[list[Table], list[Chart], list[str]]) -> None:
            tables, charts, notes = found
            hint = tr("Choose two surveys, and press Compare.") if len(surveys) > 1 else second
            if tables:
                self.tables.show_tables(tables)
                self.plot.show_charts(charts)
                self.notes.setText(" ".join(notes) or hint)
            else:
                self.explain(hint)

        self.compute(scope, tr("Comparing the surveys"), work, show)
