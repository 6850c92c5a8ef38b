"""A forecast as the tables and plots that the window, the report and the command line show."""

import math
from dataclasses import replace

import numpy as np

from reservoir_gis.model.chart import Chart, Series
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.model.table import Column, Figure, Table, facts_table, metres_figure, share_figure, volume_figure
from reservoir_gis.model.year_colours import spare_colour, year_colour
from reservoir_gis.support.findings import notes_in, warnings_in, weight_names
from reservoir_gis.support.text import number, rough_volume_text, tr, without_options
from reservoir_gis.workflows.sediment.forecast import FARTHEST, Forecast
from reservoir_gis.workflows.storage.charts import level_lines


def _two_figures(value: float) -> str:
    return number(float(f"{value:.2g}"), max(1 - math.floor(math.log10(value)), 0))


def intake_year_figure(forecast: Forecast) -> Figure | str:
    """Return the year when silt reaches the intake, with its range; or in words, why there is no such year."""
    if forecast.intake is None:
        return tr("Unknown without the intake's level or low water")
    if forecast.intake_year is None:
        return tr("Already") if forecast.intake <= forecast.outlooks[0].bed else tr("Never")
    last = forecast.outlooks[0].year + FARTHEST
    years = (forecast.intake_year, *(forecast.intake_range or ()))
    best, *ends = (str(int(year)) if year < last else tr("after {year}", year=str(last)) for year in years)
    spread = " " + tr("({low} to {high})", low=ends[0], high=ends[1]) if len(set(ends)) == 2 else ""
    return Figure(best + spread, math.floor(forecast.intake_year), "")


def _yield(forecast: Forecast, value: float | None, unit: str) -> Figure | None:
    if value is None:
        return None
    text = f"{_two_figures(value)} {unit}"
    return Figure(text if forecast.reservoir.catchment.inflow else tr("at least {amount}", amount=text), value, unit)


def _rate(forecast: Forecast) -> Figure:
    rate = forecast.rate
    if rate.margin:
        return volume_figure(rate)
    return Figure(rough_volume_text(rate.value), rate.value, "m³")


def summary_table(forecast: Forecast) -> Table:
    now = forecast.outlooks[0]
    last = forecast.outlooks[-1]
    facts: dict[str, Figure | str | None] = {
        tr("Silt reaches the intake"): intake_year_figure(forecast),
        tr("Intake level"): None if forecast.intake is None else metres_figure(forecast.intake),
        tr("Capacity left in {year}", year=str(last.year)): share_figure(last.curve.gross / now.curve.gross, 0),
        tr("Deposit a year at present"): _rate(forecast),
        tr("Trap efficiency"): None if now.trap_efficiency is None else share_figure(now.trap_efficiency, 0),
        tr("Specific yield"): _yield(forecast, forecast.yield_mm, tr("mm a year")),
        tr("Specific yield by weight"): _yield(forecast, forecast.yield_tonnes, tr("t/km² a year")),
    }
    return facts_table(tr("Forecast"), facts)


def _millions(name: str, volumes: object, gross: float) -> Column:
    """Return a column in million m³, to three figures of the gross capacity. No forecast supports more."""
    return Column(name, np.array(volumes, float) / 1e6, max(8 - math.floor(math.log10(gross)), 0))


def outlook_table(forecast: Forecast) -> Table:
    rows = forecast.outlooks
    low = forecast.low_water
    volumes = {tr("Gross"): np.array([each.curve.gross for each in rows])}
    if rows[-1].interval:
        ends = np.array([each.interval or (math.nan, math.nan) for each in rows])
        volumes |= {tr("If faster"): ends[:, 0], tr("If slower"): ends[:, 1]}
    if low is not None:
        dead = np.array([each.curve.at(low) for each in rows])
        volumes |= {tr("Dead"): dead, tr("Effective"): volumes[tr("Gross")] - dead}
    columns = [
        Column(tr("Year"), [each.year for each in rows]),
        *(_millions(name, values, rows[0].curve.gross) for name, values in volumes.items()),
        Column(tr("Bed at the dam (m)"), [each.bed for each in rows], 1),
    ]
    if forecast.reservoir.catchment.inflow:
        columns.append(Column(tr("Trapped (%)"), [100 * (each.trap_efficiency or 0) for each in rows], 0))
    return Table(tr("Future capacity (million m³)"), columns)


def level_table(forecast: Forecast) -> Table:
    now = forecast.outlooks[0].curve
    bed = now.level[0]
    top = now.level[-1]
    levels = multiples(bed, top, round_up((top - bed) / 20))
    levels = np.r_[levels[levels < top - 1e-9], top]
    columns = [_millions(str(each.year), each.curve.at(levels), now.gross) for each in forecast.outlooks]
    return Table(tr("Future capacity by level (million m³)"), [Column(tr("Elevation (m)"), levels, 2), *columns])


def hindcast_table(forecast: Forecast) -> Table:
    rows = forecast.hindcasts
    gross = forecast.outlooks[0].curve.gross
    measured = np.array([each.third.gross for each in rows])
    predicted = np.array([each.predicted for each in rows])
    on_curve = np.array([each.curve_error for each in rows], float)
    columns = [
        Column(tr("Year"), [int(each.third.when) for each in rows]),
        Column(tr("Predicted from"), [f"{each.first.year}, {each.second.year}" for each in rows]),
        _millions(tr("Predicted"), predicted, gross),
        _millions(tr("Measured"), measured, gross),
        Column(tr("Error (%)"), 100 * (predicted / measured - 1), 1),
        Column(tr("Largest at any level (%)"), 100 * on_curve / measured, 1),
    ]
    return Table(tr("The forecast tried on the past (million m³)"), columns)


def basis_table(forecast: Forecast) -> Table:
    """Return the forecast's own doubts, assumptions and notes."""
    rows = [*warnings_in(forecast.findings), *notes_in(forecast.findings)]
    columns = [
        Column(tr("Kind"), [weight_names()[each.weight] for each in rows]),
        Column(tr("What was found"), [without_options(str(each)) for each in rows]),
    ]
    return Table(tr("What the forecast rests on"), columns)


def forecast_tables(forecast: Forecast) -> list[Table]:
    """Return the tables of a forecast: its summary, capacity by year and by level, any hindcasts, and its basis."""
    tables = [
        summary_table(forecast),
        outlook_table(forecast),
        level_table(forecast),
        hindcast_table(forecast),
        basis_table(forecast),
    ]
    return [replace(table, findings=(*forecast.findings, *forecast.inherited)) for table in tables if len(table)]


def forecast_chart(forecast: Forecast) -> Chart:
    """Return the capacity curves of the present and of each horizon, with the intake's level."""
    series = []
    for n, each in enumerate(forecast.outlooks):
        levels = np.r_[each.bed, each.curve.level[each.curve.level > each.bed]]
        ink = spare_colour(forecast.reservoir, n - 1) if n else year_colour(forecast.reservoir, each.year)
        series.append(Series(str(each.year), each.curve.at(levels) / 1e6, levels, "dashed" if n else "line", ink))
    intake = level_lines({forecast.intake: tr("Intake")}, forecast.outlooks[0].curve.gross / 1e6)
    return Chart(tr("Future capacity curves"), tr("Capacity (million m³)"), tr("Elevation (m)"), series + intake)
