"""The outline of the water as far as the soundings show it, for a survey that has no boundary.

The soundings are triangulated, and land is whatever can be reached from outside across edges that are much longer than
the usual gap between lines. So the outline is never larger than the convex hull.
"""

import numpy as np
import scipy
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.outline import hull, polygons_in
from reservoir_gis.model.grid import bounds_of
from reservoir_gis.support.parallel import chunks

FINEST = 2048  # cells along the longer side
MOST_POINTS = 60_000  # soundings left after thinning
SHORE = 0.3  # the share of the range of depths within which a sounding may be near a shore
# The longest edge over water, in usual gaps, at each share of the range of depths.
LONGEST_EDGE = (0.0, SHORE, 1.0), (1.3, 2.6, 4.5)
WANDER = 10.0  # metres across which the fixes of one line or station may scatter
ISLAND = 4.0  # in usual gaps: the least width of an island
APART = 8.0  # in usual gaps: the least width of the land between two lakes


def sounded_outline(xy: np.ndarray, z: np.ndarray | None = None) -> MultiPolygon:
    """Return an outline of the water that holds every sounding (n, 2).

    Without the bed's levels `z` (n,), nothing shows that an enclosed gap is an island.
    """
    if len(xy) < 5 or not (xy != xy[0]).any():
        return hull(xy)
    kept, outer, cell = _thinned(xy)
    whole = hull(xy[outer])
    if _is_one_line(xy[kept], cell):
        return whole
    net = _Network(xy[kept], None if z is None else z[kept])
    gaps = _gaps_beyond_wander(net)
    long = net.long_edges(gaps)
    land = net.land(long, gaps)
    if not land.any():
        return whole
    # The margin takes in the soundings that thinning left out.
    water = net.shape(land, long).buffer(1.5 * cell, join_style="mitre", mitre_limit=1.5)
    return polygons_in(water & whole)


def _is_one_line(xy: np.ndarray, width: float) -> bool:
    return len(xy) < 5 or np.linalg.svd(xy - xy.mean(axis=0), compute_uv=False)[1] < width * len(xy) ** 0.5


def _gaps_beyond_wander(net: "_Network") -> np.ndarray:
    """Return the usual gaps between lines, for which those among one line's scattered fixes must not pass."""
    gaps = net.usual_gaps()
    if np.median(gaps) > WANDER or np.ptp(net.xy, axis=0).max() < 20 * WANDER:
        return gaps
    tree = scipy.spatial.cKDTree(net.xy)
    leader = np.full(len(gaps), -1)
    for point in range(len(gaps)):
        if leader[point] < 0:
            leader[tree.query_ball_point(net.xy[point], WANDER)] = point
    leaders, place = np.unique(leader, return_inverse=True)
    if _is_one_line(net.xy[leaders], 1.0):
        return gaps
    return _Network(net.xy[leaders], None).usual_gaps()[place]


def _thinned(xy: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """Return the indices of one sounding a cell, those of all that may be corners of the hull, and the cell."""
    x0, y0, x1, y1 = bounds_of(xy)
    cell = max(x1 - x0, y1 - y0) / (FINEST - 1)
    column = ((xy[:, 0] - x0) / cell).astype(np.int16)
    row = ((xy[:, 1] - y0) / cell).astype(np.int16)
    table = np.full((FINEST, FINEST), -1, np.int32)
    for part in chunks(len(xy), 1_000_000):
        table[row[part], column[part]] = np.arange(len(xy[part])) + part.start
    outer = _unsurrounded(table >= 0, row, column)
    while np.count_nonzero(table >= 0) > MOST_POINTS:
        table = np.maximum(table[::2], table[1::2])
        table = np.maximum(table[:, ::2], table[:, 1::2])
        cell = 2 * cell
    return table[table >= 0], outer, cell


def _unsurrounded(occupied: np.ndarray, row: np.ndarray, column: np.ndarray) -> np.ndarray:
    """Return the points that lack another to their north-east, north-west, south-east or south-west."""

    def limit(cells: np.ndarray) -> np.ndarray:
        first = np.r_[FINEST, np.where(cells.any(axis=1), cells.argmax(axis=1), FINEST), FINEST].astype(np.int16)
        return np.maximum(np.minimum.accumulate(first)[:-2], np.minimum.accumulate(first[::-1])[::-1][2:])

    return np.flatnonzero((column <= limit(occupied)[row]) | (column >= (FINEST - 1 - limit(occupied[:, ::-1]))[row]))


def _groups(count: int, pairs: np.ndarray) -> np.ndarray:
    """Return a label for each of `count` things, which is the same for those that the pairs (n, 2) join."""
    links = scipy.sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (count, count))
    return scipy.sparse.csgraph.connected_components(links, directed=False)[1]


def _relative_depth(z: np.ndarray | None, count: int) -> np.ndarray:
    """Return 0 at the top to 1 at the bottom. Where levels tell nothing, it is just too deep for a shore."""
    if z is not None and np.isfinite(z).all():
        bottom, top = np.percentile(z, [5, 97])
        if top > bottom:
            return np.clip((top - z) / (top - bottom), 0, 1)
    return np.full(count, SHORE)


