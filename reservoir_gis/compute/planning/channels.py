"""Routes along the middle of the water, and the check lines that follow them across the other lines."""

from collections.abc import Iterator, Sequence

import numpy as np
import scipy
import shapely
from shapely.ops import substring

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.planning.chords import as_shapes, wet_parts
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.thalweg import deepest_routes, route_from

MOST_POOLS = 30
MOST_ARMS = 12
LEAST_NODES = 6  # a pool with fewer is a puddle
SHORTEST_ARM = 4.0  # in the water's widths
OVERRUN = 0.2  # in the water's widths: how far a check line goes on past its last crossing


def middle_route(mesh: Mesh, depth: np.ndarray, start: int, end: int) -> np.ndarray:
    """Return the deepest way (k, 2) between two nodes, smoothed over about the water's width."""
    path = mesh.xy[route_from(start, deepest_routes(mesh, depth, end)[1])]
    size = min(max(round(mesh.width / mesh.cell), 1), len(path))
    smooth = scipy.ndimage.uniform_filter1d(path, size, axis=0, mode="nearest")
    return np.where(inside(mesh.outline, smooth)[:, None], smooth, path)


def _farthest(mesh: Mesh, start: int, among: np.ndarray) -> int:
    return int(np.where(among, scipy.sparse.csgraph.dijkstra(mesh.graph, indices=start), 0).argmax())


def pool_ends(mesh: Mesh) -> list[tuple[int, int]]:
    """Return the two nodes that lie farthest apart by water in each pool, the largest pool first."""
    sizes = np.bincount(mesh.pool.astype(int))
    count = min(MOST_POOLS, np.count_nonzero(sizes >= LEAST_NODES))
    ends = []
    for pool in np.argsort(-sizes, kind="stable")[:count]:
        members = mesh.pool == pool
        first = _farthest(mesh, int(members.argmax()), members)
        ends.append((first, _farthest(mesh, first, members)))
    return ends


def _arms(mesh: Mesh, depth: np.ndarray, mains: list[np.ndarray]) -> list[np.ndarray]:
    routes = list(mains)
    for _ in range(MOST_ARMS):
        sources = np.unique(mesh.tree.query(np.concatenate(routes))[1])
        away, _, nearest = scipy.sparse.csgraph.dijkstra(
            mesh.graph, indices=sources, min_only=True, return_predecessors=True
        )
        head = int(np.where(mesh.pool[nearest] == mesh.pool, away, 0).argmax())
        if away[head] < SHORTEST_ARM * mesh.width:
            break
        route = middle_route(mesh, depth, int(nearest[head]), head)
        # The deepest way follows the main channel for a while, and that stretch has a line already.
        shared = scipy.spatial.cKDTree(mesh.xy[sources]).query(route)[0] < 2 * mesh.cell
        routes.append(route[min(np.flatnonzero(shared).max(initial=0), len(route) - 2) :])
    return routes[len(mains) :]


def _in_legs(mesh: Mesh, routes: Sequence[np.ndarray]) -> list[shapely.LineString]:
    """Return the routes with as few turns as will keep them on the water."""
    found = []
    for parts in wet_parts(mesh.outline, routes):
        for line in as_shapes(parts):
            simpler = (line.simplify(mesh.width / share) for share in (4, 10, 25))
            found.append(next((each for each in simpler if mesh.outline.covers(each)), line))
    return [line for line in found if line.length > mesh.width]


class Channels:
    """The main channel of each pool (`mains`), and the larger `arms`, by a depth (n,) at the mesh's nodes."""

    def __init__(self, mesh: Mesh, depth: np.ndarray) -> None:
        self._mesh = mesh
        self._overrun = OVERRUN * mesh.width
        ends = pool_ends(mesh)
        mains = [middle_route(mesh, depth, *pair) for pair in ends]
        self.mains = _in_legs(mesh, mains)
        self.arms = _in_legs(mesh, _arms(mesh, depth, mains))
        near = mesh.tree.query_ball_point(mesh.xy[list(ends[0])], 4 * mesh.width)
        first, last = ends[0]
        self.deep_end = mesh.xy[last if depth[near[1]].sum() > depth[near[0]].sum() else first]

    def beside(self, apart: float) -> Iterator[shapely.LineString]:
        """Yield routes that run parallel to the main channel, `apart` metres apart, where the water is wide enough."""
        if not self.mains:
            return
        for offset in np.arange(apart, self._mesh.distance.max(), apart):
            curves = shapely.get_parts([self.mains[0].offset_curve(side * offset) for side in (1, -1)])
            yield from _in_legs(self._mesh, [shapely.get_coordinates(each) for each in curves if each.length])

    def spanning(self, route: shapely.LineString, lines: Sequence[np.ndarray]) -> np.ndarray | None:
        """Return a route from its first crossing of the lines to its last; None if it crosses fewer than two."""
        at = _crossings(route, lines)
        if len(at) < 2:
            return None
        return _stretch(route, at[-1] - at[0] + 2 * self._overrun, (at[0] + at[-1]) / 2)

    def needed(self, lines: Sequence[np.ndarray], count: int) -> float:
        """Return the length of the shortest check line that crosses so many of the lines."""
        found = (_crossings(route, lines) for route in self.mains + self.arms)
        spans = [np.min(at[count - 1 :] - at[: len(at) - count + 1]) for at in found if len(at) >= count]
        return float(min(spans, default=np.inf)) + 2 * self._overrun

    def busiest(
        self, lines: Sequence[np.ndarray], length: float, routes: Sequence[shapely.LineString] = ()
    ) -> np.ndarray | None:
        """Return the stretch of that length that crosses most lines, on any channel or one of the `routes`."""
        best = (0, 0.0)
        found = None
        for route in routes or self.mains + self.arms:
            at = _crossings(route, lines)
            lasts = np.searchsorted(at, at + max(length - 2 * self._overrun, 0) + 1e-6, "right") - 1
            for first, last in enumerate(lasts):
                if (merit := (last - first + 1, min(route.length, length))) > best:
                    best = merit
                    found = (route, length, (at[first] + at[last]) / 2)
        return _stretch(*found) if found and length > 2 * self._overrun else None


def _crossings(route: shapely.LineString, lines: Sequence[np.ndarray]) -> np.ndarray:
    """Return the distances along a route, in order, at which it first meets each line."""
    xy, line = shapely.get_coordinates(shapely.intersection(as_shapes(lines), route), return_index=True)
    return np.sort(shapely.line_locate_point(route, shapely.points(xy[np.unique(line, return_index=True)[1]])))


def _stretch(route: shapely.LineString, length: float, middle: float) -> np.ndarray:
    start = max(min(middle - length / 2, route.length - length), 0)
    return shapely.get_coordinates(substring(route, start, start + length))
