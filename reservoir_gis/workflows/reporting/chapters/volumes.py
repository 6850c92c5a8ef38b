"""The chapters on storage, sediment and the forecast. Their tables are the very ones that the window shows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reservoir_gis.model.table import Table
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, rough_volume_text, supported_decimals, tr
from reservoir_gis.workflows.reporting.document import Block, Heading, Unprinted
from reservoir_gis.workflows.reporting.study import Study, pit_top
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.forecast import FARTHEST, Forecast
from reservoir_gis.workflows.sediment.forecast_views import forecast_chart, forecast_tables
from reservoir_gis.workflows.sediment.results import sediment_results
from reservoir_gis.workflows.storage.charts import curve_charts
from reservoir_gis.workflows.storage.lookup import lookup_table
from reservoir_gis.workflows.storage.tables import capacity_table, cross_checks, storage_summary

MOST_ROWS = 1500  # of one table on paper: about 25 pages


def storage(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the storage zones, the curves, and the checks on the arithmetic."""
    yield storage_summary(study.scope, study.capacity)
    yield from curve_charts(study.scope, study.capacity)
    checks = cross_checks(study.scope.survey, study.capacity)
    why = tr(
        "As a check on the arithmetic, the volume was also found as older reports do. The first row is the one used."
    )
    if len(checks) > 2:
        why += " " + tr("End areas leave out the water beyond the outer lines, and suit only parallel lines.")
    yield why
    yield checks


def sediment(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the tables and plots of the comparison, and of the capacity over the years."""
    tables, charts, notes = sediment_results(study.scope)
    if notes:
        yield " ".join([*notes, tr("Figures are rounded to suit their error, so they may not add up exactly.")])
    for table in tables:
        yield table
        yield from (chart for chart in charts if chart.title == table.title)
    if any(chart.x_is_year for chart in charts):
        yield (
            tr("The share lost is counted from the first row, and the loss a year from the row above.")
            + " "
            + tr(
                "A negative loss is a gain. Between sources of different kinds it may come from their errors alone. "
                "Two surveys can share much of their error, so their difference may be surer than either capacity."
            )
        )


def planning_year(study: Study) -> Iterator[str]:
    """Yield the year to plan for and why the estimates differ, if there are two of when silt becomes a trouble."""
    forecast = study.forecast
    reservoir = study.scope.reservoir
    if isinstance(forecast, str) or forecast.intake_year is None or not reservoir.compared:
        return
    life = sediment_of(reservoir).life
    since = reservoir.compared[1].year
    if life is None or since is None:
        return
    years = min(life.years, FARTHEST)
    full = since + round(years, min(supported_decimals(max(years, 1)), 0))
    if (sooner := int(min(full, forecast.intake_year))) < since + FARTHEST:
        yield tr("Plan for silt at the intake by about {year}, the sooner of two estimates.", year=str(sooner))
    yield tr(
        "One carries the measured loss of dead storage forward. The other spreads new silt over all levels by a "
        "standard pattern. They are alternatives, and the later one is no promise that the intake stays clear."
    )


def _trapping(forecast: Forecast) -> str:
    if (trapped := forecast.outlooks[0].trap_efficiency) is None:
        return tr("The yearly inflow is not stated, so the share of silt that the reservoir traps is not known.")
    return tr(
        "The reservoir traps about {share}% of the silt that flows in. This is not measured: it is read from Brune's "
        "curve, for the capacity and a yearly inflow of {inflow}.",
        share=number(100 * trapped),
        inflow=rough_volume_text(forecast.reservoir.catchment.inflow or 0),
    )


def forecast_chapter(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the trap efficiency and the forecast; nothing if none could be made."""
    forecast = study.forecast
    if isinstance(forecast, str):
        return
    summary, *details, basis = forecast_tables(forecast)
    yield Heading(tr("Trap efficiency"))
    yield _trapping(forecast)
    yield Heading(tr("Forecast"))
    yield tr("The forecast carries the past rate of silting forward. It is a guide for planning, not a measurement.")
    yield summary
    yield " ".join(planning_year(study))
    if forecast.yield_mm:
        yield tr("The specific yield is the silt that the catchment sheds in a year, spread over its whole area.")
    yield basis
    yield forecast_chart(forecast)
    note = tr("The deepest place stands for the bed at the dam.")
    if forecast.outlooks[-1].interval:
        note += " " + tr("“If faster” and “If slower” are the gross storage at the two ends of the rate's interval.")
    yield note
    yield from details
    if forecast.hindcasts:
        yield tr(
            "In the trial on the past, each capacity was predicted from the two before it. “Measured” is that year's "
            "survey or table. The last column is the worst miss along the curve, as a share of the capacity."
        )


def _printed(table: Table) -> Iterator[Block]:
    if len(table) <= MOST_ROWS:
        yield table
    else:
        yield tr("The table has {count} rows, so only the workbook holds it.", count=number(len(table)))
        yield Unprinted(table)


def _digits_note(study: Study) -> str:
    return tr(
        "The table keeps more digits than the survey supports, so that small changes of level can be read from it. "
        "The capacity at {level} m is {volume}.",
        level=number(study.capacity.levels.full, 2),
        volume=study.capacity.gross,
    )


def capacity_appendix(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the table of area and capacity by level."""
    yield _digits_note(study)
    step = study.project.display.capacity_step
    yield from _printed(capacity_table(study.capacity.curve.storage, study.capacity.levels.top, step))


def lookup_appendix(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the table of capacity by centimetre. The rows of a narrow pit go only into the workbook."""
    how = tr("Take the row at or just below the water level, and the column with the centimetres that remain.")
    yield f"{how} {_digits_note(study)}"
    table = lookup_table(study.capacity.curve.storage, study.capacity.levels.top)
    if (pit := pit_top(study.scope)) is not None:
        yield tr("Below {level} m there is almost no water, so only the workbook has those rows.", level=number(pit, 1))
        yield Unprinted(replace(table, title=tr("Whole lookup table")))
        table = table.take(np.flatnonzero(table.columns[0].values > pit - 0.05))
    yield from _printed(table)
