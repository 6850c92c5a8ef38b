"""Distances by water from many nodes. SciPy's search holds the interpreter's lock, and this one does not."""

import numpy as np
import scipy

from reservoir_gis.support.kernel import lean_kernel


@lean_kernel
def _sweep(
    starts: np.ndarray,
    ends: np.ndarray,
    lengths: np.ndarray,
    source: int,
    far: np.ndarray,
    queue: np.ndarray,
    waiting: np.ndarray,
) -> None:
    """Bellman and Moore's search. On a mesh whose links are nearly equal, a node is seldom visited twice."""
    count = len(far)
    head = 0
    size = 1
    for node in range(count):
        far[node] = np.inf
        waiting[node] = False
    far[source] = 0.0
    queue[0] = source
    while size:
        node = queue[head]
        head = (head + 1) % count
        size -= 1
        waiting[node] = False
        for link in range(starts[node], starts[node + 1]):
            other = ends[link]
            distance = far[node] + lengths[link]
            if distance < far[other] - 1e-9:
                far[other] = distance
                if not waiting[other]:
                    queue[(head + size) % count] = other
                    waiting[other] = True
                    size += 1


def distances_from(graph: "scipy.sparse.csr_array", source: int) -> np.ndarray:
    """Return the length (n,) of the shortest way from one node to every other."""
    count = graph.shape[0]
    far = np.empty(count)
    starts = np.asarray(graph.indptr, np.int32)
    ends = np.asarray(graph.indices, np.int32)
    _sweep(starts, ends, graph.data, source, far, np.empty(count, np.int32), np.empty(count, np.bool_))
    return far
