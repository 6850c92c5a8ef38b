"""The project that a command's files and options describe."""

from dataclasses import replace
from pathlib import Path

from reservoir_gis.cli.correcting import with_correcting
from reservoir_gis.cli.options import FLAGS, Correcting, MethodOptions, Reading, Shoreline, numbers, unused_options
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.levels import Level
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.project.file import SUFFIX, open_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.loading.request import LoadRequest, load
from reservoir_gis.workflows.mapping.findings import survey_findings

_OPTIONS_OF_READING = (
    *("columns", "z", "quantity", "z_unit", "sheet", "layer"),
    *("gauge", "dates", "time_zone", "draft", "surface"),
)


def request_of(files: list[Path], reading: Reading, shoreline: Shoreline, year: int | None = None) -> LoadRequest:
    """Return the request that the options stand for. `year` picks the rows of a table that has several years."""
    exclude = [kind for kind in shoreline.exclude.split(",") if kind]
    if not {*exclude} <= {*FLAGS}:
        raise ReservoirError(tr("--exclude takes any of: {kinds}.", kinds=listing(FLAGS)))
    return LoadRequest(
        boundary=shoreline.boundary,
        boundary_layer=shoreline.boundary_layer,
        polygon=shoreline.polygon,
        soundings=files,
        options=reading.options(),
        year=year,
        exclude=exclude,
        waterline=_waterline(shoreline.shore_level),
        terrain=shoreline.terrain or (),
        remove_offset=shoreline.remove_offset,
        walls=shoreline.walls,
        thalweg=shoreline.thalweg,
        earlier_bed=shoreline.earlier_bed or (),
    )


def _waterline(shore_level: str | None) -> Waterline | None:
    if shore_level is None:
        return None
    if shore_level.lower() == "none":
        return Waterline()
    return Waterline(numbers(shore_level, 1, "--shore-level")[0])


def open_inputs(
    files: list[Path], reading: Reading, shoreline: Shoreline, method: MethodOptions, progress: Progress,
    year: int | None = None,
) -> tuple[Project, list[Finding]]:  # fmt: skip
    """Return a project with the survey to work on as the one on show, and the findings of the options.

    Loose files make a project of one survey. A project file brings its settings, and an option changes only its own.
    """
    project = Project()
    findings: list[Finding] = []
    if files[0].suffix.lower() == SUFFIX:
        project = open_project(files[0], progress).with_display(level=None)
        files = files[1:]
        if not files:
            scope, findings = _at_given_level(project.shown, reading)
            project = project.with_scope(scope)
    project = replace(project, settings=method.applied_to(project.settings))
    loaded = load(project.shown, request_of(files, reading, shoreline, year), progress)
    return project.with_scope(loaded.scope), [*findings, *loaded.findings]


def load_project(
    files: list[Path], reading: Reading, shoreline: Shoreline, method: MethodOptions, progress: Progress,
    year: int | None = None, correcting: Correcting = Correcting(),
) -> tuple[Project, list[Finding]]:  # fmt: skip
    """Return the project of `open_inputs` with any corrections made, and the findings of the options and the survey."""
    project, findings = open_inputs(files, reading, shoreline, method, progress, year)
    scope = with_correcting(project.shown, correcting, reading, progress.part(1, 1))
    return project.with_scope(scope), [*findings, *survey_findings(scope.reservoir, scope.survey)]


def _at_given_level(scope: Scope, reading: Reading) -> tuple[Scope, list[Finding]]:
    """Return a project's survey at --water-level. Its soundings have been read, so no other option applies."""
    findings = unused_options(reading, *_OPTIONS_OF_READING)
    old = scope.survey.water_level
    if reading.water_level in (None, old):
        return scope, findings
    if scope.survey.source.from_depths:
        findings.append(finding("depths-rehung", new=reading.water_level, old=old or 0.0))
    return with_level(scope, Level.WATER, reading.water_level), findings
