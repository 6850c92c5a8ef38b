"""The choice of reference points, shared by the local methods."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np

from reservoir_gis.compute.search.kdtree import build_tree, nearest, nearest_by_sector
from reservoir_gis.model.settings import SECTORS
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Message, phrase


@dataclass(frozen=True)
class Ellipse:
    """An anisotropy: `ratio` is the long axis over the short, and `angle` its bearing in degrees from north."""

    ratio: float = 1.0
    angle: float = 0.0

    def __post_init__(self) -> None:
        if not (1 <= self.ratio <= 1000 and math.isfinite(self.angle)):
            raise ReservoirError(phrase("ellipse-out-of-range"))

    def rounded(self, xy: np.ndarray) -> np.ndarray:
        """Return coordinates (n, 2) in which the ellipse is a circle. Distances along the long axis are kept."""
        if self.ratio == 1:
            return xy
        sin, cos = math.sin(math.radians(self.angle)), math.cos(math.radians(self.angle))
        x, y = xy[:, 0], xy[:, 1]
        return np.column_stack([(x * cos - y * sin) * self.ratio, x * sin + y * cos])


@dataclass(frozen=True)
class Search:
    """How reference points are chosen: `count` of them, by a `pattern` of `SECTORS`, within `radius` metres."""

    count: int
    pattern: str = "nearest"
    radius: float | None = None
    ellipse: Ellipse = Ellipse()

    def __post_init__(self) -> None:
        if not (isinstance(self.count, Real) and self.count >= 1 and float(self.count).is_integer()):
            raise ReservoirError(phrase("neighbours-out-of-range", count=str(self.count)))
        if self.pattern not in SECTORS:
            raise ReservoirError(phrase("search-unknown", choices=tuple(SECTORS)))
        if self.radius is not None and not self.radius > 0:
            raise ReservoirError(phrase("radius-out-of-range", radius=str(self.radius)))

    def describe(self) -> Message:
        """Return the search in a few words."""
        return {
            "nearest": phrase("nearest-points", count=self.count),
            "quadrant": phrase("quadrant-points", count=self.count),
            "octant": phrase("octant-points", count=self.count),
        }[self.pattern]


class Neighbours:
    """A search prepared over some points. Results are positions in `tree`; `tree.ids` gives their numbers."""

    def __init__(self, search: Search, xy: np.ndarray) -> None:
        self.search = search
        self.tree = build_tree(search.ellipse.rounded(xy))

    def find(self, targets: np.ndarray, skip: np.ndarray | None = None) -> np.ndarray:
        """Return positions in the tree (m, k), padded with -1. `skip` (m,) numbers a point to leave out for each."""
        search = self.search
        size = len(self.tree.x)
        rounded = search.ellipse.rounded(targets)
        reach = search.radius or np.inf
        sectors = SECTORS[search.pattern]
        count = min(int(search.count), size * sectors)
        if sectors == 1 and skip is None:
            return nearest(self.tree, rounded, count, float(reach))
        skip = np.full(len(targets), -1) if skip is None else skip
        return nearest_by_sector(self.tree, rounded, count, float(reach), sectors, skip)

    def batches(self, count: int) -> int:
        """Return how many targets to search at once, so that very many reference points cannot exhaust memory."""
        return max(1, min(count, 2_000_000 // min(int(self.search.count), len(self.tree.x))))
