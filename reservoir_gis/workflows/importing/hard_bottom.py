"""The hard bottom under a survey's silt, as a survey of its own that comes before it."""

from dataclasses import replace

from reservoir_gis.formats.soundings.reading import ReadSoundings, with_shared_water_level
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import finding
from reservoir_gis.workflows.importing.into_project import with_more_soundings, with_soundings


def bottom_under(reservoir: Reservoir) -> Survey | None:
    """The hard bottom of the survey on show."""
    return next((each for each in reservoir.surveys if each.lies_under(reservoir.survey)), None)


def with_hard_bottom(project: Project, reads: list[ReadSoundings]) -> Project:
    """Add the bottoms of `reads`, whose tops are in the survey on show. That survey stays on show."""
    top, reservoir = project.survey, project.reservoir
    bottoms = with_shared_water_level([read.bottom for read in reads if read.bottom], top.water_level)
    if not bottoms:
        return project
    if (old := bottom_under(reservoir)) is None:
        old = Survey(own_levels=top.own_levels, **top.operating_levels)
        reservoir = replace(reservoir, surveys=(old, *reservoir.surveys))
    more = bool(old.sources) and not {*old.sources} & {read.account.file for read in bottoms}
    loaded = (with_more_soundings if more else with_soundings)(project.with_whole(reservoir.showing(old.key)), bottoms)
    if not more:
        # A year is of use only where it puts the bottom before the top.
        year = reservoir.opened if reservoir.opened and reservoir.opened < (top.year or 0) else None
        assumed = [finding("bottom-of-opening", year=str(year))] if year else []
        loaded = loaded.with_survey(
            hard_bottom=True,
            year=year,
            water_level=top.water_level,
            shore_level=top.shore_level,
            findings=(*loaded.survey.findings, *assumed),
        )
    return loaded.with_whole(loaded.reservoir.showing(top.key))
