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
USUAL_AT_ENDS = 0.3  # a jump near this share of the lines' ends is the bank


def _roughness(slope: np.ndarray, joined: np.ndarray) -> np.ndarray:
    """By how much the slope usually changes from ping to ping, around each."""
    within = np.flatnonzero(joined[1:] & joined[:-1])
    if not len(within):
        return np.zeros(len(slope) + 1)
    usual = scipy.ndimage.median_filter(np.abs(np.diff(slope))[within], min(31, len(within)), mode="reflect")
    return np.interp(np.arange(len(slope) + 1), within + 1, usual)


def _repeats(z: np.ndarray) -> np.ndarray:
    """The chance that a ping repeats the one before it, apart from the few runs that may be stuck."""
    same = np.r_[False, np.abs(np.diff(z)) < SAME]
    begins = same & ~np.r_[False, same[:-1]]
    near, moving = (scipy.ndimage.uniform_filter1d(each.astype(float), 81) for each in (begins, ~same))
    return np.clip(near / np.maximum(moving, 1e-9), 0.01, 1) + (same.mean() > 0.7)


def _one_pass(z: np.ndarray, at: np.ndarray, depth: np.ndarray, stretch: np.ndarray, step: float) -> np.ndarray:
    slope, joined, kinds = np.diff(z) / np.diff(at), np.diff(stretch) == 0, np.zeros(len(z), np.uint8)
    # Points that lie far apart can have a whole hillside between them.
    limit = np.maximum(
        max(LEAST_SPIKE, 0.04 * step, HILLSIDE * (step - 2 * NARROWEST_LANDFORM)),
        0.25 + 2.5 * _roughness(slope, joined),
    )
    starts = np.r_[0, np.flatnonzero(~joined) + 1, len(z)]
    mark_runs(z, at, slope, depth, limit, _repeats(z), starts, int(NARROWEST_LANDFORM / step), kinds)
    return kinds


def _runs(mask: np.ndarray, stretch: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first and the last ping of each run."""
    carries_on = mask[1:] & mask[:-1] & (np.diff(stretch) == 0)
    return np.flatnonzero(mask & ~np.r_[False, carries_on]), np.flatnonzero(mask & ~np.r_[carries_on, False])


def _heights(z: np.ndarray, stretch: np.ndarray, first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """How far each run stands above the good ping next to it."""
    opens = np.r_[True, np.diff(stretch) != 0][first]
    return np.where(opens, z[last] - z[np.minimum(last + 1, len(z) - 1)], z[first] - z[first - 1])


def _unmark(kinds: np.ndarray, first: np.ndarray, last: np.ndarray) -> None:
    for start, end in zip(first, last):
        kinds[start : end + 1] = 0


def _spare_banks(kinds: np.ndarray, z: np.ndarray, depth: np.ndarray, stretch: np.ndarray) -> None:
    """A run at a line's end has only one jump, like a cliff. It is false only if few lines end in that way."""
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


def _spare_channels(
    kinds: np.ndarray, soundings: Soundings, depth: np.ndarray, stretch: np.ndarray, step: float
) -> None:
    """Runs of one height that line up across four or more nearby lines are a channel or a dike."""
    first, last = _runs((kinds > 0) & (kinds != ZERO), stretch)
    possible = (last > first) & ~(-_heights(soundings.z, stretch, first, last) > 0.8 * depth[first])
    first, last = first[possible], last[possible]
    if len(first) < 4:
        return
    heights, xy = _heights(soundings.z, stretch, first, last), soundings.xy
    middle, along = (xy[first] + xy[last]) / 2, xy[last] - xy[first]
    distance, near = scipy.spatial.cKDTree(middle).query(middle, range(2, min(len(first), 7) + 1))
    offset = middle[near] - middle[:, None]
    aside = along[:, None, 0] * offset[..., 1] - along[:, None, 1] * offset[..., 0]
    alike = np.abs(heights[near] - heights[:, None]) < 0.3 * np.abs(heights[:, None])
    alike &= (distance < max(20 * step, 60)) & (np.abs(np.log((last - first)[near] / (last - first)[:, None])) < 0.5)
    across, rows = 0.5 * distance * np.hypot(*along.T)[:, None], np.arange(len(first))
    sides = alike & (aside > across), alike & (aside < -across)
    one, other = (near[rows, side.argmax(axis=1)] for side in sides)
    chord, own = (middle[other] - middle[one]).T, (middle - middle[one]).T
    length = np.hypot(*chord)
    straight = np.abs(chord[0] * own[1] - chord[1] * own[0]) <= (1.5 * step + 0.05 * length) * length
    inner = sides[0].any(axis=1) & sides[1].any(axis=1) & straight
    inner &= inner[one] | inner[other]
    real = np.unique(np.r_[rows[inner], one[inner], other[inner]])
    _unmark(kinds, first[real], last[real])


def bad_pings(soundings: Soundings, track: Track, depth: np.ndarray) -> np.ndarray:
    """Each sounding's code in `PING_KINDS`, or 0. `depth` is what the sounder read, or NaN if that is not known.

    The track is searched forwards and backwards in turn, each time without the pings found so far.
    """
    z, step = np.asarray(soundings.z, float), track.usual_step
    stretch, strides = np.r_[0, np.cumsum(~track.joined)], track.steps / step
    at = np.r_[0, np.cumsum(np.where(strides > 1.5, strides, 1))]
    kinds, count = np.zeros(len(z), np.uint8), 0
    for turn in range(6):
        way = -1 if turn % 2 else 1
        left = np.flatnonzero(kinds == 0)[::way]
        kinds[left] = _one_pass(z[left], way * at[left], depth[left], stretch[left], step)
        if turn and np.count_nonzero(kinds) - count <= len(z) // 10_000:
            break
        count = int(np.count_nonzero(kinds))
    _spare_banks(kinds, z, depth, stretch)
    _spare_channels(kinds, soundings, depth, stretch, step)
    zeros = (np.abs(depth) < SAME) & np.r_[False, track.joined] & np.r_[track.joined, False]
    if np.count_nonzero(kinds[zeros]) > max(10, zeros.sum() / 2):  # this sounder writes 0 when it has no bottom
        kinds[zeros] = ZERO
    first, last = _runs(kinds > 0, stretch)
    kinds[first[(first == last) & (kinds[first] == LOST)]] = SPIKE
    kinds[(kinds > 0) & (np.abs(depth) < SAME)] = ZERO
    return kinds
