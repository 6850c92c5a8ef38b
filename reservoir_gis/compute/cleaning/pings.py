"""Bad pings along the boat's track: spikes, lost bottom, stuck values, double echoes and zeros."""

import numpy as np
import scipy

from reservoir_gis.compute.cleaning.runs import AT_END, DOUBLE, LOST, SAME, STUCK, ZERO, mark_runs
from reservoir_gis.compute.lines.tracks import Track
from reservoir_gis.model.soundings import Soundings

SPIKE = 6
PING_KINDS = {"single": SPIKE, "lost_bottom": LOST, "stuck": STUCK, "double_echoes": DOUBLE, "zero_pings": ZERO}
LEAST_SPIKE = 0.5  # metres
NARROWEST_LANDFORM = 10.0  # metres between two vertical walls
HILLSIDE = 0.35
STEEPEST_BANK = 0.7
# The farther apart the pings, the more a jump may exceed the bed's common bends: (metres apart), (times).
RELIEF = (4.0, 8.0, 12.0), (0.0, 0.5, 2.5)
USUAL_AT_ENDS = 0.3  # a jump near this share of the lines' ends is the bank


def _roughness(slope: np.ndarray, joined: np.ndarray) -> np.ndarray:
    """Return by how much the slope usually changes from ping to ping, around each."""
    within = np.flatnonzero(joined[1:] & joined[:-1])
    if not len(within):
        return np.zeros(len(slope) + 1)
    usual = scipy.ndimage.median_filter(np.abs(np.diff(slope))[within], min(31, len(within)), mode="reflect")
    return np.interp(np.arange(len(slope) + 1), within + 1, usual)


def _repeats(z: np.ndarray) -> np.ndarray:
    """Return the chance that a ping repeats the one before it, apart from the few runs that may be stuck."""
    same = np.r_[False, np.abs(np.diff(z)) < SAME]
    begins = same & ~np.r_[False, same[:-1]]
    share_beginning = scipy.ndimage.uniform_filter1d(begins.astype(float), 81)
    share_moving = scipy.ndimage.uniform_filter1d((~same).astype(float), 81)
    chance = np.clip(share_beginning / np.maximum(share_moving, 1e-9), 0.01, 1)
    if same.mean() > 0.7:  # where most pings repeat, no repeat is a sign of anything
        chance += 1
    return chance


def _one_pass(z: np.ndarray, at: np.ndarray, depth: np.ndarray, stretch: np.ndarray, step: float) -> np.ndarray:
    slope = np.diff(z) / np.diff(at)
    joined = np.diff(stretch) == 0
    kinds = np.zeros(len(z), np.uint8)
    # Points that lie far apart can have a whole hillside between them.
    limit = np.maximum(
        max(LEAST_SPIKE, 0.04 * step, HILLSIDE * (step - 2 * NARROWEST_LANDFORM)),
        0.25 + 2.5 * _roughness(slope, joined),
    )
    starts = np.r_[0, np.flatnonzero(~joined) + 1, len(z)]
    mark_runs(z, at, slope, depth, limit, _repeats(z), starts, int(NARROWEST_LANDFORM / step), kinds)
    return kinds


