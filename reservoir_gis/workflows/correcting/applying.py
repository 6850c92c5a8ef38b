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
    return survey.measured or Measurements(survey.soundings.xy, survey.soundings.z)


def drafts_as_read(survey: Survey) -> tuple[float, ...]:
    """The draft that was added to each of its files when it was read."""
    added = [each for each in survey.findings if each.key in ("draft-added", "log-draft-added")]
    by_file = [[each["draft"] for each in added if name in each.sources or not each.sources] for name in survey.sources]
    return tuple(float(drafts[0]) if drafts else 0.0 for drafts in by_file) or (0.0,)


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
    """The depths below the transducer, as the sounder read them or as they were edited. None with no water level."""
    if survey.water_level is None or survey.quantity:
        return None
    return _echo_depths(survey.soundings, survey.measured, survey.water_level, drafts_as_read(survey))


def _days(time: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """A day's work goes by the date of its middle, since midnight in UTC is morning in Indonesia."""
    ids = np.flatnonzero(time > 365 * DAY)
    ids, group, day = ids[np.argsort(time[ids], kind="stable")], np.full(len(time), -1), np.zeros(len(time), np.int64)
    for outing in np.split(ids, np.flatnonzero(np.diff(time[ids]) > LONGEST_BREAK) + 1) if len(ids) else []:
        day[outing] = (time[outing] if np.ptp(time[outing]) > DAY else time[outing[len(outing) // 2]]) // DAY
    days, group[ids] = np.unique(day[ids], return_inverse=True)
    return group, list(map(str, days.astype("datetime64[D]")))


def groups_of(survey: Survey, by: str) -> tuple[np.ndarray, list[str]]:
    """Each sounding's "day" or "file", or -1; and their names."""
    time, file = survey.soundings.time, survey.soundings.file
    if by == "day" and time is not None:
        return _days(time)
    if by == "file" and file is not None:
        names = [name + f" ({n + 1})" * (name in survey.sources[:n]) for n, name in enumerate(survey.sources)]
        return file, names
    return np.full(len(survey.soundings), -1), []


def track_times(survey: Survey) -> np.ndarray:
    """The time of each sounding on the clock of its RTK track."""
    time = survey.soundings.time
    return (
        np.full(len(survey.soundings), np.nan) if time is None else spread_times(time) + survey.corrections.track_ahead
    )


def antenna_levels(survey: Survey) -> np.ndarray:
    """The antenna's elevation at each sounding. The water is nearly level, so it is carried across the track's gaps."""
    assert survey.rtk is not None
    known = np.isfinite(survey.rtk.z)
    levels = np.interp(track_times(survey), survey.rtk.time[known], survey.rtk.z[known])
    return np.where(np.isnan(levels), np.median(survey.rtk.z[known]), levels)


def _positions(survey: Survey, xy: np.ndarray) -> np.ndarray:
    if survey.rtk is not None:
        fixes, covered = on_track(survey.rtk, track_times(survey))
        xy = np.where(covered[:, None], fixes, xy)
    return without_delay(survey.soundings.moved(xy), survey.corrections.delay)


def _levels(survey: Survey, measured: Measurements) -> np.ndarray:
    z, given = measured.z.copy(), survey.corrections
    z[measured.edited] = measured.edited_z
    wanted = given.draft is not None or given.sound_speed or survey.has_rtk_heights
    if wanted and (echo := echo_depths(replace(survey, measured=measured))) is not None:
        as_read = _each_draft(survey.soundings, drafts_as_read(survey))
        surface = antenna_levels(survey) - (given.antenna or 0) if survey.has_rtk_heights else z + echo + as_read
        z = surface - (as_read if given.draft is None else given.draft) - np.where(echo > 0, given.ratio, 1) * echo
    if given.offsets:
        group, names = groups_of(survey, given.offsets_by)
        metres = {offset.group: offset.metres for offset in given.offsets}
        z += np.array([*(metres.get(name, 0.0) for name in names), 0.0])[group]
    z[measured.shifted] += measured.shifts
    return z


def recomputed(survey: Survey, measured: Measurements) -> Survey:
    """The survey whose soundings are these measured values, with its corrections and the edits on top."""
    soundings = replace(survey.soundings, xy=_positions(survey, measured.xy), z=_levels(survey, measured))
    touched = len(measured.edited) or len(measured.shifted) or survey.rtk or survey.corrections != Corrections()
    return replace(survey, soundings=soundings, measured=measured if touched else None)
