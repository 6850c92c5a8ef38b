"""Finding survey lines from the positions alone, in any order."""

import math

import numpy as np
import scipy

from reservoir_gis.model.soundings import Soundings

SHORTEST = 5  # points in a line
FINEST = 500  # cells across the survey, to which positions are thinned first


def thinned(xy: np.ndarray, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """The mean position in each occupied cell, and each point's cell."""
    place = ((xy - xy.min(axis=0)) // cell).astype(np.int64)
    group = np.unique(place[:, 0] * (place[:, 1].max() + 1) + place[:, 1], return_inverse=True)[1]
    return np.column_stack([np.bincount(group, axis) for axis in xy.T]) / np.bincount(group)[:, None], group


def _size(xy: np.ndarray) -> float:
    return float(np.ptp(np.percentile(xy, [1, 99], axis=0), axis=0).max()) or 1.0


def _chains(points: np.ndarray) -> np.ndarray:
    """Neighbours are linked where both lie on straight stretches that point the same way."""
    distance, near = scipy.spatial.cKDTree(points).query(points, SHORTEST)
    offsets = points[near] - points[near].mean(axis=1, keepdims=True)
    spread, axes = np.linalg.eigh(offsets.mT @ offsets)
    straight, direction, step = spread[:, 0] < 0.12 * spread[:, 1], axes[..., 1], distance[:, 2]
    a, b = np.repeat(np.arange(len(points)), SHORTEST - 1), near[:, 1:].ravel()
    aligned = np.abs((direction[a] * direction[b]).sum(axis=1)) > 0.85
    linked = straight[a] & straight[b] & aligned & (distance[:, 1:].ravel() < 4 * np.minimum(step[a], step[b]))
    graph = scipy.sparse.coo_array((np.ones(linked.sum()), (a[linked], b[linked])), shape=(len(points),) * 2)
    return scipy.sparse.csgraph.connected_components(graph, directed=False)[1]


def find_lines(xy: np.ndarray) -> np.ndarray | None:
    """Each point's line; None if the points are scattered. A line ends where it turns sharply or meets another."""
    best, best_share = None, 0.5
    for coarseness in (1, 2.5):  # a wavering track may show as a line only from farther away
        points, cell = thinned(xy, coarseness * _size(xy) / FINEST)
        if len(points) < 2 * SHORTEST:
            break
        chain = _chains(points)
        long = np.bincount(chain)[chain] >= SHORTEST
        if long.mean() > best_share + 0.05 and len(np.unique(chain[long])) > 1:
            nearest = scipy.spatial.cKDTree(points[long]).query(points)[1]
            best, best_share = np.unique(chain[long][nearest], return_inverse=True)[1][cell], long.mean()
    return best


def spatial_blocks(xy: np.ndarray) -> np.ndarray:
    """Squares that hold a handful of points each, and no more than about 400 of them."""
    return thinned(xy, _size(xy) / min(max(math.sqrt(len(xy) / 4), 2.01), 20))[1]


def position_groups(xy: np.ndarray) -> np.ndarray:
    """Return each point's straight stretch (n,), or its block where the points are scattered."""
    stretches = find_lines(xy)
    return spatial_blocks(xy) if stretches is None else stretches


def held_out_groups(soundings: Soundings) -> tuple[np.ndarray, str]:
    """What to hold out together, numbered from 0, and whether the groups are lines "given" or "found", or "blocks"."""
    if soundings.line is not None and np.ptp(soundings.line) > 0:
        return np.unique(soundings.line, return_inverse=True)[1], "given"
    lines = find_lines(soundings.xy)
    return (spatial_blocks(soundings.xy), "blocks") if lines is None else (lines, "found")
