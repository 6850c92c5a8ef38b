"""Inverse distance weighting."""

import numpy as np

from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References
from reservoir_gis.compute.search.kdtree import Tree
from reservoir_gis.compute.search.neighbours import Ellipse, Neighbours, Search
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Message, phrase
from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress


class IDW(Interpolator):
    """The mean of the nearest points, weighted by distance to the power of minus `power`.

    `search` is "nearest", "quadrant" or "octant". Targets with no point within `radius` metres get NaN.
    The ellipse reaches `ellipse_ratio` times farther along the bearing `ellipse_angle` than across it.

    >>> IDW(neighbours=2).fit([(0, 0), (10, 0)], [1, 3]).predict([(5, 0), (0, 0)])
    array([2., 1.])
    """

    def __init__(
        self,
        neighbours: int = 5,
        power: float = 2.0,
        *,
        search: str = "nearest",
        radius: float | None = None,
        ellipse_ratio: float = 1.0,
        ellipse_angle: float = 0.0,
    ) -> None:
        if not 0 <= power <= 100:
            raise ReservoirError(phrase("power-out-of-range", power=str(power)))
        self._power = float(power)
        self._search = Search(neighbours, search, radius, Ellipse(ellipse_ratio, ellipse_angle))

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        self._neighbours = Neighbours(self._search, xy)
        self._xy = xy
        self._z = z[self._neighbours.tree.ids]

    def _weigh(self, targets: np.ndarray, found: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values = np.empty(len(targets))
        weights = np.empty(found.shape[1])
        rounded = self._search.ellipse.rounded(targets)
        _weighted_means(self._neighbours.tree, self._z, rounded, found, self._power, values, weights)
        return values, weights

    def _estimate(self, targets: np.ndarray) -> Estimate:
        parts = [targets[part] for part in chunks(len(targets), self._neighbours.batches(len(targets)))]
        return np.concatenate([self._weigh(part, self._neighbours.find(part))[0] for part in parts]), None

    def _left_out(self, which: np.ndarray) -> np.ndarray:
        return self._weigh(self._xy[which], self._neighbours.find(self._xy[which], skip=which))[0]

    def _references(self, target: np.ndarray) -> References:
        found = self._neighbours.find(target)
        used = found[0] >= 0
        weights = self._weigh(target, found)[1][used]
        chosen = found[0, used]
        return References(self._xy[self._neighbours.tree.ids[chosen]], self._z[chosen], weights / weights.sum())

    @property
    def reference_count(self) -> int:
        return self._search.count

    @property
    def description(self) -> Message:
        return phrase("idw", search=self._search.describe(), power=self._power)


@lean_kernel
def _weighted_means(
    tree: Tree, z: np.ndarray, targets: np.ndarray, found: np.ndarray, power: float,
    values: np.ndarray, weights: np.ndarray,
) -> None:  # fmt: skip
    """Fill `values`; `weights` is left holding the last target's."""
    for t in range(len(targets)):
        if power == 2 and t < len(targets) - 1:  # the usual case, in one pass; a zero distance makes it NaN
            total = weight = 0.0
            for slot in range(found.shape[1]):
                at = np.uint64(max(found[t, slot], 0))
                square = (tree.x[at] - targets[t, 0]) ** 2 + (tree.y[at] - targets[t, 1]) ** 2
                share = (1.0 if found[t, slot] >= 0 else 0.0) / square
                total += share * z[at]
                weight += share
            values[t] = total / weight
            if abs(values[t]) + weight < np.inf:
                continue
        least = np.inf
        for slot in range(found.shape[1]):
            i = found[t, slot]
            weights[slot] = (tree.x[i] - targets[t, 0]) ** 2 + (tree.y[i] - targets[t, 1]) ** 2 if i >= 0 else np.inf
            least = min(least, weights[slot])
        total = weight = 0.0
        for slot in range(found.shape[1]):
            # Relative to the nearest point, so that high powers cannot underflow.
            if found[t, slot] < 0 or least == 0:
                share = 1.0 if weights[slot] == 0 else 0.0
            else:
                share = least / weights[slot] if power == 2 else (least / weights[slot]) ** (power / 2)
            weights[slot] = share
            total += share * z[found[t, slot]]
            weight += share
        values[t] = total / weight
