"""Checking the corrections that the user gives, and putting them on a survey."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from reservoir_gis.compute.lines.timing import clock_ahead, find_passes, spread_times
from reservoir_gis.formats.books.rtk import read_track
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.corrections import Corrections, RtkTrack
from reservoir_gis.model.levels import Level
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.corrected import antenna_levels, measured_of, recomputed
from reservoir_gis.workflows.core.surveys import with_each_survey
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import point_table, reading_step

SPEEDS = 1350.0, 1650.0  # m/s
TEMPERATURES = 0.0, 40.0  # °C
MOST_DELAY = 30.0  # seconds
MOST_ANTENNA = 30.0  # metres
MOST_DRAFT = 20.0  # metres
MOST_MOVE = 5000.0  # metres


def speed_at(celsius: float) -> float:
    """Return the speed of sound in fresh water, in m/s.

    >>> speed_at(25)
    1496.7
    """
    if not TEMPERATURES[0] <= celsius <= TEMPERATURES[1]:
        raise ReservoirError(tr("Give the water's temperature in °C, from 0 to 40."))
    return round(1405.03 + 4.624 * celsius - 0.0383 * celsius**2, 1)


def speed_from_bar(true: float, read: float, setting: float) -> float:
    """Return the speed of sound that a bar check gives, in m/s.

    `true` is the bar's depth below the transducer, and `read` what the sounder showed at its speed `setting`.
    """
    if not (read > 0 and SPEEDS[0] <= setting * true / read <= SPEEDS[1]):
        raise ReservoirError(tr("That bar check gives no possible speed. Give both depths from the transducer."))
    return round(setting * true / read, 1)


def _problem(survey: Survey, corrections: Corrections, track: RtkTrack | None) -> str:
    if not survey.is_bed:
        return tr("These values are not a bed.")
    speeds = (corrections.sound_speed, corrections.sounder_speed)
    if any(not SPEEDS[0] <= speed <= SPEEDS[1] for speed in speeds if speed is not None):
        return tr("Give the speed of sound in m/s, from 1350 to 1650.")
    if not abs(corrections.draft or 0) <= MOST_DRAFT:
        return tr("{draft} is not a possible draft. Give it in metres.", draft=corrections.draft)
    if not abs(corrections.delay) <= MOST_DELAY:
        return tr("Give the delay in seconds, up to 30.")
    if not abs(corrections.antenna or 0) <= MOST_ANTENNA:
        return tr("Give the antenna's height above the water in metres.")
    if not all(abs(metres) <= MOST_MOVE for metres in (corrections.up, corrections.east, corrections.north)):
        return tr("Give the move in metres, up to 5,000.")
    if corrections.sound_speed is not None and survey.water_level is None:
        return tr("The speed of sound scales depths, so it needs the water level of the survey (--water-level).")
    if corrections.delay and find_passes(survey.soundings) is None:
        return tr("The soundings have no times of day. Load them with their time column.")
    if corrections.antenna is not None and track and not np.isfinite(track.z).any():
        return tr("{file} has no heights. Leave the antenna's height out.", file=track.source)
    if not survey.source.from_depths and (corrections.draft is not None or (track and corrections.antenna is not None)):
        return tr("A draft and an antenna's height apply to depths, but these soundings are elevations.")
    return ""


def corrected(survey: Survey, corrections: Corrections, track: RtkTrack | None) -> Survey:
    """Return the survey with these corrections in place of its own. Refuses any that cannot be right for it."""
    if problem := _problem(survey, corrections, track):
        raise ReservoirError(problem)
    if track is None:
        corrections = replace(corrections, antenna=None, track_ahead=0.0)
    return recomputed(survey.with_cleaning(corrections=corrections, rtk=track), measured_of(survey))


def with_corrections(scope: Scope, corrections: Corrections, track: RtkTrack | None = None) -> Scope:
    """Return the scope with these corrections on its survey, and on the other echo of a dual-frequency survey.

    A survey with no water level takes that of the track's heights.
    """
    before = scope.survey
    for survey in scope.reservoir.surveys:
        if survey.shares_soundings_with(before):
            scope = scope.replacing(corrected(survey, corrections, track))
    if not (before.level_assumed and scope.survey.has_rtk_heights):
        return scope
    level = round(float(np.median(antenna_levels(scope.survey))) - (corrections.antenna or 0), 3)
    scope = with_level(scope, Level.WATER, level)
    return with_each_survey(scope, lambda each: replace(each, level_assumed=False) if each.has_rtk_heights else each)


def with_survey_moved(scope: Scope, east: float = 0.0, north: float = 0.0, up: float = 0.0) -> Scope:
    """Return the scope with its whole survey moved by so many metres more, to the centimetre."""
    cleaning = scope.survey.cleaning
    old = cleaning.corrections
    moved = replace(old, east=round(old.east + east, 2), north=round(old.north + north, 2), up=round(old.up + up, 2))
    return with_corrections(scope, moved, cleaning.rtk)


def load_track(reservoir: Reservoir, path: Path, options: ImportOptions, progress: Progress) -> RtkTrack:
    """Return the RTK track of a file, in the reservoir's coordinate system."""
    track, crs = read_track(point_table(path, progress=reading_step(path, progress)), options, frame_of(reservoir))
    return replace(track, xy=reproject(track.xy, crs, reservoir.crs))


def matched_clock(survey: Survey, track: RtkTrack, hours: float | None = None) -> float:
    """Return the seconds by which a track's clock is ahead of the soundings': so many `hours`, or else as found."""
    if find_passes(survey.soundings) is None or survey.soundings.time is None:
        raise ReservoirError(tr("The soundings have no times of day. Load them with their time column."))
    ahead = clock_ahead(track, measured_of(survey).xy, spread_times(survey.soundings.time), hours)
    if ahead is None:
        message = tr(
            "The times in {file} do not meet those of the soundings. Check the dates and the clocks.", file=track.source
        )
        raise ReservoirError(message)
    return ahead


def hours_ahead(corrections: Corrections) -> float:
    """Return the hours by which the RTK track's clock is ahead of the soundings'.

    The whole days that lie between a clock with dates and one with none are left out.
    """
    hours = corrections.track_ahead / 3600
    return round(hours if abs(hours) < 24 else (hours + 12) % 24 - 12, 3)
