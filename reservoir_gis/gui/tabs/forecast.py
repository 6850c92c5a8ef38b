"""The forecast, which the Sediment tab shows in place of the comparison when it is asked for."""

from functools import partial

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, NumberField, boxed, column, form, label, stacked
from reservoir_gis.support.findings import warnings_in
from reservoir_gis.support.text import tr, without_options
from reservoir_gis.workflows.editing.catchment import (
    TYPED_RANGES,
    ForecastInput,
    forecast_input_names,
    forecast_inputs,
    with_forecast_input,
    with_reservoir_type,
)
from reservoir_gis.workflows.sediment.forecast import Forecast, forecast_of
from reservoir_gis.workflows.sediment.forecast_views import forecast_chart, forecast_tables

MOST_SENTENCES = 2


class ForecastView(Tab):
    key = "forecast"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        tips = {
            ForecastInput.CATCHMENT_AREA: tr("The land that drains to the dam; it gives the specific yield"),
            ForecastInput.INFLOW: tr("The water that arrives in a mean year; it gives the trap efficiency"),
            ForecastInput.DRY_DENSITY: tr("The dry weight of the settled silt; it gives the yield in tonnes"),
            ForecastInput.INTAKE_LEVEL: tr("The level of the intake's sill; low water if blank"),
        }
        self.fields = {
            name: NumberField(
                tips[name], partial(self._set, name), empty=" ", low=allowed.low, high=allowed.high
            ).compact(60)
            for name, allowed in TYPED_RANGES.items()
        }
        kinds = {
            "": tr("Automatic"),
            "I": tr("I, lake"),
            "II": tr("II, foothill"),
            "III": tr("III, hill"),
            "IV": tr("IV, gorge"),
        }
        self.kind = Choice(
            kinds, tr("How silt spreads over the levels; automatic reads it from the earliest curve"), self._set_kind
        )
        self.tables, self.plot, self.notes = TablePicker(context), Plot(context), label()
        body = stacked((self.tables, 1), (self.plot, 1))
        rows = [(title, self.fields[name]) for name, title in forecast_input_names().items()]
        bar = Bar(form(*rows[:2]), form(*rows[2:]), form((tr("Type"), self.kind)))
        self.arrange(bar, boxed(column(self.notes, body, stretch=body)))
        if layout := self.layout():
            layout.setContentsMargins(0, 0, 0, 0)  # the Sediment tab has a margin already

    def _set(self, name: ForecastInput, typed: float | None) -> None:
        self.context.edit(forecast_input_names()[name], with_forecast_input(self.context.scope, name, typed))

    def _set_kind(self, kind: str) -> None:
        self.context.edit(tr("Type"), with_reservoir_type(self.context.scope, kind))

    def refresh(self) -> None:
        scope = self.context.scope
        for name, value in forecast_inputs(scope.reservoir).items():
            self.fields[name].show_value(value)
        self.kind.show_value(scope.reservoir.design.kind)
        self.compute(scope, tr("Forecast"), lambda _: forecast_of(scope), self._show)

    def _show(self, found: Forecast) -> None:
        self.tables.show_tables(forecast_tables(found))
        self.plot.show_charts([forecast_chart(found)])
        warnings = warnings_in(found.findings)
        said = ["⚠ " * (each.weight == "doubt") + without_options(str(each)) for each in warnings]
        more = [tr("And {count} more.", count=len(said) - MOST_SENTENCES)] if len(said) > MOST_SENTENCES else []
        self.notes.setText(" ".join([*said[:MOST_SENTENCES], *more]))
        self.notes.setToolTip("\n".join(said))
