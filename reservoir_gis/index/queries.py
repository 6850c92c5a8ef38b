"""Searching the tree."""

import numpy as np

from reservoir_gis.index.nodes import DEEPEST, ROOT, Nodes
from reservoir_gis.support.kernel import inner_kernel, lean_kernel

_UNTRACED = np.empty(0, bool)


def _stack(nodes: Nodes) -> np.ndarray:
    return np.empty(DEEPEST * nodes.child.shape[1], np.int64)


def search(
    nodes: Nodes, windows: np.ndarray, radius: float = 0.0, visited: np.ndarray = _UNTRACED
) -> tuple[np.ndarray, np.ndarray]:
    """Return how many boxes lie within `radius` of each window (m, 4), and all their ids, window after window.

    If `visited` (nodes,) is given, the nodes that are read are marked in it.
    """
    counts = np.zeros(len(windows), np.int64)
    stack = _stack(nodes)
    found = np.empty(len(nodes.leaf_of) + 32 * len(windows) + len(stack), np.int64)  # only what is written is paged in
    done = filled = 0
    while True:
        done, filled = _search(nodes, windows, radius**2, done, filled, found, counts, stack, visited)
        if done == len(windows):
            return counts, found[:filled]
        found = np.concatenate([found[:filled], np.empty(2 * len(found), np.int64)])


def nearest(nodes: Nodes, points: np.ndarray, k: int) -> np.ndarray:
    """Return the ids (m, k) of the boxes nearest to each point, the nearest first. Ties go to the lower id."""
    found = np.empty((len(points), k), np.int64)
    stack = _stack(nodes)
    if k:
        _nearest(nodes, points, found, np.empty(k), stack, np.empty(len(stack)))
    return found


@inner_kernel
def _gap(box: np.ndarray, node: int, slot: int, x0: float, y0: float, x1: float, y1: float) -> float:
    """The squared distance from an entry to a box."""
    dx = max(box[node, slot, 0] - x1, 0.0, x0 - box[node, slot, 2])
    dy = max(box[node, slot, 1] - y1, 0.0, y0 - box[node, slot, 3])
    return dx * dx + dy * dy


@lean_kernel
def _search(
    nodes: Nodes, windows: np.ndarray, reach: float, start: int, filled: int,
    found: np.ndarray, counts: np.ndarray, stack: np.ndarray, visited: np.ndarray,
) -> tuple[int, int]:  # fmt: skip
    """Stops at the window for which `found` has no room."""
    box = nodes.box
    child = nodes.child
    for window in range(start, len(windows)):
        x0, y0, x1, y1 = windows[window, 0], windows[window, 1], windows[window, 2], windows[window, 3]
        stack[0] = nodes.state[ROOT]
        depth = 1
        end = filled
        while depth:
            depth -= 1
            node = stack[depth]
            if len(visited):
                visited[node] = True
            if end + nodes.size[node] > len(found):
                return window, filled
            # The hits of an inner node go on the stack, and those of a leaf are found.
            target = stack if nodes.level[node] else found
            top = depth if nodes.level[node] else end
            for slot in range(nodes.size[node]):
                target[top] = child[node, slot]  # written always and kept on a hit, which avoids a branch
                if reach > 0:
                    top += _gap(box, node, slot, x0, y0, x1, y1) <= reach
                else:
                    across = (box[node, slot, 0] <= x1) & (box[node, slot, 2] >= x0)
                    top += across & (box[node, slot, 1] <= y1) & (box[node, slot, 3] >= y0)
            if nodes.level[node]:
                depth = top
            else:
                end = top
        counts[window] = end - filled
        filled = end
    return len(windows), filled


@lean_kernel
def _nearest(
    nodes: Nodes, points: np.ndarray, found: np.ndarray, best: np.ndarray, stack: np.ndarray, gaps: np.ndarray
) -> None:
    """Branch and bound, depth first, nearer children first."""
    k = len(best)
    for p in range(len(points)):
        x, y = points[p, 0], points[p, 1]
        for place in range(k):
            best[place] = np.inf
            found[p, place] = len(nodes.leaf_of)
        stack[0] = nodes.state[ROOT]
        gaps[0] = 0.0
        depth = 1
        while depth:
            depth -= 1
            if not gaps[depth] <= best[k - 1]:
                continue
            node = stack[depth]
            base = depth
            for slot in range(nodes.size[node]):
                gap = _gap(nodes.box, node, slot, x, y, x, y)
                child = nodes.child[node, slot]
                if nodes.level[node]:
                    # Insert it among its siblings on the stack, with the nearest on top.
                    place = depth
                    depth += 1
                    while place > base and gaps[place - 1] < gap:
                        stack[place] = stack[place - 1]
                        gaps[place] = gaps[place - 1]
                        place -= 1
                    stack[place] = child
                    gaps[place] = gap
                elif (gap, child) < (best[k - 1], found[p, k - 1]):
                    place = k - 1
                    while place and (gap, child) < (best[place - 1], found[p, place - 1]):
                        best[place] = best[place - 1]
                        found[p, place] = found[p, place - 1]
                        place -= 1
                    best[place] = gap
                    found[p, place] = child
