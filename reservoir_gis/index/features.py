"""Picking and selecting features: the tree finds candidates, and their true geometry decides."""

from dataclasses import dataclass

import numpy as np
import shapely

from reservoir_gis.index.queries import search
from reservoir_gis.index.tree import RStarTree
from reservoir_gis.model.grid import Box
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import SILENT, Progress


@dataclass(frozen=True)
class Region:
    """All within `radius` of a shape. A circle is a point with a radius."""

    shape: shapely.Geometry
    radius: float = 0.0
    is_box: bool = False

    @classmethod
    def box(cls, x0: float, y0: float, x1: float, y1: float) -> "Region":
        """Return the box between two opposite corners. With no width or height it is a line or a point."""
        corners = shapely.multipoints([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        return cls(corners.convex_hull, is_box=True)

    @property
    def bounds(self) -> Box:
        x0, y0, x1, y1 = self.shape.bounds
        return x0 - self.radius, y0 - self.radius, x1 + self.radius, y1 + self.radius


def entry_boxes(shapes: np.ndarray, by_segment: bool) -> tuple[np.ndarray, np.ndarray]:
    """Return the boxes to index (m, 4), and the number of the feature that each belongs to (m,).

    `shapes` are Shapely geometries (n,), or plain points (n, 2). With `by_segment`, each segment of a line or of a
    polygon's rings has a box of its own.
    """
    if shapes.ndim == 2 or not by_segment or shapely.get_dimensions(shapes).max(initial=0) == 0:
        boxes = np.hstack([shapes, shapes]) if shapes.ndim == 2 else shapely.bounds(shapes)
        owners = np.flatnonzero(np.isfinite(boxes[:, 0]))
        return boxes[owners], owners
    areas = shapely.get_dimensions(shapes) == 2
    edges = shapes.copy()
    edges[areas] = shapely.boundary(shapes[areas])
    lines, feature = shapely.get_parts(edges, return_index=True)
    xy, line = shapely.get_coordinates(lines, return_index=True)
    joined = np.flatnonzero(line[1:] == line[:-1])
    start, end = xy[joined], xy[joined + 1]
    return np.hstack([np.minimum(start, end), np.maximum(start, end)]), feature[line[joined]]


class FeatureIndex:
    """An R*-tree over the `shapes` of some features, as `entry_boxes` takes them.

    With `reinsert`, the share of a node that is inserted again, the tree is built by insertion. Without, it is packed.
    """

    def __init__(
        self, shapes: np.ndarray, by_segment: bool = False, reinsert: float | None = None, progress: Progress = SILENT
    ) -> None:
        self.shapes = shapes
        boxes, self._owners = entry_boxes(shapes, by_segment)
        self._one_each = np.array_equal(self._owners, np.arange(len(shapes)))
        self.tree = RStarTree.bulk_load(boxes) if reinsert is None else RStarTree(reinsert)
        if reinsert is not None:
            for part in chunks(len(boxes), 20_000):
                progress.report(part.start / len(boxes))
                self.tree.insert(boxes[part])
        self._holds_areas = by_segment and shapes.ndim == 1 and (shapely.get_dimensions(shapes) == 2).any()
        self.tree.query((0, 0, 0, 0))  # compile now, and not at the first pick

    def window(self, region: Region) -> Box:
        """Return the box in which the tree is searched for a region.

        A region inside a polygon meets none of its segments, but a window run out to the east must.
        """
        x0, y0, x1, y1 = region.bounds
        return x0, y0, np.inf if self._holds_areas else x1, y1

    def _candidates(self, region: Region) -> np.ndarray:
        entries = search(self.tree._nodes, np.array([self.window(region)], float))[1]
        owners = entries if self._one_each else self._owners[entries]
        if len(owners) < 5000:
            return np.unique(owners)
        marked = np.zeros(len(self.shapes), bool)
        marked[owners] = True
        return np.flatnonzero(marked)

    def select(self, region: Region) -> np.ndarray:
        """Return the numbers of the features that meet the region, in order."""
        if region.shape.is_empty:
            return np.empty(0, np.int64)
        ids = self._candidates(region)
        if self.shapes.ndim == 2 and region.is_box:
            return ids
        if region.radius:
            return ids[self._distances(ids, region.shape) <= region.radius]
        shape = shapely.from_wkb(region.shape.wkb)  # a copy, prepared for this thread alone
        shapely.prepare(shape)
        found = self.shapes[ids]
        if found.ndim == 2:
            return ids[shapely.intersects_xy(shape, *found.T)]
        return ids[shapely.intersects(shape, found)]

    def _distances(self, ids: np.ndarray, point: shapely.Point) -> np.ndarray:
        found = self.shapes[ids]
        return np.hypot(*(found - (point.x, point.y)).T) if found.ndim == 2 else shapely.distance(point, found)

    def pick(self, xy: tuple[float, float], reach: float) -> int | None:
        """Return the nearest feature within reach, or None. Of polygons that all hold the point, it is the smallest."""
        point = shapely.Point(xy)
        ids = self._candidates(Region(point, reach))
        distances = self._distances(ids, point)
        if not len(ids) or distances.min() > reach:
            return None
        tied = ids[distances == distances.min()]
        if self.shapes.ndim == 2:
            return int(tied[0])
        return int(tied[np.argmin(shapely.area(self.shapes[tied]))])
