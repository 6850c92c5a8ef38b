"""Adding, choosing and removing reservoirs and surveys."""

from dataclasses import replace

from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, tr


def showing(project: Project, reservoir: int | None = None, survey: int | None = None) -> Project:
    project = project if reservoir is None else replace(project, current=reservoir)
    return (project if survey is None else project.with_reservoir(current=survey)).with_display(level=None)


def with_new_survey(project: Project, year: int | None) -> Project:
    """In order of year, with the reservoir's operating levels. A blank survey with no year is taken over."""
    old, surveys = project.survey, project.reservoir.surveys
    if old.is_blank and old.year is None:
        return project.with_survey(year=year)
    shore = None if old.from_depths else old.shore_level  # the boundary is shared, and so is its level
    new = Survey(year=year, shore_level=shore, **project.reservoir.operating_levels)
    ordered = tuple(sorted((*surveys, new), key=lambda survey: survey.year or 0))
    return showing(project.with_reservoir(surveys=ordered), survey=ordered.index(new))


def with_survey_for(project: Project, year: int | None) -> Project:
    """Showing that year's survey, which is added if need be. With no year, the current survey."""
    years = [survey.year for survey in project.reservoir.surveys]
    if year is None or project.survey.year == year:
        return project
    return showing(project, survey=years.index(year)) if year in years else with_new_survey(project, year)


def with_new_reservoir(project: Project, name: str) -> Project:
    return showing(replace(project, reservoirs=(*project.reservoirs, Reservoir(name))), len(project.reservoirs))


def chosen(project: Project, reservoir: str | None, year: int | None) -> Project:
    """Showing a reservoir by name and a survey by year, both of which must exist."""
    names = [each.name for each in project.reservoirs]
    if reservoir is not None:
        if reservoir not in names:
            raise ReservoirError(
                tr('The project has no reservoir "{name}". It has: {names}.', name=reservoir, names=listing(names))
            )
        project = showing(project, names.index(reservoir))
    years = [survey.year for survey in project.reservoir.surveys]
    if year is not None and year not in years:
        raise ReservoirError(tr("There is no survey of {year}. There are: {years}.", year=year, years=listing(years)))
    return with_survey_for(project, year)
