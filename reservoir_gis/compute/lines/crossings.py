"""Where survey lines cross, and by how much they disagree there."""

import numpy as np

from reservoir_gis.compute.lines.tracks import Track
from reservoir_gis.index.tree import RStarTree
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

MOST_SEGMENTS = 100_000


def _cross(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]


def _intersections(soundings: Soundings, track: Track, earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
    """Return rows (k, 5) for the pairs of segments that cross at a good angle: x, y, the misfit, and the two."""
    xy = soundings.xy
    z = soundings.z
    earlier_step = xy[earlier + 1] - xy[earlier]
    later_step = xy[later + 1] - xy[later]
    offset = xy[later] - xy[earlier]
    turn = _cross(earlier_step, later_step)
    with np.errstate(divide="ignore", invalid="ignore"):
        on_earlier = _cross(offset, later_step) / turn
        on_later = _cross(offset, earlier_step) / turn
    met = (on_earlier >= 0) & (on_earlier < 1) & (on_later >= 0) & (on_later < 1)
    met &= np.abs(turn) > 0.3 * track.steps[earlier] * track.steps[later]
    earlier = earlier[met]
    later = later[met]
    earlier_level = z[earlier] + on_earlier[met] * (z[earlier + 1] - z[earlier])
    later_level = z[later] + on_later[met] * (z[later + 1] - z[later])
    place = xy[earlier] + on_earlier[met, None] * earlier_step[met]
    return np.column_stack([place, later_level - earlier_level, earlier, later])


def find_crossings(
    soundings: Soundings, track: Track, sound: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return where the track crosses itself at a good angle, after going well away.

    The first array is (k, 3): x, y, and the later level minus the earlier. The second is (k, 2): a sounding of each of
    those passes. `sound` (n,) marks the soundings to trust.
    """
    along = np.r_[0, np.cumsum(track.steps)]
    segments = np.flatnonzero(track.joined & (track.steps > 0.2 * track.usual_step) & sound[1:] & sound[:-1])
    if not len(segments):
        return np.empty((0, 3)), np.empty((0, 2), np.int64)
    boxes = np.hstack([soundings.xy[segments], soundings.xy[segments + 1]])
    tree = RStarTree.bulk_load(boxes)
    asked = subsample(len(segments), MOST_SEGMENTS)
    found = []
    for part in chunks(len(asked), 2000):
        progress.report(part.start / len(asked))
        window, hit = tree.query(boxes[asked[part]])
        earlier = segments[asked[part][window]]
        later = segments[hit]
        apart = along[later] - along[earlier + 1] > max(20 * track.usual_step, 20)
        found.append(_intersections(soundings, track, earlier[apart], later[apart]))
    rows = np.concatenate(found)
    return rows[:, :3], rows[:, 3:].astype(np.int64)
