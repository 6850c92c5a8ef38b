"""The thalweg of each arm of a mapped bed: the way that water would run down it."""

import numpy as np
import scipy

from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.thalweg import route_from

STEEPNESS = 30  # a way costs e times as much for each such part of the relief that it lies higher
MOST_ARMS = 5
SHORTEST_ARM = 0.2  # of the main one
LEAST_SLENDERNESS = 2.5  # an arm's length over its greatest half width; a bay is stubbier


def _lowest_ways(mesh: Mesh, z: np.ndarray, outlet: int) -> np.ndarray:
    """Return each node's next (n,) on its way to the outlet.

    The cost grows by the same factor for every metre of height, so the way keeps to the floor in shallow reaches as
    closely as in deep ones, and goes round a meander rather than over its neck.
    """
    links = mesh.graph.tocoo()
    height = (z - z.min()) / (np.ptp(z) or 1)
    cost = links.data * np.exp(STEEPNESS * np.maximum(height[links.row], height[links.col]))
    graph = scipy.sparse.csr_array((cost, (links.row, links.col)), shape=links.shape)
    return scipy.sparse.csgraph.dijkstra(graph, indices=outlet, return_predecessors=True)[1]


def thalwegs(mesh: Mesh, z: np.ndarray) -> list[np.ndarray]:
    """Return the nodes from the deepest place up to the head of each arm, for levels `z` (n,). The longest is first."""
    outlet = int(z.argmin())
    following = _lowest_ways(mesh, z, outlet)
    paths: list[np.ndarray] = []
    followed = np.array([outlet])
    longest = 0.0
    while len(paths) < MOST_ARMS:
        away = scipy.sparse.csgraph.dijkstra(mesh.graph, indices=followed, min_only=True)
        head = int(away.argmax())
        path = route_from(head, following)[::-1]
        own = np.setdiff1d(path, followed)
        if paths and away[head] <= max(SHORTEST_ARM * longest, LEAST_SLENDERNESS * mesh.distance[own].max(initial=0)):
            break
        longest = max(longest, away[head])
        paths.append(path)
        followed = np.union1d(followed, path)
    return paths
