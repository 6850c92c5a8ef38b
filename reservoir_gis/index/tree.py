"""The R*-tree's public face."""

from collections.abc import Callable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.index import queries, updates
from reservoir_gis.index.nodes import Nodes, empty_nodes, height, with_room
from reservoir_gis.index.packing import pack
from reservoir_gis.model.arrays import as_floats
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.text import tr

_BATCH = 2500


def _rows(values: ArrayLike, width: int) -> np.ndarray:
    array = np.array(as_floats(values), ndmin=2, order="C")
    if array.size and (array.ndim != 2 or array.shape[1] != width or np.isnan(array).any()):
        raise ReservoirError(tr("Expected rows of {width} numbers, with none missing.", width=width))
    return array.reshape(-1, width)


def _boxes(values: ArrayLike) -> np.ndarray:
    """Corners may come in any order, as when a box is dragged backwards."""
    boxes = _rows(values, 4)
    return np.hstack([np.minimum(boxes[:, :2], boxes[:, 2:]), np.maximum(boxes[:, :2], boxes[:, 2:])])


def _stored_boxes(values: ArrayLike) -> np.ndarray:
    boxes = _boxes(values)
    if np.abs(boxes).max(initial=0) > 1e100:
        raise ReservoirError(tr("Positions must be finite numbers; remove those that are not."))
    return boxes


def _is_single(values: ArrayLike) -> bool:
    return np.ndim(values) == 1 and np.size(values) > 0


class RStarTree:
    """An index of boxes (xmin, ymin, xmax, ymax). Touching counts as meeting. Ids count from 0 and are never reused.

    `reinsert` is the share of an overflowing node that is inserted again; `capacity` is a node's most entries.
    A batch of queries returns (2, m): query number, id. A single query returns ids alone. No hit gives m = 0.

    >>> tree = RStarTree()
    >>> tree.insert([(0, 0, 1, 1), (5, 5, 6, 6)])
    array([0, 1])
    >>> tree.query([(4, 4, 5, 5), (2, 2, 3, 3)]).tolist()
    [[0], [1]]
    """

    def __init__(self, reinsert: float = 0.3, *, capacity: int = 16) -> None:
        if not (0 <= reinsert < 1 and 3 <= capacity <= 512):
            raise ReservoirError(tr("The share to reinsert must be from 0 to below 1, and the capacity from 3 to 512."))
        self._capacity = int(capacity)
        self._nodes = empty_nodes(self._capacity)
        self._work = updates.work_for(self._capacity, reinsert)
        self._issued = 0
        self._size = 0

    @classmethod
    def bulk_load(cls, boxes: ArrayLike, reinsert: float = 0.3, *, capacity: int = 16) -> Self:
        """Return a tree of boxes (n, 4), packed at once, which is much faster than inserting them."""
        tree = cls(reinsert, capacity=capacity)
        checked = _stored_boxes(boxes)
        if len(checked):
            tree._nodes = pack(checked, tree._capacity)
            tree._issued = len(checked)
            tree._size = len(checked)
        return tree

    def __len__(self) -> int:
        return self._size

    def _update(self, count: int, step: Callable[[int, int], int]) -> None:
        """Kernels cannot grow arrays, so they return when nodes run low."""
        done = 0
        while done < count:
            # At worst each level reinserts or loses a node's entries, and each of those splits every level.
            reserve = 2 * (height(self._nodes) + 3) ** 2 * self._capacity
            self._nodes = with_room(self._nodes, reserve + 64, self._issued)
            done += step(done, reserve)

    def insert(self, boxes: ArrayLike) -> np.ndarray:
        """Add boxes (n, 4) one by one, and return their ids."""
        new = _stored_boxes(boxes)
        first = self._issued
        self._issued += len(new)
        self._size += len(new)
        self._update(len(new), lambda at, spare: updates.insert(self._nodes, self._work, new[at:], first + at, spare))
        return np.arange(first, self._issued)

    def delete(self, ids: ArrayLike) -> None:
        """Remove boxes by id. If one is not in the tree, nothing is removed."""
        given = np.unique(ids)
        gone = given.astype(np.int64)
        if ((gone != given) | (gone < 0) | (gone >= self._issued)).any() or (self._nodes.leaf_of[gone] < 0).any():
            raise ReservoirError(tr("An id to delete is not in the tree."))
        self._size -= len(gone)
        self._update(len(gone), lambda at, spare: updates.delete(self._nodes, self._work, gone[at:], spare))

    def _search(self, windows: np.ndarray, radius: float, single: bool) -> np.ndarray:
        def batch(part: slice) -> np.ndarray:
            counts, ids = queries.search(self._nodes, windows[part], float(radius))
            return np.stack([np.repeat(np.arange(part.start, part.stop), counts), ids])

        parts = run_parallel(batch, chunks(len(windows), _BATCH) or [slice(0, 0)])
        return parts[0][1] if single else np.hstack(parts)

    def query(self, windows: ArrayLike) -> np.ndarray:
        """Return the ids of the boxes that meet windows (n, 4), or one window (4,)."""
        return self._search(_boxes(windows), 0.0, _is_single(windows))

    def query_point(self, points: ArrayLike) -> np.ndarray:
        """Return the ids of the boxes that hold points (n, 2), or one point (2,)."""
        return self.query_radius(points, 0.0)

    def query_radius(self, points: ArrayLike, radius: float) -> np.ndarray:
        """Return the ids of the boxes that come within `radius` of points (n, 2), or of one point (2,)."""
        if not radius >= 0:
            raise ReservoirError(tr("A radius cannot be below zero."))
        return self._search(np.tile(_rows(points, 2), 2), radius, _is_single(points))

    def nearest(self, points: ArrayLike, k: int = 1) -> np.ndarray:
        """Return the ids of the k boxes nearest to each point, the nearest first; fewer if the tree holds fewer."""
        if k < 1:
            raise ReservoirError(tr("The number of reference points must be 1 or more, not {count}.", count=k))
        found = queries.nearest(self._nodes, _rows(points, 2), min(int(k), self._size))
        numbers = np.repeat(np.arange(len(found)), found.shape[1])
        return found[0] if _is_single(points) else np.stack([numbers, found.ravel()])


def nodes_of(tree: RStarTree) -> Nodes:
    """Return the tree's own arrays, for the inspector to draw. They must not be changed."""
    return tree._nodes
