"""Straight stretches of soundings, from the positions alone and in any order.

A stretch ends wherever its line bends or meets another, so these are not the survey's lines: `grouping` says those.
"""

import math

import numpy as np
import scipy

SHORTEST = 5  # points in a stretch or a line
FINEST = 500  # cells across the survey, to which positions are thinned first


def thinned(xy: np.ndarray, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean position (k, 2) in each occupied square of `cell` metres, and each point's square (n,)."""
    column, row = ((xy - xy.min(axis=0)) // cell).astype(np.int64).T
    _, square = np.unique(column * (row.max() + 1) + row, return_inverse=True)
    sums = np.column_stack([np.bincount(square, axis) for axis in xy.T])
    return sums / np.bincount(square)[:, None], square


def extent(xy: np.ndarray) -> float:
    """Return the longer side of the box round the points (n, 2), in metres, without the few that stray."""
    return float(np.ptp(np.percentile(xy, [1, 99], axis=0), axis=0).max())


def _chains(points: np.ndarray) -> np.ndarray:
    """Return each point's chain (n,). Neighbours are linked where both lie on straight runs that point the same way."""
    distance, near = scipy.spatial.cKDTree(points).query(points, SHORTEST)
    offsets = points[near] - points[near].mean(axis=1, keepdims=True)
    spread, axes = np.linalg.eigh(offsets.mT @ offsets)
    straight = spread[:, 0] < 0.12 * spread[:, 1]
    direction = axes[..., 1]
    step = distance[:, 2]
    start = np.repeat(np.arange(len(points)), SHORTEST - 1)
    end = near[:, 1:].ravel()
    aligned = np.abs((direction[start] * direction[end]).sum(axis=1)) > 0.85
    close = distance[:, 1:].ravel() < 4 * np.minimum(step[start], step[end])
    linked = straight[start] & straight[end] & aligned & close
    graph = scipy.sparse.coo_array((np.ones(linked.sum()), (start[linked], end[linked])), shape=(len(points),) * 2)
    return scipy.sparse.csgraph.connected_components(graph, directed=False)[1]


def straight_stretches(xy: np.ndarray) -> np.ndarray | None:
    """Return the stretch (n,) of each position (n, 2), numbered from 0; None if the points are scattered."""
    best = None
    best_share = 0.5
    size = extent(xy) or 1.0
    for coarseness in (1, 2.5):  # a wavering track may show as straight only from farther away
        points, square = thinned(xy, coarseness * size / FINEST)
        if len(points) < 2 * SHORTEST:
            break
        chain = _chains(points)
        long = np.bincount(chain)[chain] >= SHORTEST
        if long.mean() > best_share + 0.05 and len(np.unique(chain[long])) > 1:
            nearest = scipy.spatial.cKDTree(points[long]).query(points)[1]
            _, stretch = np.unique(chain[long][nearest], return_inverse=True)
            best = stretch[square]
            best_share = long.mean()
    return best


def spatial_blocks(xy: np.ndarray) -> np.ndarray:
    """Return each point's block (n,): squares that hold a handful of points each, and no more than about 400."""
    across = min(max(math.sqrt(len(xy) / 4), 2.01), 20)
    return thinned(xy, (extent(xy) or 1.0) / across)[1]


def position_groups(xy: np.ndarray) -> np.ndarray:
    """Return each point's straight stretch (n,), or its block where the points are scattered."""
    stretches = straight_stretches(xy)
    return spatial_blocks(xy) if stretches is None else stretches
