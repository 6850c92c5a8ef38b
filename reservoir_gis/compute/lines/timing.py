"""Positions by time: the boat's passes, a delay, and the fixes of a separate receiver."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.model.corrections import RtkTrack
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.sampling import subsample

LONGEST_PAUSE = 30.0  # seconds between two soundings of one pass
STEADY = 1.5  # seconds either way over which the boat's speed is taken
DAY = 86_400.0
LEAP_SECONDS = 18.0  # GPS time is so far ahead of UTC


@dataclass(frozen=True, eq=False)
class Passes:
    """The timed soundings `ids` in the order of measuring, with a `clock` that rises through all of them.

    `first` and `last` are the clock's readings at the ends of each sounding's unbroken pass.
    """

    ids: np.ndarray
    clock: np.ndarray
    first: np.ndarray
    last: np.ndarray


def spread_times(time: np.ndarray) -> np.ndarray:
    """Return the times (n,), in seconds, with pings that share a stamp spread evenly over the clock's tick."""
    starts = np.flatnonzero(np.r_[True, np.diff(time) != 0])
    counts = np.diff(starts, append=len(time))
    steps = np.diff(time[starts])
    if not (ticks := steps[(steps > 0) & (steps <= LONGEST_PAUSE)]).size:
        return time
    return time + np.median(ticks) * (np.arange(len(time)) - np.repeat(starts, counts)) / np.repeat(counts, counts)


def find_passes(soundings: Soundings) -> Passes | None:
    """Return the boat's unbroken passes; None if there are no times, or none that tell the soundings apart."""
    if soundings.time is None:
        return None
    ids = np.flatnonzero(np.isfinite(soundings.time))
    if len(ids) < 3:
        return None
    file = np.zeros(len(soundings), int) if soundings.file is None else soundings.file
    line = np.zeros(len(soundings), int) if soundings.line is None else soundings.line
    ids = ids[np.lexsort((soundings.time[ids], line[ids], file[ids]))]
    ticks = np.diff(spread_times(soundings.time[ids]))
    steps = np.hypot(*np.diff(soundings.xy[ids], axis=0).T)
    joined = (ticks > 0) & (ticks <= LONGEST_PAUSE) & (np.diff(file[ids]) == 0) & (np.diff(line[ids]) == 0)
    moving = joined & (steps > 0)
    if joined.mean() < 0.5 or not moving.any():
        return None
    speed = np.percentile(steps[moving] / ticks[moving], 75)
    joined &= steps <= 4 * speed * np.maximum(ticks, 1)
    clock = np.r_[0, np.cumsum(np.where(joined, ticks, LONGEST_PAUSE))]
    number = np.r_[0, np.cumsum(~joined)]
    return Passes(ids, clock, clock[np.r_[True, ~joined]][number], clock[np.r_[~joined, True]][number])


def velocities(xy: np.ndarray, passes: Passes, delay: float = 0.0) -> np.ndarray:
    """Return the boat's mean velocity (n, 2), in m/s, over the `delay` after each sounding of the passes."""
    half = max(STEADY, abs(delay) / 2)
    middle = np.clip(passes.clock + delay / 2, passes.first, passes.last)
    start = np.maximum(middle - half, passes.first)
    end = np.minimum(middle + half, passes.last)
    moved = [np.interp(end, passes.clock, axis) - np.interp(start, passes.clock, axis) for axis in xy[passes.ids].T]
    return np.column_stack(moved) / np.maximum(end - start, 1e-9)[:, None]


def without_delay(soundings: Soundings, delay: float) -> np.ndarray:
    """Return the positions (n, 2), each moved on by the way that the boat made in `delay` seconds."""
    if not delay or (passes := find_passes(soundings)) is None:
        return soundings.xy
    xy = soundings.xy.copy()
    xy[passes.ids] += delay * velocities(soundings.xy, passes, delay)
    return xy


def on_track(track: RtkTrack, time: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the track's position (n, 2) at each time (n,), and whether it has fixes closely before and after."""
    after = np.clip(np.searchsorted(track.time, time), 1, len(track.time) - 1)
    start = track.time[after - 1]
    end = track.time[after]
    longest = np.clip(2.5 * np.median(np.diff(track.time[:10_000])), 3, LONGEST_PAUSE)
    covered = (time >= start) & (time <= end) & ((end - start <= longest) | (time == start) | (time == end))
    return np.column_stack([np.interp(time, track.time, axis) for axis in track.xy.T]), covered


def clock_ahead(track: RtkTrack, xy: np.ndarray, time: np.ndarray, hours: float | None = None) -> float | None:
    """Return the seconds by which the track's clock is ahead: the time zone in which it best follows `xy` (n, 2).

    With `hours`, only the day is sought, where either has no dates. None if the times never meet.
    """
    timed = np.flatnonzero(np.isfinite(time))
    sample = timed[subsample(len(timed), 500)]
    xy = xy[sample]
    time = time[sample]
    days = np.zeros(1)
    if min(time.min(), track.time[0]) < 365 * DAY:  # one of them has no dates
        days = np.round((np.median(track.time) - np.median(time)) / DAY) + np.array([0, -1, 1])
    zones = np.array(sorted(range(-56, 57), key=abs)) / 4 if hours is None else np.array([hours])

    def distance(ahead: float) -> float:
        found, covered = on_track(track, time + ahead)
        if covered.sum() < min(5, len(time)):
            return np.inf
        return float(np.median(np.hypot(*(found - xy)[covered].T)))

    best = float(min((DAY * days[:, None] + 3600 * zones).ravel(), key=distance))
    if not np.isfinite(distance(best)):
        return None
    leaping = min((best - LEAP_SECONDS, best + LEAP_SECONDS), key=distance)
    return leaping if hours is None and distance(leaping) < 0.5 * distance(best) else best
