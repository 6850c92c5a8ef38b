"""`project new`, `project add` and `project info`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from reservoir_gis.cli.forecast import CatchmentOptions
from reservoir_gis.cli.options import Correcting, ProjectFile, Reading, Shoreline
from reservoir_gis.cli.running import Outcome
from reservoir_gis.model.levels import OPERATING_LEVELS, OperatingLevels
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr, volume_text

if TYPE_CHECKING:
    from reservoir_gis.model.project import Project
    from reservoir_gis.model.reservoir import Reservoir
    from reservoir_gis.model.survey import Survey


def _level_lines(levels: "OperatingLevels", indent: str) -> list[str]:
    titles = tr("Low water"), tr("High water"), tr("Flood level")
    named = zip(titles, levels.by_name().values())
    return [f"{indent}{title}: {number(level, 2)} m" for title, level in named if level is not None]


def _survey_data(reservoir: "Reservoir", survey: "Survey") -> dict[str, object]:
    count = len(survey.soundings)
    return {
        "year": survey.year,
        "count": count,
        "bounds": survey.soundings.bounds if count else None,
        **{name.value: level for name, level in reservoir.levels_of(survey).by_name().items()},
        "own_levels": survey.own_levels is not None,
        "reservoir": reservoir.name,
        "excluded": len(survey.cleaning.excluded),
        "mapped": survey.bed is not None,
    }


def _describe(project: "Project", warnings: list[Finding]) -> Outcome:
    from reservoir_gis.formats.crs.systems import crs_name

    surveys = []
    tables = []
    lines = []
    for reservoir in project.reservoirs:
        lines.append(f"{reservoir.name}: {crs_name(reservoir.crs)}")
        lines += _level_lines(reservoir.levels, "  ")
        for survey in reservoir.surveys:
            if survey.is_blank and not survey.year:
                continue
            surveys.append(_survey_data(reservoir, survey))
            lines.append(f"  {survey.label}: " + tr("{count} points", count=number(len(survey.soundings))))
            if survey.own_levels:
                lines += _level_lines(survey.own_levels, "    ")
        for table in reservoir.capacity_tables:
            tables.append({"reservoir": reservoir.name, "year": table.year, "volume_m3": float(table.volume[-1])})
            lines.append("  " + tr("Table of {year}", year=table.year) + f": {volume_text(table.volume[-1])}")
    shown = project.shown.reservoir
    data = {
        "name": shown.name,
        "crs": shown.crs,
        "monuments": len(shown.network.monuments),
        "ranges": len(shown.network.ranges),
        **{name.value: level for name, level in shown.levels.by_name().items()},
        "surveys": surveys,
        "capacity_tables": tables,
    }
    return Outcome(data, lines, warnings)


def _refuse_replacing(before: "Reservoir", after: "Reservoir") -> None:
    """Refuse if a survey that held data has been given other files."""
    for old in before.surveys:
        if not old.is_blank and after.survey_of(old.key).source.files is not old.source.files:
            raise ReservoirError(
                tr("There is a survey of {year} already. Add --replace to replace it.", year=old.label)
            )


def new(
    progress: Progress,
    file: ProjectFile,
    name: Annotated[str, Option(help="The reservoir's name.")],
    figures: CatchmentOptions,
    crs: Annotated[str | None, Option(help="A projected coordinate system, such as EPSG:32749.")] = None,
    place: Annotated[str, Option(help="Where it is.")] = "",
    datum: Annotated[str, Option(help="The vertical datum's name.")] = "",
    opened: Annotated[int | None, Option(help="The year of opening.")] = None,
    design_gross: Annotated[float | None, Option(min=0, help="The design gross capacity in m³.")] = None,
    design_effective: Annotated[float | None, Option(min=0, help="The design effective capacity in m³.")] = None,
) -> Outcome:
    """Start a project."""
    from reservoir_gis.model.project import Project
    from reservoir_gis.model.reservoir import Coordinates, Design, Reservoir
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.project.file import SUFFIX, save_project
    from reservoir_gis.workflows.importing.coordinates import with_crs

    file_kind(file, {SUFFIX: ""})
    if file.exists():
        raise ReservoirError(tr("{file} exists already. Choose another name.", file=file))
    design = Design(opened, design_gross, design_effective)
    scope = Scope.of(Reservoir(name, place, design, coordinates=Coordinates(datum=datum)))
    project = Project.of(figures.put_into(with_crs(scope, crs)))
    save_project(project, file, progress)
    return _describe(project, [])


def add(
    progress: Progress,
    file: ProjectFile,
    reading: Reading,
    shoreline: Shoreline,
    correcting: Correcting,
    year: Annotated[
        int | None, Option(min=1800, max=2200, help="The survey's year, unless the field book gives it.")
    ] = None,
    soundings: Annotated[list[Path] | None, Option(help="A file of soundings; repeat for several.")] = None,
    monuments: Annotated[Path | None, Option(help="A table of monuments, or of ranges.")] = None,
    field_book: Annotated[Path | None, Option(help="Distances and levels along the ranges.")] = None,
    capacity_table: Annotated[Path | None, Option(help="Earlier capacity tables, of one year or several.")] = None,
    table: Annotated[str | None, Option(help="Which dam's, if that file has several: a name or a number.")] = None,
    volume_unit: Annotated[
        Literal["m3", "thousand-m3", "million-m3", "acre-ft"] | None, Option(help="The unit of that file's volumes.")
    ] = None,
    low_water: Annotated[float | None, Option(help="The low water level in metres.")] = None,
    high_water: Annotated[float | None, Option(help="The high water level in metres.")] = None,
    flood_level: Annotated[float | None, Option(help="The flood level in metres.")] = None,
    reservoir: Annotated[str | None, Option(help="Which reservoir; a new name adds one.")] = None,
    replace: Annotated[bool, Option("--replace", help="Replace that year's survey if there is one.")] = False,
) -> Outcome:
    """Add a survey, from soundings or from monuments and a field book; or add capacity tables."""
    from reservoir_gis.cli.books import add_books, add_capacity_tables
    from reservoir_gis.cli.choosing import chosen
    from reservoir_gis.cli.correcting import with_correcting
    from reservoir_gis.cli.loading import request_of
    from reservoir_gis.project.file import open_project, save_project
    from reservoir_gis.project.locking import Claim
    from reservoir_gis.workflows.core.surveys import with_survey_for
    from reservoir_gis.workflows.editing.levels import with_stated_levels
    from reservoir_gis.workflows.loading.request import load, load_each_year
    from reservoir_gis.workflows.mapping.findings import survey_findings

    others = monuments or shoreline.boundary or capacity_table or shoreline.terrain or shoreline.remove_offset
    if bool(soundings) == bool(field_book) and (soundings or not (others or correcting != Correcting())):
        raise ReservoirError(tr("Give either --soundings, or --monuments and --field-book."))
    with Claim(file):
        project = open_project(file, progress.part(0, 0.1))
        if reservoir and reservoir not in [each.name for each in project.reservoirs]:
            project = project.with_new_reservoir(reservoir)
        project = chosen(project, reservoir)
        scope, warnings = add_books(project.shown, monuments, field_book, year, reading, progress.part(0.1, 0.3))
        surveyed = bool(soundings or field_book or monuments)
        of_no_year = capacity_table or (year is None and (shoreline.terrain or shoreline.remove_offset))
        if not field_book and (surveyed or not of_no_year):
            scope = with_survey_for(scope, year)

        request = request_of(soundings or [], reading, shoreline, year)
        request = dataclasses.replace(request, own_waterline=bool(soundings or field_book) or year is not None)
        loader = load_each_year if soundings and year is None else load
        loaded = loader(scope, request, progress.part(0.3, 0.8))
        scope = loaded.scope
        warnings += loaded.findings
        if shoreline.boundary and scope.survey.waterline.shape is not None:
            warnings.append(finding("own-waterline", file=shoreline.boundary.name))
        if year is None and correcting != Correcting() and len(scope.reservoir.surveys) > 1:
            raise ReservoirError(tr("Give the survey's year (--year)."))
        scope = with_correcting(scope, correcting, reading, progress.part(0.8, 0.8))
        if not replace:
            _refuse_replacing(project.shown.reservoir, scope.reservoir)

        levels = zip(OPERATING_LEVELS, (low_water, high_water, flood_level))
        scope = with_stated_levels(scope, {name: level for name, level in levels if level is not None})
        if capacity_table:
            table_reading = Reading() if surveyed else reading  # beside a survey, the options describe that
            scope, more = add_capacity_tables(
                scope, capacity_table, table, year, volume_unit, table_reading, replace, surveyed
            )
            warnings += more
        project = project.with_scope(scope)
        save_project(project, file, progress.part(0.8, 1))
    for survey in scope.reservoir.surveys:
        if survey.key == scope.key or any(survey.year in (read.by_year or ()) for read in loaded.reads):
            warnings += survey_findings(scope.reservoir, survey)
    return _describe(project, warnings)


def info(progress: Progress, file: ProjectFile) -> Outcome:
    """List a project's reservoirs and surveys."""
    from reservoir_gis.project.file import open_project

    return _describe(open_project(file, progress), [])
