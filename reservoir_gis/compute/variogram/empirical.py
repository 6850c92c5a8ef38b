"""The variogram of the data: every pair, summed into bins of distance."""

import math
from dataclasses import dataclass

import numpy as np

from reservoir_gis.compute.search.kdtree import build_tree
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import phrase
from reservoir_gis.support.kernel import summing_kernel
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress

BINS = 15
MOST_BINS = 1000
FEW_POINTS = 20
BLOCK = 128
TOLERANCE = 22.5


@dataclass(frozen=True, eq=False)
class Lags:
    """An empirical variogram. Each bin that has pairs has their mean distance, their semivariance and their number."""

    distance: np.ndarray
    gamma: np.ndarray
    pairs: np.ndarray


def _lags(sums: np.ndarray) -> Lags:
    pairs, distance, squares = sums[:, (sums[0] > 0) & (sums[1] > 0)]
    return Lags(distance / pairs, squares / pairs / 2, pairs.round().astype(np.int64))


def cloud(xy: np.ndarray, z: np.ndarray, bearing: float | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Return the distance and half the squared difference of every pair, or of those along a bearing in degrees."""
    i, j = np.triu_indices(len(z), 1)
    offsets = xy[i] - xy[j]
    distance = np.hypot(*offsets.T)
    east, north, least = _direction(bearing)
    kept = np.abs(offsets @ (east, north)) >= least * distance
    return distance[kept], (z[i] - z[j])[kept] ** 2 / 2


def _direction(bearing: float | None) -> tuple[float, float, float]:
    """Return a unit vector, and the least cosine with it that counts."""
    if bearing is None:
        return 0.0, 0.0, -1.0
    return math.sin(math.radians(bearing)), math.cos(math.radians(bearing)), math.cos(math.radians(TOLERANCE))


def _exact_lags(xy: np.ndarray, z: np.ndarray, cutoff: float, bearing: float | None) -> Lags:
    distance, halves = cloud(xy, z, bearing)
    within = distance <= cutoff
    distance = distance[within]
    halves = halves[within]
    group = np.unique(distance.round(6), return_inverse=True)[1]
    return _lags(np.array([np.bincount(group, weights) for weights in (None, distance, 2 * halves)]))


def empirical_variogram(
    xy: np.ndarray, z: np.ndarray, lag: float | None = None, cutoff: float | None = None,
    bearing: float | None = None, progress: Progress = SILENT,
) -> Lags:  # fmt: skip
    """Return the variogram of values (n,) at positions (n, 2), in bins `lag` metres wide up to `cutoff`.

    By default there are 15 bins to a third of the diagonal, as in gstat; for a few points, each distinct distance.
    With a `bearing`, in degrees from north, only the pairs within 22.5° of it count.
    """
    if any(value is not None and not 0 < value < math.inf for value in (lag, cutoff)):
        raise ReservoirError(phrase("lag-out-of-range"))
    if len(z) <= FEW_POINTS and lag is None:
        return _exact_lags(xy, z, cutoff or math.inf, bearing)
    cutoff = cutoff or float(np.hypot(*np.ptp(xy, axis=0))) / 3 or 1.0
    lag = lag or cutoff / BINS
    if cutoff / lag > MOST_BINS:
        raise ReservoirError(phrase("too-many-bins", limit=str(MOST_BINS)))
    tree = build_tree(xy)
    first = 1 << max(0, math.ceil(math.log2(len(z) / BLOCK)))  # a level of the tree whose nodes hold one block each
    span = tree.span[first : 2 * first]
    box = tree.box[first : 2 * first]
    values = z[tree.ids]
    edges = np.minimum(np.arange(math.ceil(cutoff / lag - 1e-9) + 1) * float(lag), cutoff)
    edges[0] = -1

    direction = _direction(bearing)

    def add(part: slice) -> np.ndarray:
        sums = np.zeros((3, len(edges) - 1))
        distances, squares = np.empty((2, BLOCK * BLOCK))
        _add_pairs(tree.x, tree.y, values, span, box, part.start, part.stop, edges, direction, distances, squares, sums)
        return sums

    return _lags(np.sum(run_parallel(add, chunks(len(span), 4), progress), axis=0))


@summing_kernel
def _add_pairs(
    x: np.ndarray, y: np.ndarray, z: np.ndarray, span: np.ndarray, box: np.ndarray, start: int, stop: int,
    edges: np.ndarray, direction: tuple[float, float, float], distances: np.ndarray, squares: np.ndarray,
    sums: np.ndarray,
) -> None:  # fmt: skip
    """The pairs of two blocks fall in few bins, so each of those is one masked sum, with no scattered writes."""
    east, north, least = direction
    for a in range(start, stop):
        for b in range(a, len(span)):
            near = math.hypot(
                max(box[a, 0] - box[b, 2], box[b, 0] - box[a, 2], 0.0),
                max(box[a, 1] - box[b, 3], box[b, 1] - box[a, 3], 0.0),
            )
            far = math.hypot(
                max(box[a, 2] - box[b, 0], box[b, 2] - box[a, 0]), max(box[a, 3] - box[b, 1], box[b, 3] - box[a, 1])
            )
            if near > edges[-1]:
                continue
            count = 0
            for i in range(span[a, 0], span[a, 1]):
                low = i + 1 if a == b else span[b, 0]
                high = span[b, 1]
                xs = x[low:high]
                ys = y[low:high]
                zs = z[low:high]
                apart = distances[count:]
                squared = squares[count:]
                xi, yi, zi = x[i], y[i], z[i]
                for j in range(len(xs)):
                    dx, dy = xs[j] - xi, ys[j] - yi
                    distance = math.sqrt(dx * dx + dy * dy)
                    apart[j] = distance if abs(dx * east + dy * north) >= least * distance else 1e300
                    squared[j] = (zs[j] - zi) ** 2
                count += len(xs)
            for k in range(len(edges) - 1):
                lower = edges[k]
                upper = edges[k + 1]
                if upper < near * 0.999999 or lower > far * 1.000001:
                    continue
                pairs = total = square = 0.0
                for j in range(count):
                    share = 1.0 if (distances[j] > lower) & (distances[j] <= upper) else 0.0
                    pairs += share
                    total += share * distances[j]
                    square += share * squares[j]
                sums[0, k] += pairs
                sums[1, k] += total
                sums[2, k] += square
