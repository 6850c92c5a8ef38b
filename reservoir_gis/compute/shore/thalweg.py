"""The deepest line of a valley. A river's bed has no sills, so it is as deep at a narrows as on either side."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.shore.mesh import Mesh

SPACING = 0.6  # between hints, in the mesh's widths
MOST_HINTS = 250


def deepest_routes(mesh: Mesh, depth: np.ndarray, outlet: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each node's cost (n,) of reaching the outlet by the deepest way, and its next node (n,) on that way.

    It is Dijkstra's search, in which a link costs its length over the cube of its depth.
    """
    links = mesh.graph.tocoo()
    depth = np.maximum(depth, 0.02 * max(depth.max(), 1e-9))
    cost = links.data * (depth[links.row] + depth[links.col]) ** -3.0
    graph = scipy.sparse.csr_array((cost, (links.row, links.col)), shape=links.shape)
    return scipy.sparse.csgraph.dijkstra(graph, indices=outlet, return_predecessors=True)


def route_from(start: int, following: np.ndarray) -> np.ndarray:
    """Return the nodes from `start` to the outlet, by each node's next (n,) from `deepest_routes`."""
    path = [start]
    while following[path[-1]] >= 0:
        path.append(following[path[-1]])
    return np.array(path)


def drained_paths(mesh: Mesh, depth: np.ndarray, deep_points: np.ndarray) -> list[np.ndarray]:
    """Return paths of nodes from each of some points (k, 2), deepest first, down to the first."""
    starts = mesh.tree.query(deep_points)[1]
    following = deepest_routes(mesh, depth, starts[0])[1]
    paths = [route_from(start, following) for start in starts[1:]]
    return [path[np.logical_and.accumulate(mesh.pool[path] == mesh.pool[path[0]])] for path in paths]


def runs_to_one_end(mesh: Mesh, deepest: np.ndarray) -> tuple[bool, float]:
    """Return whether the deepest place is near one end, as in a dammed valley; and the metres to the other end."""
    from_deepest = scipy.sparse.csgraph.dijkstra(mesh.graph, indices=np.hypot(*(mesh.xy - deepest).T).argmin())
    length = scipy.sparse.csgraph.dijkstra(mesh.graph, indices=from_deepest.argmax()).max()
    return bool(from_deepest.max() > 0.75 * length), float(from_deepest.max())


def hints_to_the_dam(
    mesh: Mesh, depth: np.ndarray, deepest: np.ndarray, sounded: float, toe: np.ndarray, length: float, xy: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return nodes from the deepest sounding on to the dam, and their depths if the river keeps its mean gradient.

    `sounded` is that sounding's depth, `toe` the nodes along the dam, and `length` the way from it to the head.
    """
    start = int(np.hypot(*(mesh.xy - deepest).T).argmin())
    depth = np.maximum(depth, 1e-9)
    toe = toe[depth[toe] >= 0.8 * depth[toe].max()]
    cost, following = deepest_routes(mesh, depth, start)
    path = route_from(toe[np.argmin(cost[toe] / depth[toe] ** 8)], following)[::-1]
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(mesh.xy[path], axis=0).T))]
    # If another line crosses the way, it has sounded the floor there, and found it no deeper.
    gap = scipy.spatial.cKDTree(xy).query(mesh.xy[path])[0]
    if (gap[along > mesh.width] < 1.5 * mesh.cell).any() or mesh.pool[path[0]] != mesh.pool[path[-1]]:
        return path[:0], along[:0]
    free = np.flatnonzero(gap > 0.5 * mesh.width)
    free = free[np.unique((along[-1] - along[free]) // (SPACING * mesh.width), return_index=True)[1]]
    return path[free], sounded * (1 + along[free] / length)


def drawn_paths(mesh: Mesh, lines: shapely.Geometry) -> list[np.ndarray]:
    """Return the nodes along each line that the user drew."""
    parts = shapely.get_parts(lines.segmentize(mesh.cell / 2))
    return [mesh.tree.query(shapely.get_coordinates(line))[1] for line in parts]


def depth_hints(
    mesh: Mesh, paths: list[np.ndarray], xy: np.ndarray, depth: np.ndarray, falling: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Return nodes on the paths, away from the soundings, and their depths if a path falls evenly between those.

    Where the paths are known to be `falling`, a sounding much shallower than one upstream has missed the river's bed.
    """
    gap, nearest = scipy.spatial.cKDTree(xy).query(mesh.xy)
    step = np.median(scipy.spatial.cKDTree(xy).query(xy, 2)[0][:, -1]) if len(xy) > 1 else 0
    reach = max(1.5 * mesh.cell, min(0.7 * step, 0.4 * mesh.width))
    hinted = np.full(len(mesh), -np.inf)
    for path in paths:
        along = np.r_[0, np.cumsum(np.hypot(*np.diff(mesh.xy[path], axis=0).T))]
        sounded = gap[path] < reach
        if sounded.any():
            found = depth[nearest[path[sounded]]]
            kept = (found >= 0.9 * np.maximum.accumulate(found)) | (found <= 0) | (not falling)
            between = np.interp(along, along[sounded][kept], found[kept], left=-np.inf, right=-np.inf)
            hinted[path] = np.maximum(hinted[path], between)
    free = np.flatnonzero(np.isfinite(hinted) & (gap > 0.5 * mesh.width))
    spacing = max(SPACING * mesh.width, len(free) * mesh.cell / MOST_HINTS / 1.5)
    free = free[np.argsort(-hinted[free], kind="stable")]
    chosen = []
    while len(free):
        chosen.append(free[0])
        free = free[np.hypot(*(mesh.xy[free] - mesh.xy[free[0]]).T) > spacing]
    return np.array(chosen, int), hinted[chosen]


def without_sills(mesh: Mesh, depth: np.ndarray, nodes: np.ndarray, hints: np.ndarray, xy: np.ndarray) -> np.ndarray:
    """Return depths (n,) whose channel follows the hints at some nodes: no shallower, and at most 8% deeper.

    The process may believe its own shape more than the hints, and leave a hump at a narrows and a pit where the valley
    widens. The correction fades to the sides, towards the banks, and near the soundings at `xy`.
    """
    reach = 0.5 * mesh.width
    near = scipy.spatial.cKDTree(mesh.xy[nodes]).sparse_distance_matrix(mesh.tree, 3 * reach, output_type="ndarray")
    hint = near["i"]
    node = near["j"]
    weights = np.exp(-((near["v"] / reach) ** 2))
    found = np.maximum(depth[nodes], 1e-9)
    lacking = np.clip(np.clip(found, hints, 1.08 * hints) / found - 1, -0.2, 0.5)
    share = np.bincount(node, weights * lacking[hint], len(mesh)) / np.maximum(np.bincount(node, weights, len(mesh)), 1)
    cut = np.flatnonzero(np.abs(share) > 1e-4)
    share[cut] *= 1 - np.exp(-((scipy.spatial.cKDTree(xy).query(mesh.xy[cut])[0] / (0.8 * reach)) ** 2))
    return depth * (1 + share)
