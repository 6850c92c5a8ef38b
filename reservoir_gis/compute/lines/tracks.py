"""The boat's path, where the order of the soundings shows it."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.compute.search.neighbours import Neighbours, Search
from reservoir_gis.model.soundings import Soundings


@dataclass(frozen=True, eq=False)
class Track:
    """`steps[i]` is the distance from sounding i to the next, and `joined[i]` whether the boat went that way."""

    steps: np.ndarray
    joined: np.ndarray
    usual_step: float


def find_track(soundings: Soundings, neighbours: Neighbours) -> Track | None:
    """None if the soundings are not in the order of measuring: then the next in the file is seldom a near one."""
    steps = np.hypot(*np.diff(soundings.xy, axis=0).T)
    moving = np.flatnonzero(steps > 0)
    if len(moving) < 4:
        return None
    some = moving[:: len(moving) // 2000 + 1]
    near = soundings.xy[neighbours.tree.ids[neighbours.find(soundings.xy[some])]]
    reach = np.hypot(*(near - soundings.xy[some, None]).T).max(axis=0)
    usual = float(np.median(steps[moving]))
    if np.mean(steps[some] <= reach) < 0.6:
        return None
    joined = steps <= max(5 * usual, 2 * np.percentile(steps[moving], 90))
    return Track(steps, joined if soundings.line is None else joined & (np.diff(soundings.line) == 0), usual)


def near_points(soundings: Soundings, count: int = 9) -> Neighbours:
    return Neighbours(Search(count), soundings.xy)
