"""The boat's path, where the order of the soundings shows it, and the places at which it turns."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.lines.stretches import SHORTEST, extent
from reservoir_gis.compute.search.neighbours import Neighbours, Search
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.sampling import subsample

TURN = math.radians(45)  # off a line's course, where the next line begins


@dataclass(frozen=True, eq=False)
class Track:
    """`steps[i]` is the distance from sounding i to the next, and `joined[i]` whether the boat went that way."""

    steps: np.ndarray
    joined: np.ndarray
    usual_step: float


def step_lengths(xy: np.ndarray) -> np.ndarray:
    """Return the distance (n - 1,) from each position (n, 2) to the next."""
    return np.hypot(*np.diff(xy, axis=0).T)


def find_track(soundings: Soundings, neighbours: Neighbours) -> Track | None:
    """Return the boat's track; None if the soundings are not in the order of measuring.

    In that case the next in the file is seldom among a sounding's `neighbours`, which `near_points` gives.
    """
    steps = step_lengths(soundings.xy)
    moving = np.flatnonzero(steps > 0)
    if len(moving) < 4:
        return None
    sample = moving[subsample(len(moving), 2000)]
    near = soundings.xy[neighbours.tree.ids[neighbours.find(soundings.xy[sample])]]
    reach = np.hypot(*(near - soundings.xy[sample, None]).T).max(axis=0)
    if np.mean(steps[sample] <= reach) < 0.6:
        return None
    usual_step = float(np.median(steps[moving]))
    joined = steps <= max(5 * usual_step, 2 * np.percentile(steps[moving], 90))
    if soundings.line is not None:
        joined &= np.diff(soundings.line) == 0
    return Track(steps, joined, usual_step)


def near_points(soundings: Soundings, count: int = 9) -> Neighbours:
    """Return a search for the `count` nearest soundings."""
    return Neighbours(Search(count), soundings.xy)


def without_strays(xy: np.ndarray) -> np.ndarray:
    """Return a track (n, 2) with stray fixes put back between their neighbours, where they cannot bend or cut it."""
    if len(xy) < SHORTEST:
        return xy
    median = np.column_stack([scipy.ndimage.median_filter(axis, 5, mode="mirror") for axis in xy.T])
    stray = np.hypot(*(xy - median).T) > max(10 * np.percentile(step_lengths(xy), 75), 10)
    return np.where(stray[:, None], median, xy)


def corner_indices(xy: np.ndarray, tolerance: float, stride: int) -> np.ndarray:
    """Return the indices of the points that Douglas and Peucker's method keeps, of every `stride`-th and the last."""
    last = len(xy) - 1
    indices = np.r_[np.arange(0, max(last, 1), stride), last]
    numbered = shapely.linestrings(*xy[indices].T, indices)  # each index rides along as the point's z
    simple = shapely.simplify(numbered, tolerance, preserve_topology=False)
    return np.unique(np.r_[0, shapely.get_coordinates(simple, include_z=True)[:, 2], last]).astype(int)


def _turns(xy: np.ndarray, tolerance: float) -> list[int]:
    """Return where a track leaves the course that it has held since its last turn."""
    corners = corner_indices(xy, tolerance, len(xy) // 100_000 + 1)
    cuts = [0]
    for here, ahead in pairwise(corners[1:]):
        course = complex(*(xy[here] - xy[cuts[-1]]))
        onward = complex(*(xy[ahead] - xy[here]))
        if abs(np.angle(onward * course.conjugate())) > TURN:
            cuts.append(int(here))
    kept = [0]
    for cut, end in pairwise([*cuts[1:], len(xy)]):
        # A few soundings in a turn are no line: they stay with the line before, or at the start with the one after.
        if min(end - cut, cut) < SHORTEST:
            continue
        # The short pieces of one wide turn stay together.
        behind, beyond = np.hypot(*(xy[[kept[-1], end - 1]] - xy[cut]).T)
        if max(behind, beyond) > 6 * tolerance or cut - kept[-1] > 5 * (end - cut):
            kept.append(cut)
    return kept[1:]


def cut_track(xy: np.ndarray) -> np.ndarray:
    """Return the index at which each line of a track (n, 2) starts, but the first: after a long gap, or at a turn."""
    xy = without_strays(xy)
    steps = step_lengths(xy)
    size = extent(xy)
    pauses = np.flatnonzero(steps > 3 * np.percentile(steps[steps > 0], 75)) + 1
    gaps = pauses[steps[pauses - 1] > size / 25]
    cuts = gaps.tolist()
    for start, end in pairwise([0, *gaps, len(xy)]):
        for turn in _turns(xy[start:end], np.clip(size / 100, 3, 12)):
            # Where the sounder paused in the turn, the line ends exactly there.
            low, high = np.searchsorted(pauses, [start + turn - 2, start + turn + 3])
            near = pauses[low:high]
            cuts.append(near[steps[near - 1].argmax()] if len(near) else start + turn)
    return np.unique(cuts).astype(int)
