"""A working grid on the water, whose links never cross land."""

import math
from collections.abc import Callable
from copy import copy
from functools import cached_property

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, points_along
from reservoir_gis.model.grid import Grid, cell_centres, cell_position
from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.sampling import subsample

NODES = 16_000
MOST_CELLS = 3_000_000
AXES = ((0, 1), (1, 0))
STEPS = (*AXES, (1, 1), (1, -1), (1, 2), (2, 1), (1, -2), (2, -1))
Solver = Callable[[np.ndarray], np.ndarray]


def solver(matrix: "scipy.sparse.sparray") -> Solver:
    """Return a function that gives A⁻¹b for any b, having factored the sparse, symmetric, positive definite A once."""
    options = {"SymmetricMode": True}
    return scipy.sparse.linalg.splu(
        matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=4, options=options
    ).solve


def _tree_of(rim: np.ndarray) -> "scipy.spatial.cKDTree":
    """Points along a line are asked for from far off it, which large leaves answer sooner."""
    return scipy.spatial.cKDTree(rim, leafsize=48, balanced_tree=False)


class Mesh:
    """About `nodes` square cells of `cell` metres, whose centres `xy` (n, 2) are on the water.

    The shore is the outline, less its `walls`. `distance` (n,) is each node's from the shore, and `width` the mean of
    that. `rim` (k, 2) are points along the outline, of which `walled` (k,) marks those on a wall.
    """

    def __init__(
        self, outline: shapely.MultiPolygon, walls: shapely.Geometry | None = None, nodes: int = NODES
    ) -> None:
        x0, y0, x1, y1 = outline.bounds
        self.outline = outline
        self.cell = max(
            math.sqrt(outline.area / nodes),
            math.sqrt((x1 - x0) * (y1 - y0) / MOST_CELLS),
            max(x1 - x0, y1 - y0) / 20_000,
        )
        margin = 3 * self.cell
        self.grid = Grid.covering((x0 - margin, y0 - margin, x1 + margin, y1 + margin), self.cell)
        water = centres_inside(self.grid, outline)
        self.rows, self.columns = np.nonzero(water)
        self.xy = cell_centres(self.grid, self.rows, self.columns)
        self._node = np.full(self.grid.shape, -1)
        self._node[water] = np.arange(len(self))
        nearest_wet = scipy.ndimage.distance_transform_edt(~water, return_distances=False, return_indices=True)
        self._nearest = self._node[tuple(nearest_wet)]
        self.rim = points_along(outline, max(self.cell / 6, outline.length / 400_000))
        self.walled = self.near(walls, self.cell / 20)
        if self.walled.all():
            self.walled[:] = False
        self._rim_tree = _tree_of(self.rim)
        self._shore_tree = _tree_of(self.rim[~self.walled]) if self.walled.any() else self._rim_tree
        self.distance = self.shore_distance(self.xy)
        self.width = float(self.distance.mean())  # the length by which all others are scaled
        clear = self._rim_tree.query(self.xy)[0] if self.walled.any() else self.distance
        self.links = {step: self._link(step, clear) for step in STEPS}
        self._beside = np.column_stack([self.links[step] for step in STEPS[:4]])
        self._laplacians: dict[bool, scipy.sparse.csr_array] = {}
        self._open_water = np.zeros(self.grid.shape, bool)
        self._open_water[water] = clear > 3.75 * self.cell

    def __len__(self) -> int:
        return len(self.rows)

    def opened(self, rim: np.ndarray) -> "Mesh":
        """Return the same nodes, with more of the rim as walls. The width stays, so that lengths keep their scale."""
        other = copy(self)
        other.walled = self.walled | rim
        other._laplacians = {}
        other._shore_tree = _tree_of(self.rim[~other.walled])
        other.distance = other.shore_distance(self.xy)
        vars(other).pop("node_taper", None)
        return other

    def near(self, lines: shapely.Geometry | None, reach: float) -> np.ndarray:
        """Return which points of the rim (k,) lie within `reach` metres of some lines."""
        if lines is None or lines.is_empty:
            return np.zeros(len(self.rim), bool)
        return inside(lines.buffer(reach), self.rim)

    def shore_distance(self, xy: np.ndarray, reach: float = np.inf) -> np.ndarray:
        """Return the metres (m,) to the nearest shore that is no wall; infinite beyond `reach`."""
        return self._shore_tree.query(xy, distance_upper_bound=reach)[0]

    def _link(self, step: tuple[int, int], clear: np.ndarray) -> np.ndarray:
        """Return the node that one step leads to from each; -1 if there is none, or land lies between."""
        target = self._node[self.rows + step[0], self.columns + step[1]]
        doubtful = np.flatnonzero((target >= 0) & (clear + clear[target] < (math.hypot(*step) + 0.2) * self.cell))
        edge = self.outline.boundary
        shapely.prepare(edge)
        segments = shapely.linestrings(np.stack([self.xy[doubtful], self.xy[target[doubtful]]], axis=1))
        target[doubtful[shapely.intersects(edge, segments)]] = -1
        return target

    def _pairs(self, step: tuple[int, int]) -> tuple[np.ndarray, np.ndarray]:
        start = np.flatnonzero(self.links[step] >= 0)
        return start, self.links[step][start]

    def slopes(self, axis: tuple[int, int], forward: bool, pinned: bool) -> tuple["scipy.sparse.csr_array", np.ndarray]:
        """Return the change per cell (n, n) from each node to the next, and that step's length (n,) in cells, or 0.

        With `pinned`, a step that meets the shore ends there, at a value of zero.
        """
        start, end = self._pairs(axis) if forward else self._pairs(axis)[::-1]
        length = np.zeros(len(self))
        length[start] = 1
        if pinned:
            loose = np.flatnonzero(length == 0)
            beyond = self.xy[loose] + np.array([axis[1], -axis[0]]) * (self.cell if forward else -self.cell)
            gap, met = self._rim_tree.query(beyond)
            to_shore = np.clip(self.distance[loose] / (self.distance[loose] + gap), 0.05, 1)
            length[loose] = np.where(self.walled[met], 0, to_shore)
        own = scipy.sparse.diags_array(np.divide(-1, length, out=np.zeros(len(self)), where=length > 0))
        return (own + scipy.sparse.coo_array((np.ones(len(start)), (start, end)), shape=own.shape)).tocsr(), length

    def laplacian(self, pinned: bool) -> "scipy.sparse.csr_array":
        """Return minus the five-point Laplacian (n, n), per square metre.

        With `pinned` the value is zero on the shore (Dirichlet); otherwise, and at walls, its slope is (Neumann).
        """
        if pinned not in self._laplacians:
            steps = (self.slopes(axis, forward, pinned)[0] for axis in AXES for forward in (True, False))
            self._laplacians[pinned] = -sum(steps) / self.cell**2
        return self._laplacians[pinned]

    def smoothed(self, values: np.ndarray, reach: float, weights: np.ndarray) -> np.ndarray:
        """Return a mean over about `reach` metres: the f (n,) of least Σ w (f - values)² + reach² Σ w |∇f|²."""
        start, end = np.hstack([self._pairs(axis) for axis in AXES])
        links = scipy.sparse.coo_array((np.sqrt(weights[start] * weights[end]), (start, end)), shape=(len(self),) * 2)
        spread = scipy.sparse.csgraph.laplacian((links + links.T).tocsr()) * (reach / self.cell) ** 2
        return solver(scipy.sparse.diags_array(weights) + spread)(values * weights)

    def gradient(self, values: np.ndarray) -> np.ndarray:
        """Return the gradient (n, 2), per metre east and south, of a field (n,) that is zero on the shore."""
        parts = []
        for axis in AXES:
            ahead, step_ahead = self.slopes(axis, True, True)
            behind, step_behind = self.slopes(axis, False, True)
            steps = np.count_nonzero([step_ahead, step_behind], axis=0)
            parts.append((ahead @ values - behind @ values) / np.maximum(steps, 1) / self.cell)
        return np.column_stack(parts)

    @cached_property
    def tree(self) -> "scipy.spatial.cKDTree":
        """A search for the nearest nodes."""
        return scipy.spatial.cKDTree(self.xy, balanced_tree=False)

    @cached_property
    def pool(self) -> np.ndarray:
        """Which part of the outline each node is in."""
        pool = np.zeros(len(self))
        if len(self.outline.geoms) > 1:
            part, node = shapely.STRtree(shapely.points(self.xy)).query(shapely.get_parts(self.outline), "intersects")
            pool[node] = part
        return pool

    @cached_property
    def graph(self) -> "scipy.sparse.csr_array":
        """Distances between linked nodes, both ways. Pieces left apart are joined across their shortest gap."""
        pairs = [np.array(self._pairs(step)) for step in STEPS]

        def weighted() -> "scipy.sparse.csr_array":
            start, end = np.hstack(pairs)
            lengths = np.hypot(*(self.xy[start] - self.xy[end]).T)
            links = scipy.sparse.coo_array((lengths, (start, end)), shape=(len(self),) * 2)
            return (links + links.T).tocsr()

        piece = scipy.sparse.csgraph.connected_components(weighted(), directed=False)[1]
        main = piece == np.bincount(piece).argmax()
        if not main.all():
            joined = np.flatnonzero(main)
            rest = np.flatnonzero(~main)
            gaps, nearest = scipy.spatial.cKDTree(self.xy[main]).query(self.xy[rest])
            order = np.argsort(gaps)
            closest = order[np.unique(piece[rest][order], return_index=True)[1]]
            pairs.append(np.array([rest[closest], joined[nearest[closest]]]))
        return weighted()

    def gap(self, xy: np.ndarray) -> float:
        """Return the mean distance, in metres, from the water to the nearest of some points (m, 2)."""
        tree = scipy.spatial.cKDTree(xy[subsample(len(xy), 100_000)])
        return float(tree.query(self.xy[::5])[0].mean())

    def openness(self, xy: np.ndarray) -> float:
        """Return 1 where lines of soundings lie close against the water's width, as on a lake; 0 in a sparse valley."""
        return float(np.clip((0.6 - self.gap(xy) / self.width) / 0.25, 0, 1))

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Return values at the nodes (n,) on the whole grid, where land takes the nearest node's value."""
        return values[self._nearest]

    def corners(self, xy: np.ndarray) -> "scipy.sparse.csr_array":
        """Return the bilinear weights (m, n) of the nodes around each point, leaving out those across land."""
        row, column = cell_position(self.grid, xy)
        row = np.clip(row, 0, self.grid.rows - 1.001)
        column = np.clip(column, 0, self.grid.columns - 1.001)
        nodes = np.empty((len(xy), 4), np.int32)
        weights = np.empty((len(xy), 4))
        _corner_weights(row, column, self._node, self._nearest, self._beside, nodes, weights)
        ends = np.arange(len(xy) + 1, dtype=np.int32) * 4
        return scipy.sparse.csr_array((weights.ravel(), nodes.ravel(), ends), shape=(len(xy), len(self)))

    def offshore(self, xy: np.ndarray) -> np.ndarray:
        """Return which points (m, 2) lie in a cell that is all water, and more than three cells from the rim."""
        row, column = cell_position(self.grid, xy)
        row = np.clip(row + 0.5, 0, self.grid.rows - 1).astype(np.intp)
        column = np.clip(column + 0.5, 0, self.grid.columns - 1).astype(np.intp)
        return self._open_water[row, column]

    def taper(self, xy: np.ndarray) -> np.ndarray:
        """Return 1 - (1 - d / 3 cells)², (m,), which is 0 on the shore and 1 from three cells out.

        A depth over this is smooth enough to interpolate between nodes.
        """
        taper = np.ones(len(xy))
        near = ~self.offshore(xy)
        taper[near] -= (1 - np.minimum(self.shore_distance(xy[near], 3 * self.cell) / (3 * self.cell), 1)) ** 2
        return taper

    @cached_property
    def node_taper(self) -> np.ndarray:
        """The taper (n,) at the nodes, kept off zero so that it can divide."""
        return np.maximum(self.taper(self.xy), 0.03)


@lean_kernel
def _corner_weights(
    row: np.ndarray, column: np.ndarray, node: np.ndarray, nearest: np.ndarray, beside: np.ndarray, nodes: np.ndarray,
    weights: np.ndarray,
) -> None:  # fmt: skip
    for i in range(len(row)):
        top = int(row[i])
        left = int(column[i])
        best = 0
        total = 0.0
        for k in range(4):
            r, c = top + k // 2, left + k % 2
            weight = (1 - abs(row[i] - r)) * (1 - abs(column[i] - c))
            nodes[i, k] = nearest[r, c]
            weights[i, k] = weight * (1.0 if node[r, c] >= 0 else 1e-6) + 1e-12
            if weights[i, k] > weights[i, best]:
                best = k
        own = nodes[i, best]
        for k in range(4):
            other = nodes[i, k]
            linked = other == own
            for step in range(4):
                linked = linked or beside[own, step] == other or beside[other, step] == own
            if not linked:
                weights[i, k] = 0.0
            total += weights[i, k]
        for k in range(4):
            weights[i, k] /= total
