"""The results that several chapters of a report quote. Each is worked out once, so that it has one value."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reservoir_gis.model.checks import MapStandard
from reservoir_gis.model.display import Theme
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr, without_options
from reservoir_gis.workflows.accuracy.map_test import Tested, assess, has_checks
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.geostatistics.evaluating import Evaluation, evaluate_each
from reservoir_gis.workflows.reporting.document import MapFigure
from reservoir_gis.workflows.reporting.findings import all_findings, not_yet_said
from reservoir_gis.workflows.sediment.forecast import Forecast, forecast_of
from reservoir_gis.workflows.storage.capacity import Capacity, capacity_of
from reservoir_gis.workflows.storage.curve import curve_of, whole_storage
from reservoir_gis.workflows.storage.sections import SectionLine

LEAST_DISAGREEMENT = 0.02  # of a capacity; tables are seldom better than that
PIT_DEPTH = 0.3  # a narrow pit takes up more than this share of the depth,
PIT_VOLUME = 0.001  # yet holds only this share of the water


@dataclass(frozen=True, eq=False)
class Study:
    """What a report is written from. In place of a forecast or a test that is missing stands the reason.

    `project` gives the user's choices for maps and tables. The figures come from `scope` alone.
    """

    project: Project
    scope: Scope
    capacity: Capacity
    evaluation: Evaluation | None
    forecast: Forecast | str
    tested: Tested | str

    def map_figure(self, title: str, theme: Theme, lines: tuple[SectionLine, ...] = ()) -> MapFigure:
        """Return the survey's map in one theme."""
        return MapFigure(title, self.project, self.scope, theme, lines)


def _forecast(scope: Scope) -> Forecast | str:
    try:
        return forecast_of(scope)
    except ReservoirError as error:
        return without_options(str(error))


def _tested(scope: Scope, standard: MapStandard) -> Tested | str:
    if not has_checks(scope):
        return tr("The standard needs independent check points, and none were given.")
    try:
        tested = assess(scope, standard)
    except ReservoirError as error:
        return without_options(str(error))
    return str(finding("checks-elsewhere")) if tested.elsewhere else tested


def study_of(project: Project, scope: Scope, progress: Progress = SILENT) -> Study:
    """Return the results of a survey that is up to date for a report, at its own water level."""
    evaluation = None
    with suppress(ReservoirError):  # too few soundings to hold any out
        inputs = inputs_of(scope.reservoir, scope.survey)
        (evaluation,) = evaluate_each(inputs, [required_bed(scope.survey).settings], "line", 0, progress.part(0, 0.9))
    capacity = capacity_of(scope, progress=progress.part(0.9, 1))
    return Study(project, scope, capacity, evaluation, _forecast(scope), _tested(scope, project.standard))


def _table_findings(reservoir: Reservoir) -> Iterator[Finding]:
    """Yield a doubt where a year has both a table and a survey, and they differ by more than the survey's interval."""
    for survey in reservoir.surveys:
        level = reservoir.levels_of(survey).full
        for table in reservoir.capacity_tables:
            if not (survey.bed and survey.is_bed and table.year == survey.year):
                continue
            if not table.level[0] <= level <= table.level[-1]:
                continue
            listed = float(np.interp(level, table.level, table.volume))
            surveyed = curve_of(reservoir, survey).below(level)
            if (
                abs(listed - surveyed.value) > LEAST_DISAGREEMENT * surveyed.value
                and not surveyed.plus(-listed).may_be_none
            ):
                amounts = {"table": Amount(listed, "volume"), "level": Amount(level, 2)}
                yield finding("table-disagrees", year=str(table.year), **amounts)


def pit_top(scope: Scope) -> float | None:
    """Return the level up to which the deepest place is only a narrow pit, if it is one."""
    storage = whole_storage(scope.reservoir, scope.survey)
    full = scope.levels.full
    if full <= storage.lowest:
        return None
    levels = np.linspace(storage.lowest, full, 500)
    volumes = storage.volume(levels)
    top = float(np.interp(PIT_VOLUME * volumes[-1], volumes, levels))
    return round(top, 1) if top - storage.lowest > PIT_DEPTH * (full - storage.lowest) else None


def report_findings(scope: Scope, standard: MapStandard) -> tuple[Finding, ...]:
    """Return the findings of all that a report concludes: the maps, the comparison, the forecast and the accuracy."""
    findings = list(all_findings(scope))
    if scope.survey.is_bed:
        if not scope.reservoir.coordinates.datum.strip():
            findings.append(finding("no-vertical-datum"))
        findings += _table_findings(scope.reservoir)
        if scope.survey.bed and (pit := pit_top(scope)) is not None:
            findings.append(finding("narrow-pit", level=Amount(pit, 1)))
        forecast = _forecast(scope)
        if isinstance(forecast, Forecast):
            findings += not_yet_said((*forecast.findings, *forecast.inherited), findings)
    tested = _tested(scope, standard)
    if isinstance(tested, Tested):
        findings += tested.problems
    return as_accepted(scope.reservoir, findings)
