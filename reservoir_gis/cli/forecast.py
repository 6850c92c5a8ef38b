"""`forecast`: the capacity in years to come."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from reservoir_gis.cli.options import ProjectFile
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.findings import notes_in
from reservoir_gis.support.progress import Progress

if TYPE_CHECKING:
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.workflows.sediment.forecast import Forecast, Hindcast, Outlook


@dataclass(frozen=True)
class CatchmentOptions:
    """The options that a forecast needs beside the capacities."""

    catchment: Annotated[float | None, Option(help="The catchment's area in km².")] = None
    inflow: Annotated[float | None, Option(help="The mean inflow of water, in million m³ a year.")] = None
    density: Annotated[float | None, Option(help="The dry density of the silt in t/m³.")] = None
    intake: Annotated[float | None, Option(help="The intake's level in metres; low water if not given.")] = None
    type: Annotated[
        Literal["I", "II", "III", "IV"] | None,
        Option("--type", case_sensitive=False, help="How silt spreads; else from the earliest curve."),
    ] = None

    def put_into(self, scope: "Scope") -> "Scope":
        """Return the scope with the figures that were given."""
        from reservoir_gis.workflows.editing.catchment import ForecastInput, with_forecast_input, with_reservoir_type

        for name, typed in zip(ForecastInput, (self.catchment, self.inflow, self.density, self.intake)):
            if typed is not None:
                scope = with_forecast_input(scope, name, typed)
        return with_reservoir_type(scope, self.type) if self.type else scope


def _row(outlook: "Outlook", low_water: float | None) -> dict[str, Any]:
    return {
        "years": outlook.years,
        "year": outlook.year,
        "volume_m3": outlook.curve.gross,
        "volume_interval_m3": outlook.interval,
        "dead_m3": None if low_water is None else outlook.curve.at(low_water),
        "bed_level": outlook.bed,
        "trap_efficiency": outlook.trap_efficiency,
    }


def _trial(hindcast: "Hindcast") -> dict[str, Any]:
    return {
        "from": [int(hindcast.first.when), int(hindcast.second.when)],
        "year": int(hindcast.third.when),
        "predicted_m3": hindcast.predicted,
        "measured_m3": hindcast.third.gross,
        "curve_error_m3": hindcast.curve_error,
    }


def _data(result: "Forecast") -> dict[str, Any]:
    return {
        "table": [_row(each, result.low_water) for each in result.outlooks],
        "rate_m3_per_year": result.rate.value,
        "trap_efficiency": result.outlooks[0].trap_efficiency,
        "yield_mm_per_year": result.yield_mm,
        "yield_t_per_km2_year": result.yield_tonnes,
        "reservoir_type": result.kind,
        "intake_level": result.intake,
        "intake_year": result.intake_year,
        "intake_year_interval": result.intake_range,
        "hindcasts": list(map(_trial, result.hindcasts)),
    }


def forecast(
    progress: Progress,
    file: ProjectFile,
    figures: CatchmentOptions,
    years: Annotated[int, Option(min=1, max=1000, help="How many years after the latest capacity.")] = 50,
    reservoir: Annotated[str | None, Option(help="Which reservoir.")] = None,
    out: Annotated[Path | None, Option(metavar="TABLE", help="The future curves, as .csv or .xlsx.")] = None,
) -> Outcome:
    """Project the capacity, and the year when silt reaches the intake. The project is not changed."""
    from reservoir_gis.cli.choosing import chosen
    from reservoir_gis.formats.tables.writing import write_table
    from reservoir_gis.project.file import open_project
    from reservoir_gis.workflows.sediment.forecast import forecast_of
    from reservoir_gis.workflows.sediment.forecast_views import forecast_tables
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    scope = figures.put_into(chosen(open_project(file), reservoir).shown)
    result = forecast_of(bring_up_to_date(scope, Purpose.FORECAST, progress), years)
    summary, by_year, by_level, *trials, _ = forecast_tables(result)
    if out:
        write_table(out, by_level)
    lines = [line for table in (summary, by_year, *trials) for line in (table.title, *table_lines(table), "")]
    return Outcome(_data(result), [*lines, *map(str, notes_in(result.findings))], summary.findings)