def _runs(mask: np.ndarray, stretch: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the first and the last ping of each run."""
    carries_on = mask[1:] & mask[:-1] & (np.diff(stretch) == 0)
    return np.flatnonzero(mask & ~np.r_[False, carries_on]), np.flatnonzero(mask & ~np.r_[carries_on, False])


def _heights(z: np.ndarray, stretch: np.ndarray, first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """Return how far each run stands above the good ping next to it."""
    opens = np.r_[True, np.diff(stretch) != 0][first]
    return np.where(opens, z[last] - z[np.minimum(last + 1, len(z) - 1)], z[first] - z[first - 1])


def _unmark(kinds: np.ndarray, first: np.ndarray, last: np.ndarray) -> None:
    for start, end in zip(first, last):
        kinds[start : end + 1] = 0


def _spare_banks(kinds: np.ndarray, z: np.ndarray, depth: np.ndarray, stretch: np.ndarray) -> None:
    """Unmark the runs at lines' ends if many lines end so. Such a run has only one jump, like a cliff."""
    is_end = np.r_[True, np.diff(stretch) != 0] | np.r_[np.diff(stretch) != 0, True]
    ends = np.flatnonzero(is_end & (np.bincount(stretch)[stretch] > 4))
    first, last = _runs(kinds == AT_END, stretch)
    heights = _heights(z, stretch, first, last)
    # No bank drops away by more than the depth beside it.
    plausible = ~(-heights > np.maximum(depth[first], depth[last]) / 2 + 2)
    for side in (heights > 0, (heights < 0) & plausible):
        if side.sum() > USUAL_AT_ENDS * len(ends):
            _unmark(kinds, first[side], last[side])
    if len(ends) and np.mean(np.abs(depth[ends]) < SAME) > USUAL_AT_ENDS:
        first, last = _runs((kinds > 0) & (np.abs(depth) < SAME), stretch)
        shore = (is_end[first] | is_end[last]) & (last - first < 2)
        _unmark(kinds, first[shore], last[shore])
    kinds[kinds == AT_END] = LOST


def _spare_chance_repeats(kinds: np.ndarray, z: np.ndarray, stretch: np.ndarray) -> None:
    """Unmark stuck runs that are within the noise, and so short that a survey this long has some by chance."""
    first, last = _runs(kinds == STUCK, stretch)
    if not len(first):
        return
    before = z[np.maximum(first - 1, 0)]
    after = z[np.minimum(last + 1, len(z) - 1)]
    jump = np.maximum(np.abs(before - z[first]), np.abs(after - z[last]))
    expected = len(z) * np.mean(np.abs(np.diff(z)) < SAME) ** np.maximum(last - first, 1)
    by_chance = (expected > 0.01) & (jump < np.where(expected > 100, 1.5, 0.6) * LEAST_SPIKE)
    _unmark(kinds, first[by_chance], last[by_chance])


def _spare_relief(kinds: np.ndarray, z: np.ndarray, stretch: np.ndarray, step: float) -> None:
    """Unmark runs that jump no more than this bed does elsewhere, and no more steeply than a bank can stand.

    Close pings show a channel's side as many small steps, and pings far apart as one jump. So a jump is judged by
    the bends of the unmarked bed, which were sampled just as closely.
    """
    first, last = _runs((kinds == LOST) | (kinds == DOUBLE), stretch)
    sound = (kinds[:-2] == 0) & (kinds[1:-1] == 0) & (kinds[2:] == 0) & (stretch[:-2] == stretch[2:])
    if not len(first) or not sound.any():
        return
    bends = np.r_[0, np.where(stretch[:-2] == stretch[2:], np.abs(np.diff(z, 2)), 0), 0]
    usual = np.interp(step, *RELIEF) * np.percentile(bends[1:-1][sound], 99.5)
    rises = np.r_[0, np.where(np.diff(stretch) == 0, np.abs(np.diff(z)), 0), 0]
    natural = [
        bends[max(start - 1, 0) : end + 2].max() < usual and rises[start : end + 2].max() < STEEPEST_BANK * step
        for start, end in zip(first, last)
    ]
    _unmark(kinds, first[natural], last[natural])


def _spare_channels(
    kinds: np.ndarray, soundings: Soundings, depth: np.ndarray, stretch: np.ndarray, step: float
) -> None:
    """Unmark runs of one height that line up across four or more nearby lines, as a channel or a dike does."""
    first, last = _runs((kinds > 0) & (kinds != ZERO), stretch)
    too_deep = -_heights(soundings.z, stretch, first, last) > 0.8 * depth[first]
    possible = (last > first) & ~too_deep
    first = first[possible]
    last = last[possible]
    if len(first) < 4:
        return
    heights = _heights(soundings.z, stretch, first, last)
    widths = last - first
    middle = (soundings.xy[first] + soundings.xy[last]) / 2
    along = soundings.xy[last] - soundings.xy[first]

    distance, near = scipy.spatial.cKDTree(middle).query(middle, range(2, min(len(first), 7) + 1))
    alike = np.abs(heights[near] - heights[:, None]) < 0.3 * np.abs(heights[:, None])
    alike &= np.abs(np.log(widths[near] / widths[:, None])) < 0.5
    alike &= distance < max(20 * step, 60)

    offset = middle[near] - middle[:, None]
    aside = along[:, None, 0] * offset[..., 1] - along[:, None, 1] * offset[..., 0]
    least_aside = 0.5 * distance * np.hypot(*along.T)[:, None]
    on_left = alike & (aside > least_aside)
    on_right = alike & (aside < -least_aside)
    rows = np.arange(len(first))
    left = near[rows, on_left.argmax(axis=1)]
    right = near[rows, on_right.argmax(axis=1)]

    chord = (middle[right] - middle[left]).T
    own = (middle - middle[left]).T
    length = np.hypot(*chord)
    straight = np.abs(chord[0] * own[1] - chord[1] * own[0]) <= (1.5 * step + 0.05 * length) * length
    inner = on_left.any(axis=1) & on_right.any(axis=1) & straight
    inner &= inner[left] | inner[right]
    real = np.unique(np.r_[rows[inner], left[inner], right[inner]])
    _unmark(kinds, first[real], last[real])


def bad_pings(soundings: Soundings, track: Track, depth: np.ndarray) -> np.ndarray:
    """Return each sounding's code (n,) in `PING_KINDS`, or 0. `depth` is what the sounder read, or NaN if unknown.

    The track is searched forwards and backwards in turn, each time without the pings found so far.
    """
    z = np.asarray(soundings.z, float)
    step = track.usual_step
    stretch = np.r_[0, np.cumsum(~track.joined)]
    strides = track.steps / step
    at = np.r_[0, np.cumsum(np.where(strides > 1.5, strides, 1))]
    kinds = np.zeros(len(z), np.uint8)
    count = 0
    for turn in range(6):
        way = -1 if turn % 2 else 1
        left = np.flatnonzero(kinds == 0)[::way]
        kinds[left] = _one_pass(z[left], way * at[left], depth[left], stretch[left], step)
        if turn and np.count_nonzero(kinds) - count <= len(z) // 10_000:
            break
        count = int(np.count_nonzero(kinds))
    _spare_banks(kinds, z, depth, stretch)
    _spare_chance_repeats(kinds, z, stretch)
    _spare_relief(kinds, z, stretch, step)
    _spare_channels(kinds, soundings, depth, stretch, step)
    zeros = (np.abs(depth) < SAME) & np.r_[False, track.joined] & np.r_[track.joined, False]
    if np.count_nonzero(kinds[zeros]) > max(10, zeros.sum() / 2):  # this sounder writes 0 when it has no bottom
        kinds[zeros] = ZERO
    first, last = _runs(kinds > 0, stretch)
    kinds[first[(first == last) & (kinds[first] == LOST)]] = SPIKE
    kinds[(kinds > 0) & (np.abs(depth) < SAME)] = ZERO
    return kinds
