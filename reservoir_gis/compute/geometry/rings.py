"""Points of a shoreline, given in no order, joined into rings.

Neighbours are linked, the shortest and straightest links first. The worst links are then exchanged while that helps.
Bends count as well as lengths, so that the two banks of a narrow arm are not stitched together.
"""

import math
from itertools import pairwise

import numpy as np
import scipy.spatial
import shapely

from reservoir_gis.compute.geometry.outline import nest_rings, repaired
from reservoir_gis.support.sampling import subsample

BEND = 2.0  # what a right angle costs, in lengths of its links
NEAR = 10
MOST_EXCHANGES = 4000


def lie_along_lines(xy: np.ndarray) -> bool:
    """Return whether points (n, 2) lie along lines, and do not cover an area.

    Along a line, four times as many neighbours reach four times as far. Over an area they reach twice as far.
    """
    if len(xy) < 100:
        return True
    reach = scipy.spatial.cKDTree(xy).query(xy[subsample(len(xy), 2000)], [7, 25])[0]
    return bool(np.median(reach[:, 1] / np.maximum(reach[:, 0], 1e-12)) > 2.3)


def _candidates(xy: np.ndarray, near: np.ndarray) -> np.ndarray:
    """Return the edges (n, 2) of the triangulation, the likeliest links first."""
    # Joggling keeps Qhull quick where many points lie on one circle or one line.
    shaken = xy + np.random.default_rng(0).normal(0, 1e-6 * np.ptp(xy), xy.shape)
    triangles = scipy.spatial.Delaunay(shaken).simplices.astype(np.int64)
    pairs = np.sort(np.r_[triangles[:, :2], triangles[:, 1:], triangles[:, ::2]], axis=1)
    edges = np.column_stack(np.divmod(np.unique(pairs[:, 0] * len(xy) + pairs[:, 1]), len(xy)))
    z = xy[:, 0] + 1j * xy[:, 1]
    bends = np.zeros(len(edges))
    for a, b in (edges.T, edges.T[::-1]):
        onward = (z[near[a]] - z[a, None]) / (z[b] - z[a])[:, None]
        bends += (1 + onward.real / np.abs(onward) + 0.3 * np.maximum(np.abs(onward) - 1, 0)).min(axis=1).clip(max=1)
    return edges[np.argsort(np.abs(z[edges[:, 0]] - z[edges[:, 1]]) * (1 + BEND * bends), kind="stable")]


