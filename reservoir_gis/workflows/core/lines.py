"""A survey's lines, found once for all who ask."""

import numpy as np

from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.compute.lines.survey_lines import SurveyLines, survey_lines
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress


@remember(3)
def _lines(xy: np.ndarray, line: np.ndarray | None, time: np.ndarray | None, progress: Progress) -> SurveyLines:
    return survey_lines(xy, line, time, progress)


def lines_of(survey: Survey, progress: Progress = SILENT) -> SurveyLines:
    """Return the lines of all a survey's soundings, excluded or not. They are found again only if positions change."""
    return _lines(survey.soundings.xy, survey.soundings.line, survey.soundings.time, progress)


@remember(2)
def groups_of(soundings: Soundings) -> tuple[np.ndarray, str]:
    """Return the group in which each sounding is held out, and what the groups are.

    They are lines that the file has "given", lines that were "found" from the positions, or else "blocks".
    """
    return held_out_groups(soundings)
