"""Changing a survey's levels."""

from dataclasses import replace

from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def with_level(project: Project, name: str, level: float | None) -> Project:
    """Set one level. Soundings that were measured as depths hang from the water level, and move with it."""
    old = project.survey
    if name == "water_level" and old.from_depths and old.water_level is not None:
        level = level or 0.0
        soundings = replace(old.soundings, z=old.soundings.z + (level - old.water_level))
        shore = level if old.shore_level == old.water_level else old.shore_level
        project = project.with_survey(soundings=soundings, shore_level=shore, bed=None)
    project = project.with_survey(**{name: level})
    low, high = project.survey.low_water, project.survey.high_water
    if low is not None and high is not None and low > high:
        raise ReservoirError(tr("Low water cannot be above high water."))
    return project.with_display(level=None) if name == "water_level" else project
