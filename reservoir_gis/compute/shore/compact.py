"""Sums of Wendland's function over the points within reach, found through a grid of buckets."""

import math

import numpy as np
import scipy

from reservoir_gis.support.kernel import inner_kernel, lean_kernel

MOST_BUCKETS = 4_000_000


class Buckets:
    """Points (k, 2), sorted into squares no smaller than `reach`. `order` numbers them as they were given."""

    def __init__(self, xy: np.ndarray, reach: float) -> None:
        self._reach = reach
        self._low = xy.min(axis=0)
        span = xy.max(axis=0) - self._low
        self._size = max(reach, math.sqrt(span.prod() / MOST_BUCKETS), span.max() / MOST_BUCKETS**0.75)
        self._columns = int(span[0] // self._size) + 1
        rows = int(span[1] // self._size) + 1
        bucket = ((xy - self._low) // self._size).astype(np.int64) @ [1, self._columns]
        self.order = np.argsort(bucket, kind="stable")
        self._xy = np.ascontiguousarray(xy[self.order] - self._low)
        self._starts = np.r_[0, np.cumsum(np.bincount(bucket, minlength=rows * self._columns))]

    def _visit(self, targets: np.ndarray, weights: np.ndarray, room: int) -> tuple[np.ndarray, ...]:
        sums = np.empty(len(targets))
        ends = np.zeros(len(targets) + 1, np.int32)
        others = np.empty(room, np.int32)
        values = np.empty(room)
        grid = self._starts, self._columns, float(self._size), float(self._reach)
        _gather(np.ascontiguousarray(targets), self._xy, weights, *grid, sums, ends, others, values)
        return sums, ends, others, values

    def matrix(self) -> "scipy.sparse.csr_array":
        """Return Wendland's function (k, k) among the points, in their sorted order."""
        none = np.zeros(len(self._xy))
        _, ends, others, values = self._visit(self._xy, none, self._visit(self._xy, none, 0)[1][-1])
        return scipy.sparse.csr_array((values, others, ends), shape=(len(none),) * 2)

    def sums(self, targets: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return its weighted sums (m,) at positions (m, 2), with `weights` (k,) in the sorted order."""
        return self._visit(targets - self._low, weights, 0)[0]


@inner_kernel
def _wendland(r: float) -> float:
    """Return Wendland's C² function (1 - r)⁴ (4r + 1), for r from 0 to 1. It is positive definite."""
    square = (1 - r) * (1 - r)
    return square * square * (4 * r + 1)


@lean_kernel
def _gather(
    targets: np.ndarray, xy: np.ndarray, weights: np.ndarray, starts: np.ndarray, columns: int, size: float,
    reach: float, sums: np.ndarray, ends: np.ndarray, others: np.ndarray, values: np.ndarray,
) -> None:  # fmt: skip
    """Fill each target's weighted sum and, as far as `others` and `values` have room, the rows of a sparse matrix."""
    rows = (len(starts) - 1) // columns
    count = 0
    for i in range(len(targets)):
        x = targets[i, 0]
        y = targets[i, 1]
        total = 0.0
        column = math.floor(x / size)
        row = math.floor(y / size)
        left = min(max(column - 1, 0), columns)
        right = min(max(column + 2, 0), columns)
        for near in range(max(row - 1, 0), min(row + 2, rows)):
            for j in range(starts[near * columns + left], starts[near * columns + right]):
                square = (xy[j, 0] - x) ** 2 + (xy[j, 1] - y) ** 2
                if square < reach * reach:
                    value = _wendland(math.sqrt(square) / reach)
                    total += value * weights[j]
                    if count < len(others):
                        others[count] = j
                        values[count] = value
                    count += 1
        sums[i] = total
        ends[i + 1] = count
