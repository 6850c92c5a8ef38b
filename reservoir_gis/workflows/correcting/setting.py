"""Checking the corrections that the user gives, and putting them on a survey."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from reservoir_gis.compute.lines.timing import clock_ahead, find_passes, spread_times
from reservoir_gis.formats.books.rtk import read_track
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.corrections import Corrections, RtkTrack
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.correcting.applying import antenna_levels, measured_of, recomputed
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import point_table, reading_step

SPEEDS = 1350.0, 1650.0  # m/s
TEMPERATURES = 0.0, 40.0  # °C
MOST_DELAY, MOST_ANTENNA, MOST_DRAFT = 30.0, 30.0, 20.0


def speed_at(celsius: float) -> float:
    """The speed of sound in fresh water, in m/s.

    >>> speed_at(25)
    1496.7
    """
    if not TEMPERATURES[0] <= celsius <= TEMPERATURES[1]:
        raise ReservoirError(tr("Give the water's temperature in °C, from 0 to 40."))
    return round(1405.03 + 4.624 * celsius - 0.0383 * celsius**2, 1)


def speed_from_bar(true: float, read: float, setting: float) -> float:
    """From a bar check: the bar's `true` depth below the transducer, and what the sounder `read`."""
    if not (read > 0 and SPEEDS[0] <= setting * true / read <= SPEEDS[1]):
        raise ReservoirError(tr("That bar check gives no possible speed. Give both depths from the transducer."))
    return round(setting * true / read, 1)


def _problem(survey: Survey, given: Corrections, track: RtkTrack | None) -> str:
    if survey.quantity:
        return tr("These values are not a bed.")
    if any(
        not SPEEDS[0] <= speed <= SPEEDS[1] for speed in (given.sound_speed, given.sounder_speed) if speed is not None
    ):
        return tr("Give the speed of sound in m/s, from 1350 to 1650.")
    if not abs(given.draft or 0) <= MOST_DRAFT:
        return tr("{draft} is not a possible draft. Give it in metres.", draft=given.draft)
    if not abs(given.delay) <= MOST_DELAY:
        return tr("Give the delay in seconds, up to 30.")
    if not abs(given.antenna or 0) <= MOST_ANTENNA:
        return tr("Give the antenna's height above the water in metres.")
    if given.sound_speed is not None and survey.water_level is None:
        return tr("The speed of sound scales depths, so it needs the water level of the survey (--water-level).")
    if given.delay and find_passes(survey.soundings) is None:
        return tr("The soundings have no times of day. Load them with their time column.")
    if given.antenna is not None and track and not np.isfinite(track.z).any():
        return tr("{file} has no heights. Leave the antenna's height out.", file=track.source)
    if not survey.from_depths and (given.draft is not None or (track and given.antenna is not None)):
        return tr("A draft and an antenna's height apply to depths, but these soundings are elevations.")
    return ""


def corrected(survey: Survey, given: Corrections, track: RtkTrack | None) -> Survey:
    """With these corrections in place of its own."""
    if problem := _problem(survey, given, track):
        raise ReservoirError(problem)
    given = given if track else replace(given, antenna=None, track_ahead=0.0)
    return recomputed(replace(survey, corrections=given, rtk=track), measured_of(survey))


def with_corrections(project: Project, given: Corrections, track: RtkTrack | None = None) -> Project:
    """On the survey on show, and on the other echo of a dual-frequency survey.

    A survey with no water level takes that of the track's heights.
    """
    shown = project.survey
    surveys = tuple(
        corrected(each, given, track) if each is shown or each.lies_under(shown) or shown.lies_under(each) else each
        for each in project.reservoir.surveys
    )
    project = project.with_reservoir(surveys=surveys)
    if not (shown.level_assumed and project.survey.has_rtk_heights):
        return project
    level = round(float(np.median(antenna_levels(project.survey))) - (given.antenna or 0), 3)
    project = with_level(project, "water_level", level)
    surveys = tuple(replace(s, level_assumed=False) if s.has_rtk_heights else s for s in project.reservoir.surveys)
    return project.with_reservoir(surveys=surveys)


def load_track(reservoir: Reservoir, path: Path, options: ImportOptions, progress: Progress) -> RtkTrack:
    """In the reservoir's coordinate system."""
    track, crs = read_track(point_table(path, progress=reading_step(path, progress)), options, frame_of(reservoir))
    return replace(track, xy=reproject(track.xy, crs, reservoir.crs))


def matched_clock(survey: Survey, track: RtkTrack, hours: float | None = None) -> float:
    """The seconds by which the track's clock is ahead of the soundings': so many `hours`, or else as found."""
    if find_passes(survey.soundings) is None or survey.soundings.time is None:
        raise ReservoirError(tr("The soundings have no times of day. Load them with their time column."))
    ahead = clock_ahead(track, measured_of(survey).xy, spread_times(survey.soundings.time), hours)
    if ahead is None:
        message = tr(
            "The times in {file} do not meet those of the soundings. Check the dates and the clocks.", file=track.source
        )
        raise ReservoirError(message)
    return ahead


def hours_ahead(given: Corrections) -> float:
    """Without the whole days that lie between a clock with dates and one with none."""
    hours = given.track_ahead / 3600
    return round(hours if abs(hours) < 24 else (hours + 12) % 24 - 12, 3)
