"""From the measured values to the soundings that everything reads."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.lines.timing import DAY, on_track, spread_times, without_delay
from reservoir_gis.model.corrections import Corrections, Measurements
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.memo import remember

LONGEST_BREAK = 5 * 3600.0  # seconds within one day's work


def measured_of(survey: Survey) -> Measurements:
    """Return a survey's positions and levels as they were read, with any edits by hand beside them."""
    return survey.cleaning.measured or Measurements(survey.soundings.xy, survey.soundings.z)


def drafts_as_read(survey: Survey) -> tuple[float, ...]:
    """Return the draft that was added to each of a survey's files when it was read."""
    return tuple(file.draft for file in survey.source.files) or (0.0,)


def _each_draft(soundings: Soundings, drafts: tuple[float, ...]) -> np.ndarray:
    return np.array(drafts)[0 if soundings.file is None else soundings.file]


@remember(2)
def _echo_depths(
    soundings: Soundings, measured: Measurements | None, level: float, drafts: tuple[float, ...]
) -> np.ndarray:
    depth = replace(soundings, z=measured.z if measured else soundings.z).depths_below(level)
    if measured:
        depth[measured.edited] += measured.z[measured.edited] - measured.edited_z
    return depth - _each_draft(soundings, drafts)


def echo_depths(survey: Survey) -> np.ndarray | None:
    """Return the depths below the transducer, as read or as edited; None if there is no water level."""
    if survey.water_level is None or not survey.is_bed:
        return None
    return _echo_depths(survey.soundings, survey.cleaning.measured, survey.water_level, drafts_as_read(survey))


def _days(time: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Return the number of each sounding's day of work, or -1 if it has no date, and the dates of those days.

    A day's work goes by the date of its middle, since midnight in UTC is morning in Indonesia.
    """
    dated = np.flatnonzero(time > 365 * DAY)
    group = np.full(len(time), -1)
    if not len(dated):
        return group, []
    dated = dated[np.argsort(time[dated], kind="stable")]
    day = np.zeros(len(time), np.int64)
    for outing in np.split(dated, np.flatnonzero(np.diff(time[dated]) > LONGEST_BREAK) + 1):
        if np.ptp(time[outing]) > DAY:
            day[outing] = time[outing] // DAY
        else:
            day[outing] = time[outing[len(outing) // 2]] // DAY
    days, group[dated] = np.unique(day[dated], return_inverse=True)
    return group, list(map(str, days.astype("datetime64[D]")))


def offset_groups(survey: Survey, by: str) -> tuple[np.ndarray, list[str]]:
    """Return the number of each sounding's "day" or "file", or -1 if it has none, and the names of those groups."""
    soundings = survey.soundings
    if by == "day" and soundings.time is not None:
        return _days(soundings.time)
    if by == "file" and soundings.file is not None:
        files = survey.source.names
        return soundings.file, [f"{name} ({n + 1})" if name in files[:n] else name for n, name in enumerate(files)]
    return np.full(len(soundings), -1), []


def track_times(survey: Survey) -> np.ndarray:
    """Return the time of each sounding on the clock of the survey's RTK track, in seconds; NaN if it has none."""
    if survey.soundings.time is None:
        return np.full(len(survey.soundings), np.nan)
    return spread_times(survey.soundings.time) + survey.cleaning.corrections.track_ahead


def antenna_levels(survey: Survey) -> np.ndarray:
    """Return the antenna's elevation at each sounding of a survey that has an RTK track.

    The water is nearly level, so the elevation is carried across the track's gaps.
    """
    track = survey.cleaning.rtk
    assert track is not None
    has_height = np.isfinite(track.z)
    levels = np.interp(track_times(survey), track.time[has_height], track.z[has_height])
    return np.where(np.isnan(levels), np.median(track.z[has_height]), levels)


def _positions(survey: Survey, xy: np.ndarray) -> np.ndarray:
    if survey.cleaning.rtk is not None:
        fixes, covered = on_track(survey.cleaning.rtk, track_times(survey))
        xy = np.where(covered[:, None], fixes, xy)
    corrections = survey.cleaning.corrections
    xy = without_delay(survey.soundings.moved(xy), corrections.delay)
    return xy + np.array([corrections.east, corrections.north]) if corrections.east or corrections.north else xy


def _levels(survey: Survey, measured: Measurements) -> np.ndarray:
    corrections = survey.cleaning.corrections
    z = measured.z.copy()
    z[measured.edited] = measured.edited_z
    changes_depths = corrections.draft is not None or corrections.sound_speed or survey.has_rtk_heights
    echo = echo_depths(survey.with_cleaning(measured=measured)) if changes_depths else None
    if echo is not None:
        draft_as_read = _each_draft(survey.soundings, drafts_as_read(survey))
        if survey.has_rtk_heights:
            surface = antenna_levels(survey) - (corrections.antenna or 0)
        else:
            surface = z + echo + draft_as_read
        draft = draft_as_read if corrections.draft is None else corrections.draft
        z = surface - draft - np.where(echo > 0, corrections.ratio, 1) * echo
    if corrections.offsets:
        group, names = offset_groups(survey, corrections.offsets_by)
        metres = {offset.group: offset.metres for offset in corrections.offsets}
        z += np.array([*(metres.get(name, 0.0) for name in names), 0.0])[group]  # the last is for group -1
    z[measured.shifted] += measured.shifts
    return z + corrections.up


def recomputed(survey: Survey, measured: Measurements) -> Survey:
    """Return the survey whose soundings are these measured values, with its corrections and the edits on top."""
    soundings = replace(survey.soundings, xy=_positions(survey, measured.xy), z=_levels(survey, measured))
    edited = len(measured.edited) or len(measured.shifted)
    corrected = survey.cleaning.rtk or survey.cleaning.corrections != Corrections()
    return replace(survey, soundings=soundings).with_cleaning(measured=measured if edited or corrected else None)
