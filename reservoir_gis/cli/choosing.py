"""Choosing a project's reservoir and survey by the options --reservoir and --year."""

from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.core.surveys import with_survey_for


def chosen(project: Project, reservoir: str | None, year: int | None = None) -> Project:
    """Return the project showing a reservoir by its name and a survey by its year, both of which must exist."""
    if reservoir is not None:
        names = [each.name for each in project.reservoirs]
        if reservoir not in names:
            raise ReservoirError(
                tr('The project has no reservoir "{name}". It has: {names}.', name=reservoir, names=listing(names))
            )
        project = project.showing_reservoir(names.index(reservoir))
    years = [survey.year for survey in project.shown.reservoir.surveys]
    if year is not None and year not in years:
        raise ReservoirError(tr("There is no survey of {year}. There are: {years}.", year=year, years=listing(years)))
    return project.with_scope(with_survey_for(project.shown, year))
