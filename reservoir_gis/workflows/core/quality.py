"""The flags and the crossings of a survey, found once for all who ask."""

import numpy as np
from shapely import MultiPolygon

from reservoir_gis.compute.cleaning.quality import Quality, check_quality
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.corrected import echo_depths


@remember(2)
def _quality(
    soundings: Soundings, boundary: MultiPolygon | None, depth: np.ndarray | None, progress: Progress
) -> Quality:
    return check_quality(soundings, boundary, progress, depth)


def quality_of(reservoir: Reservoir, survey: Survey, progress: Progress = SILENT) -> Quality:
    """Return the quality check of all of a survey's soundings, excluded or not."""
    step = progress.part(0, 1, tr("Checking the soundings"))
    return _quality(survey.soundings, reservoir.shape_of(survey), echo_depths(survey), step)


def false_soundings(reservoir: Reservoir, survey: Survey, progress: Progress = SILENT) -> np.ndarray:
    """Return the sorted numbers of the soundings that are flagged as spikes or stray fixes."""
    flags = quality_of(reservoir, survey, progress).flags
    return np.union1d(flags["spikes"], flags["strays"])
