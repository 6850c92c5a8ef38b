"""The hard bottom under a survey's silt, as a survey of its own that comes before it."""

from dataclasses import replace

from reservoir_gis.formats.soundings.reading import ReadSoundings, with_shared_water_level
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey, SurveyKind
from reservoir_gis.support.findings import finding
from reservoir_gis.workflows.importing.into_reservoir import with_more_soundings, with_soundings


def bottom_under(reservoir: Reservoir, top: Survey) -> Survey | None:
    """Return the hard bottom that was measured together with a survey, if there is one."""
    return next((each for each in reservoir.surveys if each.lies_under(top)), None)


def with_hard_bottom(scope: Scope, reads: list[ReadSoundings]) -> Scope:
    """Return the scope with the hard bottoms of `reads` as a survey of their own. Their tops are the scope's survey."""
    top = scope.survey
    bottoms = with_shared_water_level([read.bottom for read in reads if read.bottom], top.water_level)
    if not bottoms:
        return scope
    old = bottom_under(scope.reservoir, top)
    if old is None:
        old = Survey(own_levels=top.own_levels)
        scope = scope.with_reservoir(surveys=(old, *scope.reservoir.surveys))
    if old.source.files and not {*old.source.names} & {read.account.file for read in bottoms}:
        return with_more_soundings(scope.at(old.key), bottoms).at(top.key)

    loaded = with_soundings(scope.at(old.key), bottoms)
    source = loaded.survey.source
    year = None
    opened = scope.reservoir.design.opened
    if opened and opened < (top.year or 0):  # a year is of use only where it puts the bottom before the top
        year = opened
        source = replace(source, findings=(*source.findings, finding("bottom-of-opening", year=str(year))))
    loaded = loaded.with_survey(
        kind=SurveyKind.HARD_BOTTOM, year=year, source=source, water_level=top.water_level, waterline=top.waterline
    )
    return loaded.at(top.key)
