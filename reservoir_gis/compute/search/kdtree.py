"""Kernels that find the nearest points. Ties go to the point that comes first in the data.

The tree is implicit: node i has children 2i and 2i + 1, and owns the points span[i, 0] to span[i, 1].
"""

from typing import NamedTuple

import numpy as np

from reservoir_gis.support.kernel import inner_kernel, lean_kernel
from reservoir_gis.support.parallel import run_parallel

LEAF = 32
RUN = 64
MOST_CANDIDATES = 320


class Tree(NamedTuple):
    """The points' `x`, `y` and indices `ids` in the tree's order; each node's `span` of them and its `box`."""

    x: np.ndarray
    y: np.ndarray
    ids: np.ndarray
    span: np.ndarray
    box: np.ndarray


def build_tree(xy: np.ndarray) -> Tree:
    """Return a k-d tree over one or more positions (n, 2)."""
    nodes = 2 << max(0, int(np.ceil(np.log2(len(xy) / LEAF))))
    span = np.zeros((nodes, 2), np.int64)
    box = np.zeros((nodes, 4))
    tree = Tree(xy[:, 0].copy(), xy[:, 1].copy(), np.arange(len(xy)), span, box)
    span[1, 1] = len(xy)
    top = min(nodes // 2, 4) if len(xy) > 20_000 else 1  # the subtrees from there on are built side by side
    _split_nodes(tree, 1, top)
    run_parallel(lambda root: _split_nodes(tree, root, nodes), range(top, 2 * top))
    return tree


def nearest(tree: Tree, targets: np.ndarray, k: int, reach: float) -> np.ndarray:
    """Return the positions in the tree (m, k) of each target's k nearest within `reach`, unordered, padded with -1."""
    found = np.empty((len(targets), k), np.int32)
    room = MOST_CANDIDATES + 4 * k
    _nearest_runs(tree, targets, reach**2, found, np.empty((4, room)), np.empty((4, room), np.int64))
    return found


def nearest_by_sector(
    tree: Tree, targets: np.ndarray, k: int, reach: float, sectors: int, skip: np.ndarray
) -> np.ndarray:
    """Return what `nearest` does, but from each sector in turn, and never the point whose id is `skip` (m,)."""
    found = np.empty((len(targets), k), np.int32)
    shape = (sectors, -(-k // sectors))
    _nearest_sectors(
        tree, targets, reach**2, skip, found, np.empty(shape), np.empty(shape, np.int64), np.empty(64, np.int64)
    )
    return found


@inner_kernel
def _select(keys: np.ndarray, others: np.ndarray, ids: np.ndarray, low: int, high: int, middle: int) -> None:
    """Hoare's selection: move the median to `middle`, with no larger key before it and no smaller after."""
    while low < high:
        pivot = keys[middle]
        i = low
        j = high
        while i <= j:
            while keys[i] < pivot:
                i += 1
            while keys[j] > pivot:
                j -= 1
            if i <= j:
                keys[i], keys[j] = keys[j], keys[i]
                others[i], others[j] = others[j], others[i]
                ids[i], ids[j] = ids[j], ids[i]
                i, j = i + 1, j - 1
        if j < middle:
            low = i
        if middle < i:
            high = j


@inner_kernel
def _split(tree: Tree, node: int) -> None:
    x, y, ids, span, box = tree
    low = span[node, 0]
    high = span[node, 1]
    x0, y0, x1, y1 = np.inf, np.inf, -np.inf, -np.inf
    for i in range(low, high):
        x0, y0, x1, y1 = min(x0, x[i]), min(y0, y[i]), max(x1, x[i]), max(y1, y[i])
    box[node, 0] = x0
    box[node, 1] = y0
    box[node, 2] = x1
    box[node, 3] = y1
    if 2 * node < len(span):
        middle = (low + high) // 2
        keys, others = (x, y) if x1 - x0 >= y1 - y0 else (y, x)
        _select(keys, others, ids, low, high - 1, middle)
        span[2 * node, 0] = low
        span[2 * node, 1] = middle
        span[2 * node + 1, 0] = middle
        span[2 * node + 1, 1] = high


@lean_kernel
def _split_nodes(tree: Tree, root: int, end: int) -> None:
    """Split the subtree of `root`, level by level, as far as the nodes are numbered below `end`."""
    width = 1
    while root * width < end:
        for node in range(root * width, (root + 1) * width):
            _split(tree, node)
        width *= 2


@inner_kernel
def _box_distance(box: np.ndarray, node: int, x: float, y: float) -> float:
    return max(box[node, 0] - x, 0.0, x - box[node, 2]) ** 2 + max(box[node, 1] - y, 0.0, y - box[node, 3]) ** 2


@inner_kernel
def _sector(dx: float, dy: float, sectors: int) -> int:
    if sectors == 1:
        return 0
    quadrant = (dx < 0) + 2 * (dy < 0)
    return quadrant + 4 * (abs(dy) > abs(dx)) if sectors == 8 else quadrant


@inner_kernel
def _may_improve(box: np.ndarray, node: int, x: float, y: float, best: np.ndarray, sectors: int, k: int) -> bool:
    """Return whether the node reaches into a sector that still has room for a point so near."""
    if sectors == 1:
        return _box_distance(box, node, x, y) <= best[0, k - 1]
    for sector in range(sectors):
        # The box's extent, mirrored into the first quadrant.
        x0, x1 = (x - box[node, 2], x - box[node, 0]) if sector & 1 else (box[node, 0] - x, box[node, 2] - x)
        y0, y1 = (y - box[node, 3], y - box[node, 1]) if sector & 2 else (box[node, 1] - y, box[node, 3] - y)
        x0, y0 = max(x0, 0.0), max(y0, 0.0)
        misses_octant = sectors == 8 and (y1 < x0 if sector & 4 else x1 < y0)
        if x1 < 0 or y1 < 0 or misses_octant:
            continue
        if x0 * x0 + y0 * y0 <= best[sector, k - 1]:
            return True
    return False


@inner_kernel
def _search(
    tree: Tree, x: float, y: float, reach: float, skip: int, sectors: int, k: int,
    best: np.ndarray, which: np.ndarray, stack: np.ndarray,
) -> None:  # fmt: skip
    """Fill row s of `best` (squared distances) and `which` with the k nearest of sector s, nearest first."""
    xs, ys, ids, span, box = tree
    for sector in range(sectors):
        for slot in range(k):
            best[sector, slot] = reach
            which[sector, slot] = -1
    stack[0] = 1
    depth = 1
    while depth:
        depth -= 1
        node = stack[depth]
        if not _may_improve(box, node, x, y, best, sectors, k):
            continue
        if 2 * node < len(span):
            nearer = 2 * node + (_box_distance(box, 2 * node + 1, x, y) < _box_distance(box, 2 * node, x, y))
            stack[depth] = nearer ^ 1
            stack[depth + 1] = nearer
            depth += 2
            continue
        for i in range(span[node, 0], span[node, 1]):
            dx, dy = xs[i] - x, ys[i] - y
            distance = dx * dx + dy * dy
            sector = _sector(dx, dy, sectors)
            slot = k
            while slot and ids[i] != skip and distance <= best[sector, slot - 1]:
                rival = which[sector, slot - 1]
                if distance == best[sector, slot - 1] and rival >= 0 and ids[rival] < ids[i]:
                    break
                if slot < k:
                    best[sector, slot] = best[sector, slot - 1]
                    which[sector, slot] = rival
                slot -= 1
            if slot < k:
                best[sector, slot] = distance
                which[sector, slot] = i


@lean_kernel
def _nearest_sectors(
    tree: Tree, targets: np.ndarray, reach: float, skip: np.ndarray, found: np.ndarray,
    best: np.ndarray, which: np.ndarray, stack: np.ndarray,
) -> None:  # fmt: skip
    sectors, each = best.shape
    for t in range(len(targets)):
        _search(tree, targets[t, 0], targets[t, 1], reach, skip[t], sectors, each, best, which, stack)
        rank = 0
        for slot in range(found.shape[1]):
            chosen = -1
            while chosen < 0 and rank < each:
                for s in range(sectors):
                    if which[s, rank] >= 0 and (chosen < 0 or best[s, rank] < best[chosen, rank]):
                        chosen = s
                rank += chosen < 0
            found[t, slot] = -1
            if chosen >= 0:
                found[t, slot] = which[chosen, rank]
                which[chosen, rank] = -1


@inner_kernel
def _gather(
    tree: Tree, x0: float, y0: float, x1: float, y1: float, k: int, reals: np.ndarray, integers: np.ndarray
) -> int:
    """Copy to rows 1 and 2 every point that is among the k nearest somewhere in the box; -1 if too many.

    Row 0 holds any k points. The difference of two squared distances is linear in position, so a point that
    is farther than all k at each corner is farther everywhere between.
    """
    xs, ys, _, span, box = tree
    stack = integers[3]
    a = b = c = d = 0.0
    for slot in range(k):
        x, y = xs[integers[0, slot]], ys[integers[0, slot]]
        west, south, east, north = (x - x0) ** 2, (y - y0) ** 2, (x - x1) ** 2, (y - y1) ** 2
        a = max(a, west + south)
        b = max(b, east + south)
        c = max(c, west + north)
        d = max(d, east + north)
    a, b, c, d = a * (1 + 1e-12), b * (1 + 1e-12), c * (1 + 1e-12), d * (1 + 1e-12)
    stack[0] = 1
    depth = 1
    count = 0
    while depth:
        depth -= 1
        node = stack[depth]
        west = max(box[node, 0] - x0, 0.0, x0 - box[node, 2])
        east = max(box[node, 0] - x1, 0.0, x1 - box[node, 2])
        south = max(box[node, 1] - y0, 0.0, y0 - box[node, 3])
        north = max(box[node, 1] - y1, 0.0, y1 - box[node, 3])
        west, south, east, north = west * west, south * south, east * east, north * north
        if west + south > a and east + south > b and west + north > c and east + north > d:
            continue
        if 2 * node < len(span):
            stack[depth] = 2 * node
            stack[depth + 1] = 2 * node + 1
            depth += 2
            continue
        if count + LEAF > reals.shape[1]:
            return -1
        for i in range(span[node, 0], span[node, 1]):
            west = (xs[i] - x0) ** 2
            south = (ys[i] - y0) ** 2
            east = (xs[i] - x1) ** 2
            north = (ys[i] - y1) ** 2
            reals[1, count] = xs[i]
            reals[2, count] = ys[i]
            integers[1, count] = i
            count += (west + south <= a) | (east + south <= b) | (west + north <= c) | (east + north <= d)
    return count


@inner_kernel
def _choose(tree: Tree, x: float, y: float, count: int, k: int, reals: np.ndarray, integers: np.ndarray) -> None:
    """Set row 0 to the target's neighbours. Row 2 of `integers` carries their places among the candidates.

    The last target's neighbours bound the distance; they nearly always hold, and the rest is one vectorised count.
    """
    xs = reals[1]
    ys = reals[2]
    distances = reals[0]
    chosen = integers[0]
    places = integers[2]
    for i in range(count):
        distances[i] = (xs[i] - x) ** 2 + (ys[i] - y) ** 2
    low = np.inf
    limit = 0.0
    for slot in range(k):
        low = min(low, distances[np.uint64(places[slot])])
        limit = max(limit, distances[np.uint64(places[slot])])
    kept = _count_within(distances, count, limit)
    if kept == k:
        return
    low = 0.0 if kept > 2 * k else low  # any value is safe: it only starts the halving
    for _ in range(8):  # halve the limit towards the k-th distance, rather than drop many points one by one
        if kept <= k + 1:
            break
        middle = (low + limit) / 2
        within = _count_within(distances, count, middle)
        if within < k:
            low = middle
        else:
            limit = middle
            kept = within
    kept = 0
    for i in range(count):
        places[np.uint64(kept)] = i
        kept += distances[i] <= limit
    while kept > k:
        worst = 0
        farthest = -1.0
        for i in range(kept):
            distance = distances[np.uint64(places[i])]
            if distance == farthest and tree.ids[integers[1, places[i]]] > tree.ids[integers[1, places[worst]]]:
                worst = i
            worst = i if distance > farthest else worst
            farthest = max(farthest, distance)
        kept -= 1
        places[worst] = places[kept]
    for slot in range(k):
        chosen[slot] = integers[1, np.uint64(places[slot])]


@inner_kernel
def _count_within(distances: np.ndarray, count: int, limit: float) -> int:
    within = 0
    for i in range(count):
        within += distances[i] <= limit
    return within


@lean_kernel
def _nearest_runs(
    tree: Tree, targets: np.ndarray, reach: float, found: np.ndarray, reals: np.ndarray, integers: np.ndarray
) -> None:
    """Runs of adjacent targets share one list of candidates. Scattered targets make the runs shorter."""
    k = found.shape[1]
    start = 0
    length = RUN
    none, one = np.int64(-1), np.int64(1)  # plain integers: literals would compile `_search` a second time
    while start < len(targets):
        stop = min(start + length, len(targets))
        x0, y0, x1, y1 = np.inf, np.inf, -np.inf, -np.inf
        for t in range(start, stop):
            x, y = targets[t, 0], targets[t, 1]
            x0, y0, x1, y1 = min(x0, x), min(y0, y), max(x1, x), max(y1, y)
        _search(tree, (x0 + x1) / 2, (y0 + y1) / 2, np.inf, none, one, k, reals, integers, integers[3])  # type: ignore
        count = _gather(tree, x0, y0, x1, y1, k, reals, integers) if stop - start > 1 else 0
        if count < 0:
            length = max(length // 4, 1)
            continue
        for slot in range(k if count else 0):  # any k candidates will do to start from
            integers[2, slot] = slot
            integers[0, slot] = integers[1, slot]
        for t in range(start, stop):
            if count:
                _choose(tree, targets[t, 0], targets[t, 1], count, k, reals, integers)
            for slot in range(k):
                found[t, slot] = i = integers[0, slot]
                if reach < np.inf and (tree.x[i] - targets[t, 0]) ** 2 + (tree.y[i] - targets[t, 1]) ** 2 > reach:
                    found[t, slot] = -1
        start = stop
        if start % RUN == 0:
            length = min(length * 4, RUN)
