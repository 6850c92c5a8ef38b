"""Changing a survey's levels."""

from dataclasses import replace

from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def _sharing(survey: Survey, name: str, level: float) -> Survey:
    """The boundary and the dam are those of every year, so a survey that lacks such a level takes it too."""
    if getattr(survey, name) is not None or survey.quantity:
        return survey
    shared = replace(survey, **{name: level})  # type: ignore[arg-type]
    return survey if None not in (pair := (shared.low_water, shared.high_water)) and pair[0] > pair[1] else shared  # type: ignore[operator]


def lacks_water_level(reservoir: Reservoir) -> bool:
    """Whether the survey's depths hang from 0, though the rest of the reservoir stands elsewhere."""
    levels = [monument.z for monument in reservoir.monuments]
    levels += [level for each in reservoir.surveys for level in (each.water_level, each.shore_level, each.high_water)]
    return reservoir.survey.from_depths and not reservoir.survey.water_level and any(abs(z or 0) > 10 for z in levels)


def with_level(project: Project, name: str, level: float | None) -> Project:
    """Set one level. Soundings that were measured as depths hang from the water level, and move with it."""
    old = project.survey
    if name == "water_level" and old.from_depths and old.water_level is not None:
        level = level or 0.0
        soundings = replace(old.soundings, z=old.soundings.z + (level - old.water_level))
        shore = level if old.shore_level == old.water_level else old.shore_level
        project = project.with_survey(soundings=soundings, shore_level=shore, bed=None)
    project = project.with_survey(**{name: level})
    if name != "water_level" and level is not None:
        project = project.with_reservoir(
            surveys=tuple(_sharing(each, name, level) for each in project.reservoir.surveys)
        )
    low, high = project.survey.low_water, project.survey.high_water
    if low is not None and high is not None and low > high:
        raise ReservoirError(tr("Low water cannot be above high water."))
    return project.with_display(level=None) if name == "water_level" else project