class _Network:
    """Delaunay triangles. Each edge has two `ends` and two `sides`; the outside counts as one more triangle."""

    def __init__(self, xy: np.ndarray, z: np.ndarray | None) -> None:
        self.xy = xy
        self.depth = _relative_depth(z, len(xy))
        mesh = scipy.spatial.Delaunay(xy - xy.mean(axis=0))
        self.corners = mesh.simplices
        self.outside = len(mesh.simplices)
        beyond = np.where(mesh.neighbors < 0, self.outside, mesh.neighbors)
        own, corner = np.nonzero(beyond > np.arange(self.outside)[:, None])
        self.sides = np.column_stack([own, beyond[own, corner]])
        self.ends = np.column_stack([self.corners[own, (corner + step) % 3] for step in (1, 2)])
        self.length = np.hypot(*(xy[self.ends[:, 0]] - xy[self.ends[:, 1]]).T)
        # Two sides of each triangle, as complex numbers.
        a = (xy[self.corners[:, 1]] - xy[self.corners[:, 0]]) @ [1, 1j]
        b = (xy[self.corners[:, 2]] - xy[self.corners[:, 0]]) @ [1, 1j]
        self.area = np.maximum(np.abs((a.conj() * b).imag) / 2, 1e-12)
        self.to_centre = (abs(a) ** 2 * b - abs(b) ** 2 * a) / (4j * self.area)  # of the circle, from corner 0

    def usual_gaps(self) -> np.ndarray:
        """Return how far apart the lines are near each sounding.

        The widest empty circle that touches a sounding may lie on land. The widest on its other side seldom does.
        """
        at = self.xy @ [1, 1j]
        point = self.corners.ravel()
        spokes = (self.to_centre[:, None] + at[self.corners[:, :1]] - at[self.corners]).ravel()
        widest = np.zeros(len(at), complex)
        order = np.argsort(abs(spokes))
        widest[point[order]] = spokes[order]
        rim = np.unique(self.ends[self.sides[:, 1] == self.outside])
        widest[rim] = at[rim] - at.mean()
        opposite = (spokes * widest[point].conj()).real < 0
        gaps = np.zeros(len(at))
        np.maximum.at(gaps, point[opposite], 2 * abs(spokes[opposite]))
        nearby = scipy.spatial.cKDTree(self.xy).query(self.xy, 5)[1]
        return np.maximum(np.median(gaps[nearby], axis=1), np.median(gaps))

    def long_edges(self, gaps: np.ndarray) -> np.ndarray:
        """Return which edges are too long to be taken for water."""
        allowed = np.interp(self.depth[self.ends].mean(axis=1), *LONGEST_EDGE)
        long = self.length > allowed * gaps[self.ends].max(axis=1)
        return long & ~self._bridges(long, gaps)

    def _bridges(self, long: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        """Return the edges that join each cut-off group of soundings to its nearest, unless two shores face."""
        group = _groups(len(self.xy), self.ends[~long])
        pair = np.sort(group[self.ends], axis=1).astype(np.int64) @ [group.max() + 1, 1]
        across = np.flatnonzero(group[self.ends[:, 0]] != group[self.ends[:, 1]])
        across = across[np.argsort(self.length[across])]
        shortest = across[np.unique(pair[across], return_index=True)[1]]
        links = scipy.sparse.csr_array(
            (self.length[shortest], tuple(group[self.ends[shortest]].T)), (group.max() + 1,) * 2
        )
        tree = scipy.sparse.csgraph.minimum_spanning_tree(links).data
        bridges = np.zeros(len(long), bool)
        for edge in shortest[np.isin(self.length[shortest], tree)]:
            near = across[(pair[across] == pair[edge]) & (self.length[across] < 1.5 * self.length[edge])]
            far = self.length[edge] > APART * gaps[self.ends[edge]].max()
            bridges[near] = not (far and self._is_shore(self.ends[near]))
        return bridges

    def _is_shore(self, points: np.ndarray) -> bool:
        return bool(np.percentile(self.depth[np.unique(points)], 90) < SHORE)

    def land(self, long: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        """Return which triangles lie in a bay of the outline that is more than a ragged edge, or on an island."""
        on_rim = self.sides[:, 1] == self.outside
        pocket = _groups(self.outside, self.sides[long & ~on_rim])
        bays = set(pocket[self.sides[long & on_rim, 0]])
        land = np.zeros(self.outside, bool)
        for label in np.unique(pocket[self.sides[long, 0]]):
            within = pocket == label
            points = np.unique(self.corners[within])
            if label in bays:
                mouth = long & on_rim & within[self.sides[:, 0]]
                land[within] = self._is_bay(points, mouth, self.area[within].sum(), gaps)
            else:
                width = 2 * abs(self.to_centre[within]).max()
                land[within] = width > ISLAND * np.median(gaps[points]) and self._is_shore(points)
        return land

    def _is_bay(self, points: np.ndarray, mouth: np.ndarray, area: float, gaps: np.ndarray) -> bool:
        """Return whether a pocket is wider than a missing line or two, and more than a ragged edge of the hull."""
        least_mouth, least_width = (2.3, 0.3) if self._is_shore(points) else (6.0, 0.6)
        wide = (self.length[mouth] > least_mouth * gaps[self.ends[mouth]].max(axis=1)).any()
        return bool(wide and area / self.length[mouth].sum() > least_width * np.median(gaps[points]))

    def shape(self, land: np.ndarray, long: np.ndarray) -> shapely.Geometry:
        """Return the water's triangles, with the edges and soundings that belong to none of them."""
        dry = np.r_[land, True][self.sides]
        faces = shapely.get_parts(shapely.polygonize(shapely.linestrings(self.xy[self.ends[dry[:, 0] != dry[:, 1]]])))
        wet = shapely.points(self.xy[self.corners[~land & (self.area > 1e-6)]].mean(axis=1))
        faces = faces[np.unique(shapely.STRtree(wet).query(faces, "contains")[0])]
        strands = shapely.linestrings(self.xy[self.ends[dry.all(axis=1) & ~long]])
        alone = shapely.points(np.delete(self.xy, self.corners[~land].ravel(), axis=0))
        return shapely.GeometryCollection([*faces, *strands, *alone])