class _Links:
    """Each point's links, of which there are two at most."""

    def __init__(self, xy: np.ndarray, near: np.ndarray) -> None:
        self._near = near[:, :6].tolist()
        self.xy = xy
        self.at = (xy[:, 0] + 1j * xy[:, 1]).tolist()
        self.of: list[list[int]] = [[] for _ in xy]
        # For the end of a chain: its other end, the chain's length, and its count of points.
        self._chain = [(point, 0.0, 1) for point in range(len(xy))]

    def gap(self, a: int, b: int) -> float:
        return abs(self.at[a] - self.at[b])

    def _link(self, a: int, b: int) -> None:
        self.of[a].append(b)
        self.of[b].append(a)

    def _is_passed_by(self, end: int, gap: float) -> bool:
        """Return whether a short chain has the shore close beside it, and so must not make a ring of its own."""
        beside = (p for p in self._near[end] if len(self.of[p]) == 2 and p not in self.of[end])
        return self._chain[end][2] <= 6 and any(4 * self.gap(end, p) < gap for p in beside)

    def join(self, pairs: np.ndarray) -> None:
        """Link the pairs (n, 2) in turn, where both are ends. A chain closes only if it has gone well round."""
        for a, b in pairs.tolist():
            if a == b or len(self.of[a]) == 2 or len(self.of[b]) == 2:
                continue
            end_a, length_a, count_a = self._chain[a]
            end_b, length_b, count_b = self._chain[b]
            gap = self.gap(a, b)
            if end_a == b:
                if count_a >= 4 and length_a >= 2 * gap:
                    self._link(a, b)
            elif not (self._is_passed_by(a, gap) or self._is_passed_by(b, gap)):
                length = length_a + length_b + gap
                self._chain[end_a] = (end_b, length, count_a + count_b)
                self._chain[end_b] = (end_a, length, count_a + count_b)
                self._link(a, b)

    def close(self) -> None:
        """Join the chains that are left open. Single points and pairs stay out."""
        for _ in range(20):
            ends = np.array([p for p, links in enumerate(self.of) if len(links) == 1 and self._chain[p][2] > 2], int)
            if len(ends) < 4:
                break
            gaps, near = scipy.spatial.cKDTree(self.xy[ends]).query(self.xy[ends], min(6, len(ends)))
            pairs = np.column_stack([np.repeat(ends, near.shape[1]), ends[near.ravel()]])
            self.join(pairs[np.argsort(gaps.ravel(), kind="stable")])
        for point, links in enumerate(self.of):
            if len(links) == 1 and self._chain[point][2] > 2:
                self._link(point, self._chain[point][0])
            elif len(links) == 1:
                links.clear()

    def cost(self, point: int) -> float:
        """Return half the length of a point's links, and more for the bend between them."""
        if not self.of[point]:
            return 0.0
        u, v = (self.at[other] - self.at[point] for other in self.of[point])
        both = abs(u) * abs(v)
        return (abs(u) + abs(v)) / 2 + BEND / 2 * math.sqrt(both) * (1 + (u * v.conjugate()).real / both)

    def _try(self, changes: list[tuple[int, int, int]]) -> bool:
        """Keep changes if they cost less, and return whether. Each is a point, a link of it, and its new link."""
        before = {point: self.of[point][:] for point, _, _ in changes}
        cost = sum(map(self.cost, before))
        for point, old, new in changes:
            self.of[point][self.of[point].index(old)] = new
        if all(len({point, *self.of[point]}) == 3 for point in before) and sum(map(self.cost, before)) < cost - 1e-9:
            return True
        for point, links in before.items():
            self.of[point] = links
        return False

    def improve(self, a: int, near: list[int]) -> list[int]:
        """Exchange two links, or move the point into another link. Returns the points that this changed."""
        for c in near:
            for d in tuple(self.of[c]):
                for b in tuple(self.of[a]):
                    if len({a, b, c, d}) == 4 and self._try([(a, b, c), (b, a, d), (c, d, a), (d, c, b)]):
                        return [a, b, c, d]
                p, q = self.of[a]
                moved = [(p, a, q), (q, a, p), (c, d, a), (d, c, a), (a, p, c), (a, q, d)]
                if a != d and q != c and self._try(moved):
                    return [a, p, q, c, d]
        return []

    def take_in(self, point: int, near: list[int]) -> None:
        """Put a point that was left out into a link, unless it lies far from all of them."""
        ways = [(self.gap(point, a) + self.gap(point, b) - self.gap(a, b), a, b) for a in near for b in self.of[a]]
        if not ways:
            return
        detour, a, b = min(ways)
        if detour < 4 * self.gap(a, b):
            self.of[a][self.of[a].index(b)] = self.of[b][self.of[b].index(a)] = point
            self.of[point] = [a, b]

    def rings(self) -> list[np.ndarray]:
        found = []
        seen = [not links for links in self.of]
        for point in range(len(seen)):
            ring = []
            while not seen[point]:
                seen[point] = True
                ring.append(point)
                point = min(self.of[point], key=seen.__getitem__)
            if ring:
                found.append(np.array(ring))
        return found


def _linked(xy: np.ndarray) -> list[np.ndarray]:
    near = scipy.spatial.cKDTree(xy).query(xy, min(NEAR + 1, len(xy)))[1][:, 1:]
    links = _Links(xy, near)
    links.join(_candidates(xy, near))
    links.close()
    for point in [point for point, own in enumerate(links.of) if not own]:
        links.take_in(point, near[point].tolist())
    costs = np.array([links.cost(point) for point in range(len(xy))])
    waiting = [point for point in np.argsort(costs)[-MOST_EXCHANGES // 4 :].tolist() if costs[point]]
    for _ in range(MOST_EXCHANGES):
        if waiting:
            point = waiting.pop()
            waiting += links.improve(point, near[point].tolist())
    return links.rings()


def shore_through(points: np.ndarray) -> shapely.MultiPolygon | None:
    """Return the water inside points (n, 2) of its shore and islands; None if they cover an area instead."""
    points = np.unique(points, axis=0)
    xy = points - points[:1]
    if len(xy) < 4 or np.linalg.matrix_rank(xy) < 2 or not lie_along_lines(xy):
        return None
    rings = [shapely.Polygon(points[ring]) for ring in _linked(xy)]
    step = shapely.length(rings).sum() / len(points)
    # A knot of fixes where the surveyor stood still is no island.
    shape = nest_rings([shapely.get_coordinates(ring) for ring in rings if ring.area > 0.5 * step**2])
    if shape is None or (water := repaired(shape)).is_empty:
        return None
    return water if len(points) < 30 or water.area > 0.7 * step * water.length else None


def widest_gap(shore: shapely.MultiPolygon) -> float:
    """Return the length, in metres, of the longest stretch of the shore that has no point."""
    rings = shapely.get_rings(shapely.get_parts(shore))
    return max(math.dist(a, b) for ring in rings for a, b in pairwise(ring.coords))
