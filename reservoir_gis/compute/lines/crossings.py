"""Where survey lines cross, and by how much they disagree there."""

import numpy as np

from reservoir_gis.compute.lines.tracks import Track
from reservoir_gis.index.tree import RStarTree
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress

MOST_SEGMENTS = 100_000


def find_crossings(
    soundings: Soundings, track: Track, sound: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Where the track crosses itself at a good angle, after going well away. `sound` marks the soundings to trust.

    Returns (n, 3): x, y, the later level minus the earlier; and (n, 2): a sounding of each of those passes.
    """
    xy, z, along = soundings.xy, soundings.z, np.r_[0, np.cumsum(track.steps)]
    first = np.flatnonzero(track.joined & (track.steps > 0.2 * track.usual_step) & sound[1:] & sound[:-1])
    if not len(first):
        return np.empty((0, 3)), np.empty((0, 2), np.int64)
    boxes = np.hstack([xy[first], xy[first + 1]])
    tree, asked, found = RStarTree.bulk_load(boxes), np.arange(0, len(first), len(first) // MOST_SEGMENTS + 1), []
    for part in chunks(len(asked), 2000):
        progress.report(part.start / len(asked))
        window, hit = tree.query(boxes[asked[part]])
        a, b = first[asked[part][window]], first[hit]
        apart = along[b] - along[a + 1] > max(20 * track.usual_step, 20)
        a, b = a[apart], b[apart]
        u, v, w = (xy[a + 1] - xy[a]).T, (xy[b + 1] - xy[b]).T, (xy[b] - xy[a]).T
        turn = u[0] * v[1] - u[1] * v[0]
        with np.errstate(divide="ignore", invalid="ignore"):
            s, t = (w[0] * v[1] - w[1] * v[0]) / turn, (w[0] * u[1] - w[1] * u[0]) / turn
        met = (s >= 0) & (s < 1) & (t >= 0) & (t < 1) & (np.abs(turn) > 0.3 * track.steps[a] * track.steps[b])
        a, b, s, t = a[met], b[met], s[met], t[met]
        difference = z[b] + t * (z[b + 1] - z[b]) - z[a] - s * (z[a + 1] - z[a])
        found.append(np.column_stack([xy[a] + s[:, None] * (xy[a + 1] - xy[a]), difference, a, b]))
    rows = np.concatenate(found)
    return rows[:, :3], rows[:, 3:].astype(np.int64)
