"""`variogram`: measure, fit and test."""

from pathlib import Path
from typing import Annotated

from typer import Option

from reservoir_gis.cli.options import MethodOptions, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number


def variogram(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    method: MethodOptions,
    progress: Progress,
    direction: Annotated[float | None, Option(help="List the lags along this bearing, within 22.5°.")] = None,
    out: Annotated[Path | None, Option(metavar="TABLE", help="The lags, as .csv or .xlsx.")] = None,
) -> Outcome:
    """Fit a variogram, and test it with Q1 and Q2."""
    from reservoir_gis.cli.loading import load_project
    from reservoir_gis.formats.tables.writing import write_table
    from reservoir_gis.model.variogram import describe_variogram
    from reservoir_gis.workflows.geostatistics.variogram_views import lag_table
    from reservoir_gis.workflows.geostatistics.variograms import sampling_findings, tested, verdict
    from reservoir_gis.workflows.mapping.variogram import fitted_variogram, lags_of

    project, warnings = load_project(soundings, reading, shoreline, method, progress.part(0, 0.3))
    scope = project.shown
    points = scope.survey.used
    settings = scope.settings
    fit = fitted_variogram(points, settings, progress.part(0.3, 0.9))
    lags = lags_of(points, settings, direction)
    model = fit.variogram
    test = tested(points, settings, fit.variogram)
    if out:
        write_table(out, lag_table(lags, model))
    data = {name: getattr(model, name) for name in ("model", "nugget", "partial_sill", "range")}
    data |= {
        "fit": settings.fit,
        "how": fit.how,
        "q1": test.q1,
        "q2": test.q2,
        "normality": test.normality,
        "valid": test.valid,
    }
    data["lags"] = [
        {"lag": h, "gamma": gamma, "pairs": pairs} for h, gamma, pairs in zip(lags.distance, lags.gamma, lags.pairs)
    ]
    lines = [*table_lines(lag_table(lags, model)), f"{describe_variogram(model).text[:-1]} ({fit.how})."]
    lines.append(f"Q1 = {number(test.q1, 4)}; Q2 = {number(test.q2, 4)}. {verdict(test)}")
    return Outcome(data, lines, warnings + sampling_findings(points))
